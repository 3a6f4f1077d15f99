use std::io::Write;

use crate::{Finished, TRIANGLE, run, run_line};

fn verify(solution: &str) -> Finished {
    let mut graph = tempfile::NamedTempFile::new().unwrap();
    graph.write_all(TRIANGLE.as_bytes()).unwrap();
    run(&["verify", graph.path().to_str().unwrap(), "-"], solution)
}

#[test]
fn every_form_of_a_right_solution_is_valid() {
    let (json, text) =
        (run_line("solve - --json", TRIANGLE).stdout, run_line("solve -", TRIANGLE).stdout);
    for solution in [&json, &text, "2 4 5", "\u{feff}5,4,2\r\n", "[2, 4, 5]"] {
        assert_eq!(
            verify(solution).stdout,
            "Valid: a clique of 3 vertices, which no vertex extends\n"
        );
    }
    assert!(verify("2 4").stdout.contains("vertex 5 would extend"));
}

#[test]
fn a_wrong_solution_gets_its_reason_and_status_1() {
    let cases = [
        ("1 2 4", "1 and 4 are not adjacent"),
        ("2 2", "vertex 2 is listed twice"),
        ("2 6", "the graph has no vertex 6"),
        (r#"{"size": 3, "vertices": [2, 4]}"#, "the size is given as 3"),
        ("", "the file is empty"),
    ];
    for (solution, reason) in cases {
        let finished = verify(solution);
        assert!(
            finished.code == Some(1) && finished.stderr.contains(reason),
            "{}",
            finished.stderr
        );
    }
}
