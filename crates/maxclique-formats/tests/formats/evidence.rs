//! What is said of a file whose reading is in doubt, and how an option or an extension settles it.

use maxclique_formats::{Format, GraphFile, ReadError, Reader};

use crate::{named_edges, read};

fn read_named(name: &str, text: &str) -> Result<GraphFile, ReadError> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join(name), text).unwrap();
    Reader::new().read_path(folder.path().join(name))
}

#[test]
fn each_doubt_is_named() {
    let cases = [
        ("0,5,7\n1,7,9\n2,5,9\n3,9,4\n", "`--columns 2,3`"),
        ("key,kind,text\n5,pp,a to b\n6,pp,b to c\n8,pd,c to d\n", "`--columns kind,text`"),
        ("0,1\n5,6\n6,7\n", "may be a header"),
        ("4 3\n1 2\n2 1\n2 3\n3 2\n3 4\n4 3\n", "may be a header"),
        ("from,to,n\n1,2,5\n2,3,5\nTOTAL,,10\n", "line 4 was skipped as a footer"),
        ("from,to\na,b\nc,NA\n", "may stand for a missing value"),
        ("from,to\na,b\nb,c\nFrom the 2020 survey\n", "line 4 has one label"),
        ("row,from,to\n1,1,2\n2,2,3\nTotal,3,5\n", "line 4 was skipped as a footer"),
        ("edge_id,node1,node2\n0,1,\n1,2,\n2,1,\n", "arcs have no reverse"),
        ("from,to\na,\"b, c\"\nb,c\n", "looks like a list of labels"),
        ("4 5\n1 2\n2 3\n3 4\n1 3\n2 4\n1 4\n", "may be a header"),
        ("907 1 2\n903 2 3\n905 3 1\n901 3 4\n903 4 1\n", "`--columns 1,2`"),
        ("gene,target,source\na,b,paper\nb,c,paper\nc,a,book\n", "`--columns gene,target`"),
        ("#a b\nb c\nc d\n", "was skipped as a comment"),
        ("0 2 inf\n2 0 3\ninf 3 0\n", "2 entries are missing or infinite"),
        (",a,b,All\na,0,2,2\nb,2,0,2\nAll,2,2,4\n", "may be a row and a column of totals"),
        ("p edge 9 4\ne 1 2\ne 1 3\n", "it may be cut short"),
        ("5 12\n2 3\n1 3\n1 2 4\n3 5\n4\n", "the header declares 12 edges but the file has 5"),
        ("*Vertices 2000000000\n1 \"a\"\n*Edges\n1 2\n", "all go by their numbers"),
    ];
    for (text, cause) in cases {
        let warnings =
            read(text).unwrap_or_else(|error| panic!("{error} in {text}")).warnings.join("\n");
        assert!(warnings.contains(cause), "{warnings:?} for {text}");
        assert!(Reader::new().strict().read(text.as_bytes()).is_err(), "{text}");
    }
}

#[test]
fn a_reading_that_the_file_contradicts_is_an_error() {
    let cases = [
        ("Ada Lee Bo {}\nBo Cy {}\n", "looks like an operator"),
        ("5 0.5\n6 1.5\n7 0.5\n", "as weights or coordinates do"),
        ("1 2\n2 3\n3 4\n4 1\nrows: 4\n", "line 5: \"rows:\" stands among numbers"),
        ("id,name\n1,a\n2,b\n3,c\n4,d\n5,e\n6,f\n", "may be a table of vertices"),
        ("link(a,b).\nlink(b,c).\nlink(c,a).\n", "a piece of a longer term"),
        ("* a -> b\n* b -> c\n* c -> a\n", "may be more than one label"),
        ("a-b: 5\nb-c: 6\nc-a: 7\n", "looks like both ends of an edge"),
        ("2 3\n1 3 4\n1 2 5\n2 5\n4 3\n", "only the neighbours"),
        ("p,q,n\na,b,1\nb,c,0\na,c,1\n", "`--above 0`"),
        ("Maximize\n obj: x + y\nSubject To\n c: x + y <= 1\nEnd\n", "LP"),
        ("* #variable= 2 #constraint= 1\nmin: -1 x1 -1 x2 ;\n-1 x1 -1 x2 >= -1 ;\n", "OPB"),
    ];
    for (text, cause) in cases {
        let error = read(text).expect_err(text).to_string();
        assert!(error.contains(cause), "{error} for {text}");
    }
}

#[test]
fn a_sorted_file_gets_the_doubt_of_its_shuffled_copy() {
    // Sorted, the first rows have one hub, and do not show that the third column holds labels too.
    let row = |index: usize| match index {
        0..300 => format!("hub,v{index},w{index}\n"),
        _ => format!("u{index},v{},v{}\n", index % 97, index % 89 + 100),
    };
    for stride in [1, 7] {
        let text: String = (0..600).map(|index| row(index * stride % 600)).collect();
        let said = read(text).map_or_else(
            |error| error.to_string(),
            |file| format!("{:?} {:?}", file.reading, file.warnings),
        );
        assert!(said.contains("columns 2 and 3"), "{said}");
    }
}

#[test]
fn columns_are_chosen_by_name_or_by_number() {
    let text = "Report\n#fam1\tid1\tfam2\tid2\nA\ta\tA\tb\nA\tb\tB\tc\n";
    let with = |from, to| Reader::new().columns(from, to).read(text.as_bytes());
    for (from, to, edges, names) in [
        ("id1", "ID2", "a-b b-c", "`id1` and `id2`"),
        ("fam1", "4", "A-b A-c", "`#fam1` and `id2`"),
        ("2", "4", "a-b b-c", "`id1` and `id2`"),
    ] {
        let file = with(from, to).unwrap();
        assert_eq!(
            (named_edges(&file).as_str(), file.reading, file.warnings),
            (edges, Some(format!("CSV, ends in {names}")), vec![])
        );
    }
    for (from, to, cause) in
        [("id1", "who", "\"who\""), ("1", "5", "no column 5"), ("2", "id1", "different columns")]
    {
        assert!(with(from, to).unwrap_err().to_string().contains(cause), "{cause}");
    }
    let dimacs = Reader::new().columns("1", "2").read(&b"p edge 2 1\ne 1 2\n"[..]);
    assert!(dimacs.unwrap_err().to_string().contains("is for a table of edges"));
}

#[test]
fn an_extension_settles_a_tie_and_is_never_passed_over_in_silence() {
    let cycle = "4 4\n2 4\n1 3\n2 4\n1 3\n";
    for (name, format) in [("a.graph", Format::Metis), ("a.edges", Format::EdgeList)] {
        let file = read_named(name, cycle).unwrap();
        assert!(file.format == format && !file.warnings.concat().contains("`--format`"), "{name}");
    }
    let relations = "Ada likes Bo\nBo likes Cy\nCy knows Ada Di\nAda likes Bo\nEve\n";
    for name in ["a.sif", "a.txt"] {
        let file = read_named(name, relations).unwrap();
        let found = (named_edges(&file), file.graph.vertex_count(), !file.warnings.is_empty());
        assert_eq!(found, ("Ada-Bo Ada-Cy Bo-Cy Cy-Di".to_owned(), 5, false));
    }
    let edges = read_named("a.clq", "1 2\n2 3\n").unwrap();
    assert!(
        named_edges(&edges) == "1-2 2-3" && edges.warnings[0].contains("its extension says dimacs")
    );
    let refusal = read_named("a.gml", "Access is denied here\n").unwrap_err().to_string();
    assert!(refusal.contains("its extension says gml"), "{refusal}");
}

#[test]
fn a_label_alone_is_a_vertex_if_it_is_in_no_edge() {
    for text in ["from,to\n1,2\n3,NA\n,4\n", "from,to\na,b\nc,\nd,\n"] {
        let file = read(text).unwrap();
        assert_eq!(
            (file.graph.vertex_count(), file.graph.edge_count(), file.warnings),
            (4, 1, vec![]),
            "{text}"
        );
    }
}

#[test]
fn a_matrix_that_outruns_the_sample_keeps_its_margins() {
    let ids: Vec<String> = (0..300).map(|index| (1000 + 7 * index).to_string()).collect();
    let row = |u: usize| {
        (0..300)
            .map(|v: usize| u8::from(u.abs_diff(v) == 1).to_string())
            .collect::<Vec<_>>()
            .join(",")
    };
    for (header, has_row_labels) in [
        (Some(","), true),
        (Some("id,"), true),
        (Some(""), true),
        (Some(""), false),
        (None, true),
        (None, false),
    ] {
        let top = header.map_or(String::new(), |corner| format!("{corner}{}\n", ids.join(",")));
        let label = |u: usize| if has_row_labels { format!("{},", ids[u]) } else { String::new() };
        let file =
            read(top + &(0..300).map(|u| format!("{}{}\n", label(u), row(u))).collect::<String>())
                .unwrap();
        assert!(
            file.graph.edges().eq((1..300).map(|v| (v - 1, v))) && file.warnings.is_empty(),
            "{header:?} {has_row_labels}"
        );
    }
}

#[test]
fn the_diagonal_of_a_matrix_is_no_loop() {
    let market = "%%MatrixMarket matrix coordinate pattern symmetric\n2 2 2\n2 2\n2 1\n";
    for (text, looped) in [
        ("p edge 3 3\ne 3 3\ne 1 1\ne 3 3\n", &[0, 2][..]),
        ("a b\nb b\n", &[1]),
        (market, &[]),
        ("1 1 0\n1 1 1\n0 1 1\n", &[]),
    ] {
        assert_eq!(read(text).unwrap().looped, looped, "{text}");
    }
}
