use std::fs;

use serde_json::{Value, json};

use crate::{Finished, TRIANGLE, hard_graph, run};

/// Also returns the names of the files that are left.
fn prove(options: &[&str], graph: &str) -> (Finished, Vec<String>) {
    let folder = tempfile::tempdir().unwrap();
    let stem = folder.path().join("a.b");
    let finished =
        run(&[&["solve", "-", "--proof", stem.to_str().unwrap()], options].concat(), graph);
    let mut names: Vec<_> = fs::read_dir(&folder)
        .unwrap()
        .map(|file| file.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    (finished, names)
}

#[test]
fn the_answer_names_both_files() {
    let (finished, names) = prove(&["--json", "--target", "5"], TRIANGLE);
    let answer = finished.json();
    assert_eq!(
        (&answer["status"], &answer["proof"]["bound"]),
        (&json!("target-impossible"), &json!(4))
    );
    assert!(
        names == ["a.b.opb", "a.b.pbp"]
            && answer["proof"]["model"].as_str().unwrap().ends_with("a.b.opb")
    );
    assert!(prove(&[], TRIANGLE).0.stdout.contains("check it with: veripb "));
}

#[test]
fn a_run_without_a_proof_says_so_and_still_answers() {
    for (options, graph) in
        [(["--time-limit", "200ms"], hard_graph()), (["--target", "2"], TRIANGLE.to_owned())]
    {
        let (finished, names) = prove(&[&options[..], &["--json"]].concat(), &graph);
        assert_eq!(
            (finished.code, finished.json().get("proof"), names.len()),
            (Some(0), Some(&Value::Null), 0)
        );
        assert!(finished.stderr.contains("there is no proof"), "{}", finished.stderr);
    }
}

#[test]
fn fractional_weights_are_refused_before_the_search() {
    let (finished, names) = prove(&[], &format!("{}n 1 0.5\n", hard_graph()));
    assert_eq!((finished.code, finished.stdout.len(), names.len()), (Some(1), 0, 0));
    assert!(finished.stderr.contains("whole numbers"), "{}", finished.stderr);
}

#[test]
#[cfg(unix)]
fn a_full_disk_leaves_no_file_and_keeps_the_answer() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("graph"), crate::run_line("generate random 200 0.7", "").stdout)
        .unwrap();
    let script = "trap '' XFSZ; ulimit -f 600; exec \"$0\" solve graph --json --proof proof";
    let mut shell = std::process::Command::new("sh");
    let output = shell
        .args(["-c", script, env!("CARGO_BIN_EXE_maxclique")])
        .current_dir(&folder)
        .output()
        .unwrap();
    let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!((output.status.code(), &answer["status"]), (Some(1), &json!("optimal")));
    assert!(String::from_utf8_lossy(&output.stderr).contains("there is no proof: proof.pbp"));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
