use std::fs;

use crate::{finish, run, run_line, spawn};

/// The vertices, edges and clique number of a generated graph.
fn measure(family: &str) -> [u64; 3] {
    let graph = run_line(&format!("generate {family}"), "").stdout;
    let answer = run_line("solve - --json", &graph).json();
    [&answer["graph"]["vertices"], &answer["graph"]["edges"], &answer["size"]]
        .map(|n| n.as_u64().unwrap())
}

#[test]
fn code_graphs_give_the_known_codes() {
    // The Hamming code, and the Steiner quadruple system on eight points.
    assert_eq!(measure("hamming 7 3"), [128, 6336, 16]);
    assert_eq!(measure("johnson 8 4 4"), [70, 1855, 14]);
    assert_eq!(measure("johnson 5 0 2"), [1, 0, 1]);
}

#[test]
fn random_graphs_have_their_density_and_their_planted_clique() {
    assert_eq!(measure("random 30 0"), [30, 0, 1]);
    assert_eq!(measure("random 30 1"), [30, 435, 30]);
    assert_eq!(measure("planted 200 0.2 25")[2], 25);
    // The mean is 37,425 and the standard deviation 162.
    assert!((36_700..38_100).contains(&measure("random 500 0.3")[1]));
}

#[test]
fn the_seed_decides_the_graph() {
    let graph = |seed| run_line(&format!("generate random 40 0.5 --seed {seed}"), "").stdout;
    assert_eq!(graph(7), graph(7));
    assert_ne!(graph(7), graph(8));
}

#[test]
fn a_name_ending_in_b_gets_the_binary_format() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("code.clq.b");
    let name = path.to_str().unwrap();
    assert_eq!(run(&["generate", "hamming", "6", "2", "-o", name], "").code, Some(0));
    assert!(fs::read(&path).unwrap().starts_with(b"15\np edge 64 1824\n"));
    assert_eq!(run(&["solve", name, "--json"], "").json()["size"], 32);
}

#[test]
fn impossible_requests_are_bad_usage() {
    for family in
        ["planted 5 0.5 6", "random 5 1.5", "hamming 200 2", "johnson 4 5 2", "random 9999999 1"]
    {
        assert_eq!(run_line(&format!("generate {family}"), "").code, Some(2), "{family}");
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let mut child = spawn(&["generate", "random", "1000", "0.5"]);
    drop(child.stdout.take());
    let finished = finish(child);
    assert_eq!((finished.code, finished.stderr.as_str()), (Some(0), ""));
}
