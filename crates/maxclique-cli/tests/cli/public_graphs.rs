//! Published answers for public graphs. `docs/testing.md` says how to run these.

use std::collections::HashMap;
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
pub fn instance_path(row: &HashMap<String, String>) -> Option<PathBuf> {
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
    for simd in
        [Simd::Avx512, Simd::Avx2, Simd::Portable].into_iter().filter(|simd| simd.is_supported())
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
