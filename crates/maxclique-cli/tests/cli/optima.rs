use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::{TRIANGLE, finish, run, run_line, spawn, triples};

#[test]
fn the_codes_have_their_known_counts() {
    for (family, count) in [("hamming 8 4", 480), ("johnson 8 4 4", 30)] {
        let graph = run_line(&format!("generate {family}"), "").stdout;
        let answer = run_line("solve - --count --json", &graph).json();
        assert_eq!((&answer["count"], &answer["complete"]), (&json!(count), &json!(true)));
    }
}

#[test]
fn all_prints_a_line_for_each_and_then_the_answer() {
    let printed = run_line("solve - --all --json", "a b\nb c\n").stdout;
    let mut lines: Vec<Value> =
        printed.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(lines.pop().unwrap()["count"], 2);
    lines.sort_by_key(Value::to_string);
    assert_eq!(lines, [json!({"vertices": ["a", "b"]}), json!({"vertices": ["b", "c"]})]);
    let text = run_line("solve - --all --problem vertex-cover", "a b\nb c\n").stdout;
    assert!(
        text.starts_with(
            "b\nMinimum vertex cover: 1 vertex, proven optimal\nOptimal solutions: 1\n"
        ),
        "{text}"
    );
}

#[test]
fn a_time_limit_says_that_the_count_is_incomplete() {
    let finished = run_line("solve - --count --json --time-limit 200ms", &triples(30));
    let answer = finished.json();
    assert_eq!((&answer["status"], &answer["complete"]), (&json!("time-limit"), &json!(false)));
    assert!(finished.stderr.contains("incomplete"));
}

#[test]
fn a_closed_pipe_ends_an_endless_list_quietly() {
    let mut child = spawn(&["solve", "-", "--all"]);
    child.stdin.take().unwrap().write_all(triples(30).as_bytes()).unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(lines.take(10).map(Result::unwrap).all(|line| line.split(' ').count() == 30));
    let finished = finish(child);
    assert_eq!((finished.code, finished.stderr.as_str()), (Some(0), ""));
}

#[test]
fn verify_checks_every_line_of_a_list() {
    let graph = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/planted.clq");
    let list = run(&["solve", graph, "--all", "--json"], "").stdout;
    assert_eq!(run(&["verify", graph, "-"], &list).code, Some(0));
    let spoilt = run(&["verify", graph, "-"], &format!("{{\"vertices\": [1, 1]}}\n{list}"));
    assert!(spoilt.stderr.contains("solution 1: vertex 1 is listed twice"), "{}", spoilt.stderr);
}

#[test]
fn a_count_beyond_64_bits_has_all_its_digits() {
    let edges: String = (0..100).map(|edge| format!("a{edge} b{edge}\n")).collect();
    let run = |options: &str| {
        run_line(&format!("solve - --count --problem independent-set{options}"), &edges).stdout
    };
    assert!(run(" --json").contains(&format!("\"count\":{},\"complete\":true", 1_u128 << 100)));
    assert!(run("").contains(&format!("Optimal solutions: {}\n", 1_u128 << 100)));
}

#[test]
fn within_gives_the_count_of_each_value() {
    let counted = run_line("solve - --count --within 1 --json", TRIANGLE).json();
    assert_eq!((&counted["count"], &counted["by_value"]), (&json!(5), &json!({"3": 1, "2": 4})));
    let listed = run_line("solve - --all --within 1", TRIANGLE).stdout;
    assert_eq!(listed.lines().position(|line| line.starts_with("Maximum clique")), Some(5));
    assert!(listed.contains("Solutions within 1 of the optimum: 5\nOf size 3: 1\nOf size 2: 4\n"));
    assert!(run_line("solve - --count --json", TRIANGLE).json().get("by_value").is_none());
    for wrong in ["--within 1", "--count --within -1", "--count --within many"] {
        let finished = run_line(&format!("solve - {wrong}"), TRIANGLE);
        assert!(finished.code == Some(2) && finished.stderr.contains("--"), "{wrong}");
    }
}
