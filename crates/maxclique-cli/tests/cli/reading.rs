//! The options that say how a graph is read.

use crate::run;

const CORRELATIONS: &str = ",a,b,c\na,1,0.9,-0.7\nb,0.9,1,0.1\nc,-0.7,0.1,1\n";

#[test]
fn a_threshold_chooses_the_edges() {
    for (options, edges) in [
        (&["--above", "0.5"][..], 1),
        (&["--above", "0.5", "--absolute"], 2),
        (&["--below", "-0.5"], 1),
    ] {
        let info = run(&[&["info", "-", "--json"], options].concat(), CORRELATIONS).json();
        assert_eq!([&info["vertices"], &info["edges"]], [3, edges], "{options:?}");
    }
    assert_eq!(run(&["info", "-", "--absolute"], CORRELATIONS).code, Some(2));
}

#[test]
fn strict_makes_an_error_of_a_warning() {
    for (text, cause) in
        [(CORRELATIONS, "`--above X`"), ("from,to\na,b\nb,b\n", "`--loops conflict`")]
    {
        let solve = ["solve", "-", "--problem", "independent-set"];
        let (lenient, strict) =
            (run(&solve, text), run(&[&solve[..], &["--strict"]].concat(), text));
        assert_eq!((lenient.code, strict.code), (Some(0), Some(1)));
        assert!(lenient.stderr.contains(cause) && strict.stderr.contains(cause));
    }
}

#[test]
fn stated_vertices_join_an_independent_set() {
    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("list");
    std::fs::write(&list, "1\nada\n").unwrap();
    for (vertices, size) in [("5".to_owned(), 4), (format!("@{}", list.display()), 3)] {
        let options =
            ["solve", "-", "--json", "--problem", "independent-set", "--vertices", &vertices];
        assert_eq!(run(&options, "1 2\n2 3\n").json()["size"], size);
    }
}

#[test]
fn a_label_cannot_turn_the_text_round() {
    for command in
        [&["solve", "-"][..], &["solve", "-", "--json"], &["cliques", "-"], &["info", "-"]]
    {
        let printed = run(command, "from,to\na\u{202e}b,c\n").stdout;
        assert!(!printed.contains('\u{202e}') && printed.contains("202e"), "{printed}");
    }
}
