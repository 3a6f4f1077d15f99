//! Labels, `info`, `convert`, and the options for reading.

use std::fs;

use serde_json::json;

use crate::{TRIANGLE, run, run_line};

const FRIENDS: &str = "from,to\nA a,007\n007,\u{9b}2J\nA a,\u{9b}2J\nD,007\n007,D\nD,D\n";

#[test]
fn labels_are_kept_and_cannot_reach_the_terminal_as_control_codes() {
    assert_eq!(
        run_line("solve - --json", FRIENDS).json()["vertices"],
        json!(["A a", "007", "\u{9b}2J"])
    );
    for line in ["solve -", "solve - --json", "convert - - --to csv", "convert - - --to edge-list"]
    {
        let printed = run_line(line, FRIENDS).stdout;
        assert!(printed.contains("2J") && !printed.contains('\u{9b}'), "{printed}");
    }
}

#[test]
fn every_answer_passes_verify_and_a_wrong_one_does_not() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("friends.csv").display().to_string();
    fs::write(&path, FRIENDS).unwrap();
    for (problem, size) in [("clique", 3), ("independent-set", 2), ("vertex-cover", 2)] {
        for style in ["--json", "--threads=1"] {
            let answer = run(&["solve", &path, "--problem", problem, style], "").stdout;
            let verdict = run(&["verify", &path, "-"], &answer).stdout;
            assert!(
                verdict.contains(&format!("{} of {size} vertices", problem.replace('-', " "))),
                "{verdict}"
            );
        }
        let wrong = if problem == "independent-set" { "007 D" } else { "\"A a\" D" };
        assert_eq!(run(&["verify", &path, "-", "--problem", problem], wrong).code, Some(1));
    }
}

#[test]
fn info_shows_how_the_file_was_read() {
    let mut info = run_line("info - --json --directed either", FRIENDS).json();
    assert!((info["density"].take().as_f64().unwrap() - 4.0 / 6.0).abs() < 1e-9);
    let expected = json!({
           "format": "csv", "compression": [], "vertices": 4, "edges": 4, "density": null,
           "degeneracy": 2, "loops": 1, "duplicates": 1, "weighted": false, "warnings": [],
    "reading": "CSV, ends in `from` and `to`", "first_edges": [["A a", "007"], ["A a", "\u{9b}2J"], ["007", "\u{9b}2J"], ["007", "D"]],
       });
    assert_eq!(info, expected);
}

#[test]
fn convert_goes_by_the_extension_and_says_what_is_lost() {
    let folder = tempfile::tempdir().unwrap();
    for extension in ["clq", "clq.b", "mtx", "graph", "g6", "csv", "edges"] {
        let path = folder.path().join(format!("out.{extension}")).display().to_string();
        let converted = run(&["convert", "-", &path], TRIANGLE);
        let loses_something = ["g6", "csv", "edges"].contains(&extension);
        assert_eq!(
            (converted.code, converted.stderr.contains("warning")),
            (Some(0), loses_something)
        );
        let answer = run(&["solve", &path, "--json"], "").json();
        let clique = if extension == "g6" { [1, 3, 4] } else { [2, 4, 5] };
        assert_eq!(
            (&answer["vertices"], &answer["warnings"]),
            (&json!(clique), &json!([])),
            "{extension}"
        );
        assert_eq!(run(&["convert", &path, &path], "").code, Some(2));
    }
}

#[test]
fn weights_count_unless_turned_off_or_replaced() {
    let weighted = format!("{TRIANGLE}n 1 9\nn 2 1\nn 3 2\nn 4 1\nn 5 1\n");
    let table = tempfile::NamedTempFile::new().unwrap();
    fs::write(&table, "3 4.5\n").unwrap();
    for (options, expected) in [
        (&[][..], json!([[1, 2], 10, 10])),
        (&["--unweighted"], json!([[2, 4, 5], null, 3])),
        (&["--weights", table.path().to_str().unwrap()], json!([[3], 4.5, 4.5])),
    ] {
        let answer = run(&[&["solve", "-", "--json"], options].concat(), &weighted).json();
        assert_eq!(json!([answer["vertices"], answer["weight"], answer["bound"]]), expected);
    }
}

#[test]
fn the_reading_of_a_table_is_shown_and_can_be_changed() {
    let table = "id,node1,node2,via\n1,a,b,x\n2,b,c,x\n";
    assert!(
        run_line("solve -", table).stdout.contains("Read as: CSV, ends in `node1` and `node2`\n")
    );
    assert!(
        run_line("info - --columns node1,4", table)
            .stdout
            .contains("First edges         a x, x b\n")
    );
    assert_eq!(
        run_line("info - --json", table).json()["first_edges"].to_string(),
        r#"[["a","b"],["b","c"]]"#
    );
    assert_eq!(run_line("info - --columns node1", table).code, Some(2));
}

#[test]
fn a_file_alone_is_solved_and_a_misspelt_command_is_not() {
    for line in ["- --json", "--json -"] {
        assert_eq!(run_line(line, crate::TRIANGLE).json()["size"], 3);
    }
    assert!(run_line("slove -", "").stderr.contains("'solve'"));
}

#[test]
fn a_file_that_a_spreadsheet_opens_has_no_formula() {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.tsv", "a.csv", "a.TXT"] {
        let path = folder.path().join(name);
        run_line(&format!("convert - {}", path.display()), "from,to\n=1+1,b\n");
        assert!(std::fs::read_to_string(path).unwrap().contains("\"'=1+1\""), "{name}");
    }
}
