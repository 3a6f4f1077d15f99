use std::io::Write;
use std::process::Command;

use crate::{finish, hard_graph, spawn};

#[test]
fn a_signal_still_prints_the_answer_so_far() {
    let graph = hard_graph();
    for (signal, code) in [("INT", 130), ("TERM", 143)] {
        let mut child = spawn(&["solve", "-", "--json"]);
        // The graph overfills the pipe, so by the end of this the handlers are in place.
        child.stdin.take().unwrap().write_all(graph.as_bytes()).unwrap();
        let kill = format!("kill -s {signal} {}", child.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());

        let finished = finish(child);
        let answer = finished.json();
        assert_eq!((finished.code, answer["status"].as_str()), (Some(code), Some("interrupted")));
        assert!(answer["bound"].as_u64() > answer["size"].as_u64());
    }
}
