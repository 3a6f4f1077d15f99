use serde_json::json;

use crate::{TRIANGLE, run, run_line};

#[test]
fn every_problem_takes_fixed_vertices() {
    for (options, vertices) in [
        ("--include 1", json!([1, 2])),
        ("--exclude 1,2", json!([4, 5])),
        ("--exclude 1 --exclude 2", json!([4, 5])),
        ("--problem independent-set --include 2", json!([2, 3])),
        ("--problem vertex-cover --exclude 2 --include 3", json!([1, 3, 4, 5])),
    ] {
        let answer = run_line(&format!("solve - --json {options}"), TRIANGLE).json();
        assert_eq!(
            (&answer["vertices"], &answer["status"]),
            (&vertices, &json!("optimal")),
            "{options}"
        );
    }
}

#[test]
fn an_error_names_the_pair_by_their_labels() {
    for (options, cause) in [
        ("solve - --include cy,ada", "ada and cy are not adjacent"),
        ("cliques - --include cy,ada", "ada and cy are not adjacent"),
        ("solve - --problem independent-set --include ada,bo", "ada and bo are adjacent"),
        (
            "solve - --problem vertex-cover --exclude ada,bo",
            "ada and bo are adjacent, so every cover",
        ),
        ("solve - --problem independent-set --loops conflict --include cy", "cy has a loop"),
        ("solve - --include bo --exclude bo", "bo is both included and excluded"),
        ("solve - --exclude di", "--exclude: the graph has no vertex di"),
        ("solve - --include @absent", "there is no file absent"),
    ] {
        let finished = run_line(options, "from,to\nada,bo\nbo,cy\ncy,cy\n");
        assert!(finished.code == Some(1) && finished.stderr.contains(cause), "{}", finished.stderr);
    }
}

#[test]
fn a_label_may_have_a_comma_or_an_at_sign_or_come_from_a_file() {
    let graph = "from,to\n\"Lovelace, Ada\",@bo\n@bo,@cy\n@cy,di\n";
    let solve = |list: &str| {
        run(&["solve", "-", "--json", "--include", list], graph).json()["vertices"].clone()
    };
    assert_eq!(solve("Lovelace, Ada"), json!(["Lovelace, Ada", "@bo"]));
    assert_eq!(solve("@bo,@cy"), json!(["@bo", "@cy"]));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "\u{feff}\"Lovelace, Ada\"\r\n\r\n @bo \r\n").unwrap();
    assert_eq!(solve(&format!("@{}", file.path().display())), json!(["Lovelace, Ada", "@bo"]));
}

#[test]
fn a_checkpoint_is_for_one_choice_of_fixed_vertices() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("saved");
    let solve = |list| {
        run(
            &["solve", "-", "--json", "--checkpoint", path.to_str().unwrap(), "--include", list],
            TRIANGLE,
        )
    };
    assert_eq!(solve("1").json()["vertices"], json!([1, 2]));
    assert_eq!(solve("1").json()["vertices"], json!([1, 2]));
    assert!(solve("4").stderr.contains("other included or excluded vertices"));
}
