use std::thread;

use maxclique::{Algorithm, Graph, Options, Status, solve};
use maxclique_testkit::{TestGraph, clique_number, graphs, paper_tree, seeded};
use proptest::prelude::*;

use crate::{ALGORITHMS, back_ends, build, every_set_up};

fn assert_solves(graph: &TestGraph, omega: usize) {
    let built = build(graph);
    for options in every_set_up() {
        let solution = solve(&built, &options).unwrap();
        let outcome = (solution.status, solution.vertices.len(), solution.bound);
        assert_eq!(outcome, (Status::Optimal, omega, omega.into()), "{options:?} on {graph:?}");
        assert!(graph.is_clique(&solution.vertices) && solution.vertices.is_sorted());
    }
}

fn assert_follows_the_paper(graph: &TestGraph) {
    let (built, expected) = (build(graph), paper_tree(graph, 0));
    for simd in back_ends() {
        let options = Options::new().algorithm(Algorithm::Paper).simd(simd).threads(1);
        assert_eq!(solve(&built, &options).unwrap().statistics.nodes, expected.nodes, "{simd}");
    }
}

fn width_boundaries() -> impl Iterator<Item = usize> {
    [64, 128, 192, 256, 512, 1024].into_iter().flat_map(|width| [width - 1, width, width + 1])
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn every_set_up_agrees_with_brute_force(graph in graphs(0..=40)) {
        assert_solves(&graph, clique_number(&graph));
    }

    #[test]
    fn paper_algorithm_visits_the_nodes_of_the_pseudocode(graph in graphs(0..=80)) {
        assert_follows_the_paper(&graph);
    }

    #[test]
    fn target_is_reached_or_proven_impossible(graph in graphs(0..=36), slack in -3i64..=3) {
        let omega = clique_number(&graph) as u64;
        let target = omega.saturating_add_signed(slack);
        for algorithm in ALGORITHMS {
            let options = Options::new().algorithm(algorithm).target(target);
            let solution = solve(&build(&graph), &options).unwrap();
            prop_assert!(graph.is_clique(&solution.vertices) && solution.bound >= omega);
            if target <= omega {
                prop_assert_eq!(solution.status, Status::TargetReached);
                prop_assert!(solution.vertices.len() as u64 >= target);
            } else {
                prop_assert_eq!(solution.status, Status::TargetImpossible);
                prop_assert!(solution.bound < target);
            }
        }
    }
}

proptest! {
    #![proptest_config(seeded(3))]

    #[test]
    fn sizes_around_each_width_agree_with_brute_force(seed: u64, scale in 0.3..1.0) {
        for size in width_boundaries() {
            let graph = TestGraph::random(size, scale * 7.0 / (size as f64).sqrt(), seed);
            assert_solves(&graph, clique_number(&graph));
            assert_follows_the_paper(&graph);
        }
    }
}

#[test]
fn edgeless_and_complete_graphs_are_solved_at_every_width() {
    for size in width_boundaries().chain([0, 1, 2]) {
        assert_solves(&TestGraph::from_fn(size, |_, _| false), size.min(1));
        assert_solves(&TestGraph::from_fn(size, |_, _| true), size);
    }
}

#[test]
fn a_deep_clique_needs_no_stack() {
    let pairs = (0..5000).flat_map(|u| (0..u).map(move |v| (u, v)));
    let graph = Graph::from_edges(5000, pairs.filter(|(u, v)| u / 2 != v / 2)).unwrap();
    for algorithm in ALGORITHMS {
        let search = || solve(&graph, &Options::new().algorithm(algorithm).threads(2)).unwrap();
        let solution = thread::scope(|scope| {
            let small = thread::Builder::new().stack_size(128 << 10);
            small.spawn_scoped(scope, search).unwrap().join().unwrap()
        });
        assert_eq!((solution.status, solution.vertices.len()), (Status::Optimal, 2500));
    }
}

#[test]
fn many_callers_with_many_threads_do_not_disturb_each_other() {
    let graph = TestGraph::random(160, 0.7, 5);
    let (built, omega) = (&build(&graph), paper_tree(&graph, 0).best);
    thread::scope(|scope| {
        for (threads, algorithm) in
            [1, 3, 64, 200].into_iter().flat_map(|n| ALGORITHMS.map(|a| (n, a)))
        {
            scope.spawn(move || {
                let options = Options::new().algorithm(algorithm).threads(threads);
                assert_eq!(solve(built, &options).unwrap().vertices.len(), omega);
            });
        }
    });
}
