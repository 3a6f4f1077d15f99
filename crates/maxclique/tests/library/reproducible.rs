use std::time::Duration;

use maxclique::{Graph, Options, Problem, solve};
use maxclique_testkit::{Family, TestGraph};

use crate::{back_ends, build};

fn check(graph: &Graph, options: &Options) {
    let usual = solve(graph, options).unwrap();
    let options = options.clone().reproducible(true);
    let first = solve(graph, &options.clone().threads(1)).unwrap();
    assert_eq!(first.status, usual.status);
    for (simd, threads) in back_ends().flat_map(|simd| [(simd, 2), (simd, 7)]) {
        let options =
            options.clone().simd(simd).threads(threads).time_limit(Duration::from_secs(3600));
        assert_eq!(
            solve(graph, &options).unwrap().vertices,
            first.vertices,
            "{simd}, {threads} threads"
        );
    }
}

#[test]
fn threads_and_back_ends_do_not_change_the_vertices() {
    for (family, seed) in Family::ALL.into_iter().flat_map(|family| [(family, 1), (family, 2)]) {
        let graph = build(&family.graph(110, seed));
        let weighted = graph.clone().with_weights((0..110).map(|vertex| 1 + vertex % 3)).unwrap();
        for problem in [Problem::Clique, Problem::VertexCover] {
            check(&graph, &Options::new().problem(problem));
            check(&weighted, &Options::new().problem(problem));
        }
    }
}

#[test]
fn a_target_gives_the_same_vertices_whether_or_not_it_is_met() {
    let graph = build(&TestGraph::random(250, 0.6, 1));
    let optimum = solve(&graph, &Options::new()).unwrap().vertices.len();
    for target in [0, optimum - 1, optimum, optimum + 1] {
        check(&graph, &Options::new().target(target));
    }
}
