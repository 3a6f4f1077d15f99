//! Published answers for public graphs. `docs/testing.md` says how to run these.

use std::collections::{BTreeSet, HashMap};
use std::path::PathBuf;

use maxclique::Simd;
use maxclique_testkit::{data_folder, table};
use serde_json::Value;

use crate::run;

/// The folders of `graphs/` whose files are in DIMACS formats.
const DIMACS_FOLDERS: [&str; 5] = ["dimacs", "bhoslib", "protein", "evil", "monoton"];

fn solve(path: &std::path::Path, options: &[&str]) -> Value {
    run(&[&["solve", path.to_str().unwrap(), "--json"], options].concat(), "").json()
}

/// The file of a row of the paper's tables.
fn instance_path(row: &HashMap<String, String>) -> Option<PathBuf> {
    let names = ["", ".clq", ".clq.b"].map(|extension| format!("{}{extension}", row["instance"]));
    let folders = DIMACS_FOLDERS.map(|folder| data_folder().join("graphs").join(folder));
    folders
        .iter()
        .flat_map(|folder| names.iter().map(|name| folder.join(name)))
        .find(|path| path.exists())
}

/// Quick graphs must get their answer. The others must get a clique and a bound on either side.
#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn answers_and_bounds_agree_with_the_known_ones() {
    let mut proven = 0;
    for row in table("graphs/expected.tsv") {
        let file = &row["file"];
        if !DIMACS_FOLDERS.iter().any(|folder| file.starts_with(folder)) {
            continue;
        }
        let answer = solve(&data_folder().join("graphs").join(file), &["--time-limit", "1"]);
        assert_eq!(answer["graph"]["vertices"].to_string(), row["vertices"], "{file}");
        assert_eq!(answer["graph"]["edges"].to_string(), row["edges"], "{file}");
        let omega = row["answer"].parse().ok();
        assert!(answer["size"].as_u64() <= omega && omega <= answer["bound"].as_u64(), "{file}");
        if answer["status"] == "optimal" {
            assert_eq!(answer["size"].as_u64(), omega, "{file}");
            proven += 1;
        }
    }
    assert!(proven >= 40, "only {proven} graphs were solved");
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn node_counts_equal_the_papers_on_every_back_end() {
    let mut rows = table("paper/table1.tsv");
    rows.retain(|row| row.get("exact_total").is_some_and(|count| !count.is_empty()));
    assert_eq!(rows.len(), 59);
    for simd in [Simd::Avx512, Simd::Avx2, Simd::Neon, Simd::Portable]
        .into_iter()
        .filter(|simd| simd.is_supported())
    {
        for row in &rows {
            let options = ["--algorithm", "paper", "--threads", "1", "--simd", &simd.to_string()];
            let answer = solve(&instance_path(row).unwrap(), &options);
            let found = (answer["size"].to_string(), answer["nodes"].to_string());
            let expected = (row["omega"].clone(), row["exact_total"].clone());
            assert_eq!(found, expected, "{} on {simd}", row["instance"]);
        }
    }
}

/// Takes the rows of up to `MAXCLIQUE_MAX_NODES` nodes, by default 2e7.
#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn study_tree_gives_every_column_of_the_papers_table() {
    let limit = std::env::var("MAXCLIQUE_MAX_NODES").map_or(2e7, |text| text.parse().unwrap());
    let mut rows = table("paper/table1.tsv");
    rows.retain(|row| row["total_nodes"].parse::<f64>().unwrap() <= limit);
    assert!(!rows.is_empty());
    for row in rows {
        let (name, path) = (&row["instance"], instance_path(&row).unwrap());
        let tree = run(&["study", "tree", "--json", path.to_str().unwrap()], "").json();
        println!("{name} {tree}");
        assert_eq!(tree["omega"].to_string(), row["omega"], "{name}");
        assert_eq!(tree["avoidable_percent"].to_string(), row["avoidable_percent"], "{name}");
        for (column, exact) in [("total_nodes", "exact_total"), ("prove_nodes", "exact_prove")] {
            let rounded = |count: f64| format!("{count:.2e}");
            let published = rounded(row[column].parse().unwrap());
            assert_eq!(rounded(tree[column].as_f64().unwrap()), published, "{name}");
            let exact = row.get(exact).filter(|count| !count.is_empty());
            assert!(
                exact.is_none_or(|count| count.parse().ok() == tree[column].as_u64()),
                "{name}"
            );
        }
        let published = row["location"].trim_end_matches(" ...").split(' ').flat_map(|run| {
            let (branch, length) = run.split_once('x').unwrap_or((run, "1"));
            vec![Value::from(branch.parse::<u32>().unwrap()); length.parse().unwrap()]
        });
        let (published, found): (Vec<_>, _) =
            (published.collect(), tree["location"].as_array().unwrap());
        let is_cut_short = row["location"].ends_with("...");
        assert!(found.starts_with(&published) && (is_cut_short || *found == published), "{name}");
    }
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn the_eighth_worker_finds_the_optimum_of_san400_at_once() {
    let path = data_folder().join("graphs/dimacs/san400_0.9_1.clq.b");
    let speedup = |split, workers| {
        let options = ["--json", "--split", split, "--workers", workers];
        let run = run(&[&["study", "speedup", path.to_str().unwrap()], &options[..]].concat(), "");
        run.json()["speedup"].as_f64().unwrap()
    };
    assert!(speedup("resplit", "7") < 16.0 && speedup("resplit", "8") > 90.0);
    assert!(speedup("distance-2", "8") < 9.0);
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn networks_and_independent_sets_get_their_answers() {
    let mut rows = table("graphs/expected.tsv");
    rows.retain(|row| {
        ["networks", "independent-set"].iter().any(|folder| row["file"].starts_with(folder))
    });
    assert!(rows.len() >= 20);
    for row in rows {
        let answer = solve(
            &data_folder().join("graphs").join(&row["file"]),
            &["--problem", &row["problem"]],
        );
        let found = [
            &answer["graph"]["vertices"],
            &answer["graph"]["edges"],
            &answer["size"],
            &answer["bound"],
        ];
        let expected = ["vertices", "edges", "answer", "answer"].map(|column| row[column].clone());
        assert_eq!(found.map(Value::to_string), expected, "{}", row["file"]);
    }
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn sample_files_are_read_or_refused_as_listed() {
    for row in table("inputs/good.tsv") {
        let answer = solve(&data_folder().join("inputs").join(&row["file"]), &[]);
        let label = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let clique: BTreeSet<String> =
            answer["vertices"].as_array().unwrap().iter().map(label).collect();
        let listed = row.get("clique").into_iter().flat_map(|labels| labels.split_terminator('|'));
        assert_eq!(clique, listed.map(str::to_owned).collect(), "{}", row["file"]);
        for count in ["vertices", "edges"] {
            assert_eq!(answer["graph"][count].to_string(), row[count], "{}", row["file"]);
        }
    }
    for row in table("inputs/bad.tsv") {
        let refused =
            run(&["solve", data_folder().join("inputs").join(&row["file"]).to_str().unwrap()], "");
        assert_eq!((refused.code, refused.stderr.lines().count()), (Some(1), 1), "{}", row["file"]);
    }
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn awkward_files_give_their_graph_or_a_message() {
    let inputs = data_folder().join("inputs");
    for row in [table("inputs/misread.tsv"), table("inputs/doubtful.tsv")].concat() {
        let in_inputs = |word: &str| {
            if word.contains('/') {
                inputs.join(word).display().to_string()
            } else {
                word.to_owned()
            }
        };
        let words: Vec<String> = [&row["file"], &row["options"]]
            .iter()
            .flat_map(|text| text.split_whitespace())
            .map(in_inputs)
            .collect();
        let finished = run(
            &["solve", "--json"]
                .into_iter()
                .chain(words.iter().map(String::as_str))
                .collect::<Vec<_>>(),
            "",
        );
        let is_right = finished.code == Some(0) && {
            let answer = finished.json();
            let found = [
                &answer["graph"]["vertices"],
                &answer["graph"]["edges"],
                answer.get("weight").unwrap_or(&answer["size"]),
            ];
            let agrees = |(column, found): (&str, &Value)| {
                row.get(column)
                    .and_then(|text| text.parse().ok())
                    .is_none_or(|expected| found.as_f64() == Some(expected))
            };
            ["vertices", "edges", "answer"].into_iter().zip(found).all(agrees)
                && answer["status"] != "target-impossible"
        };
        let holds = match &*row["must"] {
            "read" => is_right,
            "read-or-say" => is_right || !finished.stderr.is_empty(),
            "read-or-refuse" => is_right || finished.code == Some(1),
            "warn" => !finished.stderr.is_empty(),
            _ => finished.code == Some(1),
        };
        assert!(holds, "{}: {}{}", row["file"], finished.stdout, finished.stderr);
    }
}

#[test]
#[ignore = "needs MAXCLIQUE_DATA"]
fn weighted_graphs_get_their_answers() {
    let mut rows = table("graphs/expected.tsv");
    rows.retain(|row| row["problem"] == "weighted-clique");
    assert!(!rows.is_empty());
    for row in rows {
        let answer = solve(&data_folder().join("graphs").join(&row["file"]), &[]);
        assert_eq!(
            [answer["weight"].to_string(), answer["bound"].to_string()],
            [&*row["answer"]; 2],
            "{}",
            row["file"]
        );
    }
}
