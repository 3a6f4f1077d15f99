use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::{TRIANGLE, finish, run_line, spawn, triples};

fn sorted_lines(line: &str, input: &str) -> Vec<String> {
    let mut lines: Vec<String> = run_line(line, input).stdout.lines().map(str::to_owned).collect();
    lines.sort();
    lines
}

#[test]
fn the_list_has_a_line_for_each_and_nothing_else() {
    assert_eq!(sorted_lines("cliques -", TRIANGLE), ["1 2", "2 4 5", "3"]);
    assert_eq!(sorted_lines("cliques - --min-size 3", TRIANGLE), ["2 4 5"]);
    assert_eq!(sorted_lines("cliques - --include 2 --exclude 5", TRIANGLE), ["1 2", "2 4"]);
    assert_eq!(
        sorted_lines("cliques - --problem independent-set", TRIANGLE),
        ["1 3 4", "1 3 5", "2 3"]
    );
    assert_eq!(sorted_lines("cliques -", "from,to\nAda L,Bo\n"), ["\"Ada L\" Bo"]);
}

#[test]
fn json_ends_with_the_counts_by_size() {
    let printed = run_line("cliques - --json", "from,to\na\"\u{7f},b\n").stdout;
    let lines: Vec<Value> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((lines.len(), &lines[0]), (2, &json!({"vertices": ["a\"\u{7f}", "b"]})));
    assert!(!printed.contains('\u{7f}'));
    let summary = run_line("cliques - --count --json", TRIANGLE).json();
    assert_eq!((&summary["count"], &summary["complete"]), (&json!(3), &json!(true)));
    assert_eq!(summary["by_size"], json!({"1": 1, "2": 1, "3": 1}));
    let text = run_line("cliques - --count --min-size 2", TRIANGLE).stdout;
    assert!(
        text.starts_with("Maximal cliques of 2 vertices or more: 2\n  1 of 2 vertices\n"),
        "{text}"
    );
}

#[test]
fn a_time_limit_says_that_the_count_is_incomplete() {
    let finished = run_line("cliques - --count --json --time-limit 200ms", &triples(40));
    let summary = finished.json();
    assert_eq!((&summary["status"], &summary["complete"]), (&json!("time-limit"), &json!(false)));
    assert!(finished.code == Some(0) && finished.stderr.contains("incomplete"));
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = spawn(&["cliques", "-", "--min-size", "3"]);
    child.stdin.take().unwrap().write_all(triples(40).as_bytes()).unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.take(10).map(Result::unwrap).all(|line| line.split(' ').count() == 40));
    let finished = finish(child);
    assert_eq!((finished.code, finished.stderr.as_str()), (Some(0), ""));
}
