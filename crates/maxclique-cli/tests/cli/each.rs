use std::io::{BufRead, BufReader, Write};

use maxclique::Graph;
use maxclique_formats::Format;
use maxclique_testkit::{Family, clique_number};
use serde_json::{Value, json};

use crate::run_line;

#[test]
fn answers_keep_the_order_of_the_graphs() {
    let graphs: Vec<_> =
        (0..3000).map(|seed| Family::ALL[seed % 6].graph(seed % 17, seed as u64)).collect();
    let file = tempfile::NamedTempFile::new().unwrap();
    for graph in &graphs {
        let graph = Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap();
        maxclique_formats::write(&graph, Format::Graph6, file.as_file()).unwrap();
    }
    let printed = crate::run(
        &["solve", file.path().to_str().unwrap(), "--each", "--json", "--threads", "7"],
        "",
    )
    .stdout;
    assert_eq!(printed.lines().count(), graphs.len());
    for ((line, graph), index) in printed.lines().zip(&graphs).zip(1..) {
        let answer: Value = serde_json::from_str(line).unwrap();
        assert_eq!(
            (&answer["index"], &answer["size"]),
            (&json!(index), &json!(clique_number(graph)))
        );
    }
}

#[test]
fn text_has_a_line_for_each_graph_in_either_format() {
    let printed = run_line("solve - --each --count", ">>graph6<<Bw\r\n\r\n:BcN\r\n").stdout;
    let answer =
        "Maximum clique: 3 vertices, proven optimal. Optimal solutions: 1. Vertices: 0 1 2";
    assert_eq!(printed, format!("Graph 1: {answer}\nGraph 2: {answer}\n"));
    assert_eq!(run_line("solve - --each", "").code, Some(0));
}

#[test]
fn a_bad_line_is_named_after_the_answers_before_it() {
    let finished = run_line("solve - --each", "Bw\n\nBw Bw\nBw\n");
    assert_eq!((finished.code, finished.stdout.lines().count()), (Some(1), 1));
    assert!(finished.stderr.contains("line 3"), "{}", finished.stderr);
    assert!(run_line("solve -", "Bw\nBw\n").stderr.contains("--each"));
}

#[test]
fn each_answer_comes_before_the_next_graph_is_sent() {
    let mut child = crate::spawn(&["solve", "-", "--each"]);
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (index, line) in [(1, "Bw\n"), (2, "DQc\n\n# a comment\n")] {
        child.stdin.as_mut().unwrap().write_all(line.as_bytes()).unwrap();
        assert!(answers.next().unwrap().unwrap().starts_with(&format!("Graph {index}: ")));
    }
    assert_eq!(crate::finish(child).code, Some(0));
}
