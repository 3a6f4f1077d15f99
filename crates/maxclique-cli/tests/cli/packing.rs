//! Files of groups, and the options that steer a run.

use serde_json::{Value, json};

use crate::{hard_graph, run, run_line};

const PACKING: &str = "2 5\n7 1 6 2 4\n3\n1 2 3\n2\n3 4\n";

#[test]
fn a_packing_states_its_problem_to_every_command() {
    let answer = run_line("solve - --json", PACKING).json();
    assert_eq!((&answer["problem"], &answer["weight"]), (&json!("independent-set"), &json!(13)));
    assert_eq!(answer["graph"], json!({"vertices": 5, "edges": 4, "groups": 2}));
    assert_eq!(run_line("solve - --json --problem clique", PACKING).json()["weight"], 14);
    assert_eq!(run_line("cliques - --count --json", PACKING).json()["count"], 3);
    assert_eq!(run_line("info - --json", PACKING).json()["groups"], 2);

    let folder = tempfile::tempdir().unwrap();
    let list = folder.path().join("list");
    for (vertices, code) in [("1 4 5", 0), ("1 2", 1)] {
        std::fs::write(&list, vertices).unwrap();
        assert_eq!(run(&["verify", "-", list.to_str().unwrap()], PACKING).code, Some(code));
    }
}

#[test]
fn convert_keeps_groups_or_writes_their_edges() {
    assert_eq!(run_line("convert - - --to set-packing", PACKING).stdout, PACKING);
    assert_eq!(run_line("convert - - --to groups", PACKING).stdout, "1 2 3\n3 4\n5\n");
    let edges = run_line("convert - - --to dimacs", PACKING).stdout;
    assert_eq!(run_line("solve - --json --problem independent-set", &edges).json()["weight"], 13);
}

#[test]
fn a_checkpoint_is_for_its_own_groups() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    let solve =
        |text: &str| run(&["solve", "-", "--json", "--checkpoint", path.to_str().unwrap()], text);
    assert_eq!(
        [solve(PACKING), solve(PACKING)].map(|run| run.json()["resumed"].clone()),
        [false, true]
    );
    assert!(solve(&PACKING.replace("3 4\n", "3 5\n")).stderr.contains("another graph"));
}

#[test]
fn top_lists_the_best_first() {
    let finished = run_line("solve - --top 5 --json", PACKING);
    let lines: Vec<Value> = finished.stdout.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(lines[0], json!({"vertices": [1, 4, 5], "size": 3, "weight": 13}));
    assert_eq!([&lines[1]["weight"], &lines[2]["weight"], &lines[3]["count"]], [10, 7, 3]);
    assert!(lines[3]["complete"] == true && lines[3]["status"] == "optimal");
    assert!(run_line("solve - --top 2", PACKING).stdout.starts_with("1 4 5\n3 5\nMaximum"));
    let stopped = run_line("solve - --top 2 --time-limit 200ms", &hard_graph());
    assert!(stopped.stderr.contains("stopped early"), "{}", stopped.stderr);
}

#[test]
fn a_gap_is_a_share_or_a_percentage_and_a_checkpoint_can_go_further() {
    let folder = tempfile::tempdir().unwrap();
    let saved = format!("--checkpoint {}", folder.path().join("saved").display());
    for options in [
        "--gap 9".to_owned(),
        format!("--gap 900% {saved}"),
        format!("--gap 9 --algorithm paper {saved}.paper"),
    ] {
        let answer = run_line(&format!("solve - --json {options}"), &hard_graph()).json();
        assert_eq!(answer["status"], "gap-reached");
        assert!(answer["bound"].as_u64() <= answer["size"].as_u64().map(|size| 10 * size));
    }
    let further =
        run_line(&format!("solve - --json --time-limit 200ms {saved}"), &hard_graph()).json();
    assert!(further["status"] == "time-limit" && further["resumed"] == true);
    for bad in ["--gap=-1", "--gap nan", "--gap 1% --target 3"] {
        assert_eq!(run_line(&format!("solve - {bad}"), PACKING).code, Some(2), "{bad}");
    }
}

#[test]
fn a_start_is_kept_or_repaired_with_a_warning() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("start");
    let from = |start: &str| {
        std::fs::write(&path, start).unwrap();
        run(&["solve", "-", "--json", "--start", path.to_str().unwrap()], PACKING)
    };
    for (start, warning) in [
        (run_line("solve -", PACKING).stdout, ""),
        (run_line("solve - --json", PACKING).stdout, ""),
        ("1, 2, 5".to_owned(), "was repaired"),
        ("[1, 9]".to_owned(), "that the graph lacks, such as 9"),
    ] {
        let finished = from(&start);
        assert!(finished.json()["weight"] == 13 && finished.stderr.contains(warning), "{start}");
        assert_eq!(finished.stderr.is_empty(), warning.is_empty());
    }
    assert!(
        from(&run_line("solve - --problem clique", PACKING).stdout)
            .stderr
            .contains("it is a clique")
    );
    assert_eq!(from("ada bo").code, Some(1));
}
