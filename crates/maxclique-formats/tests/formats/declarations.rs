//! What a file, or its reader, says of the vertices is used and checked.

use maxclique_formats::{GraphFile, Reader};

use crate::{named_edges, read};

fn counts(file: &GraphFile) -> (usize, usize) {
    (file.graph.vertex_count(), file.graph.edge_count())
}

#[test]
fn declared_vertices_need_no_edge() {
    for text in [
        "7\n1 2\n2 3\n3 5\n",
        "7\n3\n0 2\n2 3\n3 5\n",
        "7 3\n1 2 1\n3 2 -1\n3 5 1\n",
        "# Nodes: 7 Edges: 3\n1 2\n2 3\n3 5\n",
        "% n=7\n1 2\n2 3\n3 5\n",
        "a\nb\nc\nd\ne\nf\ng\na b\nb c\nc e\n",
        "p 7 3\ne 1 2\ne 2 3\ne 3 5\n",
        "1 a\n2 b\n3 c\n4 d\n5 e\n6 f\n7 g\n#\n1 2\n2 3 knows\n3 5\n",
        r#"{"a": ["b"], "b": ["a", "c"], "c": ["b", "e"], "d": [], "e": ["c"], "f": [], "g": []}"#,
        "graph { subgraph s { a; b } a -- b -- c -- e; d; f; subgraph s { g } }",
    ] {
        let file = read(text).unwrap_or_else(|error| panic!("{error} in {text}"));
        assert_eq!((counts(&file), file.warnings), ((7, 3), vec![]), "{text}");
    }
}

#[test]
fn a_first_pair_that_fits_as_counts_is_no_edge() {
    let file = read("5 7\n1 2\n1 3\n1 4\n2 3\n2 4\n3 4\n4 4\n").unwrap();
    assert_eq!((counts(&file), file.warnings), ((5, 6), vec![]));
    // So few edges could be a label too.
    let file = read("7 3\n1 2\n2 3\n3 5\n").unwrap();
    assert!(counts(&file) == (7, 3) && file.warnings[0].contains("`--header no`"));
}

#[test]
fn a_declaration_that_does_not_fit_is_reported() {
    for (text, cause) in [
        ("# Nodes: 9 Edges: 8\n1 2\n2 3\n", "it may be cut short"),
        ("# Nodes: 2 Edges: 2\n1 2\n2 3\n", "declares 2 vertices but names 3"),
        ("# Nodes: 5 Edges: 2\nada bo\nbo cy\n", "`--vertices @FILE` adds them"),
        ("a\nb\na b\nb c\n", "has only 2 of the 3"),
    ] {
        let warnings = read(text).unwrap().warnings.concat();
        assert!(warnings.contains(cause), "{warnings} for {text}");
    }
}

#[test]
fn the_caller_can_state_the_vertices() {
    let with = |reader: Reader, text: &str| reader.read(text.as_bytes());
    for (text, first, edges) in [("2 4\n4 1\n", "1", "1-4 2-4"), ("2 4\n4 0\n", "0", "0-4 2-4")] {
        let file = with(Reader::new().vertex_count(6), text).unwrap();
        let found = (counts(&file), file.labels.label(0).to_string(), named_edges(&file));
        assert_eq!(found, ((6, 2), first.to_owned(), edges.to_owned()));
    }
    let file = with(Reader::new().vertices(["bo", "di"]), "ada bo\nbo cy\n").unwrap();
    assert!(counts(&file) == (4, 2) && file.labels.vertex("di").is_some());
    let error = with(Reader::new().vertex_count(3), "1 2\n2 9\n").unwrap_err();
    assert!(error.to_string().contains("\"9\" is not one of 3 numbers"), "{error}");
}
