use maxclique_testkit::TestGraph;
use serde_json::json;

use crate::run_line;

const LOOPED: &str = "p edge 5 4\ne 1 2\ne 1 3\ne 2 2\ne 5 5\n";

#[test]
fn dropping_loops_gets_a_warning_where_they_could_matter() {
    for (options, is_warned) in [
        ("clique", false),
        ("independent-set", true),
        ("vertex-cover", true),
        ("vertex-cover --loops ignore", false),
    ] {
        let finished = run_line(&format!("solve - --problem {options}"), LOOPED);
        assert_eq!(finished.stderr.contains("--loops conflict"), is_warned, "{options}");
    }
}

#[test]
fn a_conflicting_loop_agrees_with_brute_force() {
    for seed in 0..24_usize {
        let (len, graph) = (9, TestGraph::random(9, [0.05, 0.3, 0.8][seed % 3], seed as u64));
        let looped: Vec<usize> =
            (0..len).filter(|vertex| (seed * 37 + 5) >> vertex & 1 == 1).collect();
        let edges: Vec<_> =
            graph.edges().chain(looped.iter().map(|&vertex| (vertex, vertex))).collect();
        let weight = |vertex: usize| {
            [1.0, (vertex * seed % 5) as f64 - 1.0, vertex as f64 / 4.0 - 0.5][seed / 8]
        };
        let weights = (0..len)
            .filter(|_| seed >= 8)
            .map(|vertex| format!("n {} {}\n", vertex + 1, weight(vertex)));
        let text = format!("p edge {len}\n")
            + &weights
                .chain(edges.iter().map(|(u, v)| format!("e {} {}\n", u + 1, v + 1)))
                .collect::<String>();

        let sum =
            |set: usize| (0..len).filter(|vertex| set >> vertex & 1 == 1).map(weight).sum::<f64>();
        let sums: Vec<f64> = (0..1 << len)
            .filter(|set| edges.iter().all(|(u, v)| set >> u & set >> v & 1 == 0))
            .map(sum)
            .collect();
        let best = sums.iter().copied().fold(0.0, f64::max);
        for (problem, value) in
            [("independent-set", best), ("vertex-cover", sum((1 << len) - 1) - best)]
        {
            let answer = run_line(
                &format!("solve - --json --count --loops conflict --problem {problem}"),
                &text,
            )
            .json();
            let found = answer.get("weight").unwrap_or(&answer["size"]).as_f64();
            assert_eq!(
                (found, answer["bound"].as_f64()),
                (Some(value), Some(value)),
                "{problem} of {text}"
            );
            assert_eq!(
                answer["count"],
                json!(sums.iter().filter(|&&sum| sum == best).count()),
                "{text}"
            );
            let stopped = run_line(
                &format!("solve - --json --loops conflict --problem {problem} --target {value}"),
                &text,
            );
            assert_eq!(stopped.json()["status"], "target-reached", "{problem} of {text}");
        }
    }
}

#[test]
fn a_check_and_a_checkpoint_know_of_loops() {
    let folder = tempfile::tempdir().unwrap();
    let [graph, saved] =
        ["graph.clq", "saved"].map(|name| folder.path().join(name).display().to_string());
    std::fs::write(&graph, LOOPED).unwrap();
    let verify = |cover| {
        run_line(&format!("verify {graph} - --problem vertex-cover --loops conflict"), cover)
    };
    assert!(
        verify("1 2").stderr.contains("misses the loop at 5")
            && verify("1 2 5").stdout.contains("needs every one")
    );
    let solve = |loops| {
        run_line(
            &format!(
                "solve {graph} --json --problem vertex-cover --checkpoint {saved} --loops {loops}"
            ),
            "",
        )
    };
    assert_eq!(
        (solve("conflict").json()["size"].clone(), solve("conflict").json()["size"].clone()),
        (json!(3), json!(3))
    );
    assert!(solve("ignore").stderr.contains("another --loops"));
}
