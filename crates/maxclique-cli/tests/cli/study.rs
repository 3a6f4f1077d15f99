use serde_json::{Value, json};

use crate::{Finished, TRIANGLE, run, run_line};

fn lines(finished: &Finished) -> Vec<Value> {
    finished.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn graph() -> String {
    run_line("generate planted 120 0.6 20", "").stdout
}

#[test]
fn tree_prints_a_row_of_table_1() {
    let expected = json!({
        "file": "-", "omega": 3, "total_nodes": 3, "prove_nodes": 1, "avoidable_percent": 66.7,
        "location": [1, 1, 1],
    });
    assert_eq!(run_line("study tree - --json", TRIANGLE).json(), expected);
    assert!(run_line("study tree -", TRIANGLE).stdout.ends_with("66.7 %  1x3\n"));
}

#[test]
fn speedup_runs_each_split_with_each_count_and_seed() {
    let command = "study speedup - --json --workers 7,2-3 --split distance-1,stealing --seed 4-5";
    let runs = lines(&run_line(command, &graph()));
    let trials: Vec<String> =
        runs.iter().map(|run| format!("{} {}", run["workers"], run["seed"])).collect();
    assert_eq!(trials, ["7 null", "2 null", "3 null", "7 4", "7 5", "2 4", "2 5", "3 4", "3 5"]);
    for run in &runs {
        assert_eq!((&run["simulated"], &run["omega"]), (&json!(true), &json!(20)));
        let busy = run["busy"].as_array().unwrap().iter().map(|nodes| nodes.as_u64().unwrap());
        assert_eq!(Some(busy.sum()), run["nodes"].as_u64());
        let last = run["incumbents"].as_array().unwrap().last().unwrap();
        assert!(last["size"] == 20 && last["at"].is_u64() && last["worker"].is_u64());
        assert_eq!(last["location"].as_array().unwrap().len(), 20);
    }
    assert!(run_line("study speedup - --workers 2", TRIANGLE).stdout.starts_with("Simulated"));
}

#[test]
fn real_runs_give_their_spread_and_warn_of_too_few_cores() {
    let finished = run_line(
        "study speedup - --json --real --repeat 3 --workers 1024 --split resplit",
        &graph(),
    );
    let run = finished.json();
    assert_eq!((&run["simulated"], &run["omega"]), (&json!(false), &json!(20)));
    for figure in ["seconds", "nodes"] {
        let [min, mean, max] =
            ["min", "mean", "max"].map(|key| run["spread"][figure][key].as_f64().unwrap());
        assert!(0.0 < min && min <= mean && mean <= max);
    }
    assert!(finished.stderr.starts_with("warning: 1024 workers are more than"));
}

#[test]
fn solve_takes_every_split() {
    for split in maxclique::Split::ALL {
        let answer =
            run_line(&format!("solve - --json --threads 3 --split {split}"), &graph()).json();
        assert_eq!((&answer["status"], &answer["size"]), (&json!("optimal"), &json!(20)));
    }
}

#[test]
fn bad_lists_are_bad_usage() {
    for option in ["--workers 0", "--workers 1025", "--workers 9-3", "--split best", "--repeat 2"] {
        assert_eq!(
            run_line(&format!("study speedup - {option}"), TRIANGLE).code,
            Some(2),
            "{option}"
        );
    }
}

#[test]
fn a_report_is_drawn_for_the_smallest_graphs_and_never_over_one() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let page = path.to_str().unwrap();
    for graph in ["p edge 0 0\n", "p edge 1 0\n", TRIANGLE] {
        assert_eq!(run(&["study", "report", "-", "-o", page], graph).code, Some(0));
        assert_eq!(std::fs::read_to_string(page).unwrap().matches("<svg").count(), 6);
    }
    assert!(run(&["study", "report", page, "-o", page], "").stderr.contains("would overwrite"));
}
