use serde_json::json;

use crate::{TRIANGLE, finish, hard_graph, run, run_line, spawn};

#[test]
fn json_has_the_documented_fields() {
    let finished =
        run_line("solve - --json --threads 3 --simd portable --algorithm paper", TRIANGLE);
    let mut answer = finished.json();
    let seconds = answer.as_object_mut().unwrap().remove("seconds").unwrap();
    assert!(seconds["read"].is_f64() && seconds["solve"].is_f64());
    let expected = json!({
        "status": "optimal", "problem": "clique", "size": 3, "bound": 3, "vertices": [2, 4, 5],
        "graph": {"vertices": 5, "edges": 4}, "nodes": 3, "threads": 3, "simd": "portable",
        "warnings": [],
    });
    assert_eq!((answer, finished.code, finished.stderr.as_str()), (expected, Some(0), ""));
}

#[test]
fn the_readme_example_has_a_clique_of_14() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/planted.clq");
    assert!(run(&["solve", example], "").stdout.starts_with("Maximum clique: 14 vertices, proven"));
}

#[test]
fn a_target_is_reached_or_impossible() {
    assert_eq!(run_line("solve - --json --target 3", TRIANGLE).json()["status"], "target-reached");
    let impossible = run_line("solve - --json --target 4", TRIANGLE);
    assert_eq!(
        (&impossible.json()["status"], impossible.code),
        (&json!("target-impossible"), Some(0))
    );
}

#[test]
fn a_time_limit_is_an_answer() {
    let finished = run_line("solve - --json --time-limit 500ms", &hard_graph());
    let answer = finished.json();
    assert_eq!((&answer["status"], finished.code), (&json!("time-limit"), Some(0)));
    assert!(answer["bound"].as_u64() > answer["size"].as_u64());
}

#[test]
fn a_time_limit_ends_a_stalled_read() {
    let mut child = spawn(&["solve", "-", "--json", "--time-limit", "10ms"]);
    let _open_pipe = child.stdin.take();
    let answer = finish(child).json();
    assert_eq!((&answer["status"], &answer["bound"]), (&json!("time-limit"), &json!(null)));
}

#[test]
fn warnings_go_to_standard_error_and_into_the_json() {
    let finished = run_line("solve - --json", "p edge 3 5\ne 1 2\n");
    let warning = finished.json()["warnings"][0].as_str().unwrap().to_owned();
    assert_eq!(finished.stderr, format!("warning: standard input: {warning}\n"));
}

#[test]
fn bad_input_gets_one_line_and_status_1() {
    let bad_line = run_line("solve -", "p edge 3 1\ne 1 4\n");
    assert_eq!(
        bad_line.stderr,
        "error: standard input: line 2: vertex 4, but the header declares 3\n"
    );
    for finished in [bad_line, run(&["solve", "no\nsuch file"], ""), run_line("solve .", "")] {
        assert_eq!((finished.code, finished.stderr.lines().count()), (Some(1), 1));
        assert_eq!(finished.stdout, "");
    }
}

#[test]
fn bad_usage_gets_status_2() {
    for option in
        ["--threads 0", "--time-limit soon", "--split-depth 0", "--simd mmx", "--target x"]
    {
        assert_eq!(run_line(&format!("solve - {option}"), TRIANGLE).code, Some(2), "{option}");
    }
}

#[test]
fn completions_name_the_options() {
    assert!(run_line("completions bash", "").stdout.contains("--time-limit"));
}

#[test]
fn verbose_shows_the_presolve_and_ends_with_an_account() {
    let graph =
        format!("0 2\n{}", (0..200).map(|u| format!("{u} {}\n", u + 1)).collect::<String>());
    let clique = run_line("solve - --json --verbose", &graph);
    assert_eq!(clique.json()["size"], 3);
    let last = clique.stderr.lines().last().unwrap();
    let words = ["account: matrix tree", "work", "better sets", "better bounds"];
    assert!(words.iter().all(|word| last.contains(word)), "{}", clique.stderr);
    assert!(clique.stderr.contains(" s] best 3, bound 3"), "{}", clique.stderr);

    let set = run_line("solve - --json --verbose --problem independent-set", &graph);
    assert!(set.stderr.contains("presolve: 0 of "), "{}", set.stderr);
}

/// The complement of a sparse graph looks like a few large cliques to any small sample of its pairs.
#[test]
fn a_thin_graph_is_not_taken_for_a_set_packing_problem() {
    for (vertices, density) in [(400, 0.03), (1500, 0.06), (5000, 0.04)] {
        let graph = run_line(&format!("generate random {vertices} {density}"), "").stdout;
        let run = run_line("solve - --json --verbose --time-limit 60", &graph);
        assert!(!run.stderr.contains("sparse tree"), "{}", run.stderr);
        assert_eq!(run.json()["status"], "optimal");
    }
}

#[test]
fn a_clique_of_points_that_are_far_apart_is_found_by_reductions() {
    let pairs = (0..300).flat_map(|u| (u + 10..300).map(move |v| format!("{u} {v}\n")));
    let run = run_line("solve - --json --verbose", &pairs.collect::<String>());
    assert!(run.stderr.contains("presolve: 0 of 300"), "{}", run.stderr);
    assert_eq!(run.json()["size"], 30);
}

/// Each block is the complement of a triangle-free graph that needs five colours, so it holds a set of 2, and
/// no cover by cliques or linear programme shows that.
#[test]
fn loosely_joined_blocks_are_proven_by_the_block_bound() {
    let mut edges = vec![(0, 1)];
    for len in [2, 5, 11] {
        let copies = edges.iter().flat_map(|&(u, v)| [(u, v + len), (v, u + len)]).collect();
        edges = [edges, copies, (len..2 * len).map(|copy| (copy, 2 * len)).collect()].concat();
    }
    let conflict = |u: usize, v: usize| {
        if u / 23 == v / 23 {
            !edges.contains(&(u % 23, v % 23))
        } else {
            let hash = ((u * 1000 + v) as u64).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
            (u % 23).max(v % 23) >= 2 && hash.is_multiple_of(50)
        }
    };
    let pairs = (0..23 * 20).flat_map(|v| (0..v).map(move |u| (u, v)));
    let graph: String =
        pairs.filter(|&(u, v)| conflict(u, v)).map(|(u, v)| format!("{u} {v}\n")).collect();
    let answer =
        run_line("solve - --json --problem independent-set --time-limit 60", &graph).json();
    assert_eq!(answer["size"], 40);
    assert_eq!(answer["status"], "optimal");
}

/// The covering problem of the lines of a ternary space of four dimensions. No bound comes near its optimum, and
/// only orbital branching proves it.
#[test]
fn a_graph_with_few_orbits_gets_orbital_branching() {
    let third_on_line = |a: usize, b: usize| -> usize {
        [1, 3, 9, 27].iter().map(|place| (6 - a / place % 3 - b / place % 3) % 3 * place).sum()
    };
    let pairs = (0..81).flat_map(|a| (a + 1..81).map(move |b| [a, b, third_on_line(a, b)]));
    let mut edges = String::new();
    for (line, points) in pairs.filter(|[_, b, c]| b < c).enumerate() {
        for (place, point) in points.into_iter().enumerate() {
            let [vertex, next] = [place, (place + 1) % 3].map(|place| 81 + 3 * line + place);
            edges += &format!("{vertex} {next}\n{vertex} {point}\n");
        }
    }
    let options = "--problem independent-set --target 1104 --time-limit 600 --json";
    assert_eq!(
        run_line(&format!("solve - {options}"), &edges).json()["status"],
        "target-impossible"
    );
}
