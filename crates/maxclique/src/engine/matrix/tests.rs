use std::sync::atomic::AtomicU64;

use maxclique_testkit::{TestGraph, best_cliques, clique_number, graphs, heaviest_clique, seeded};
use proptest::prelude::*;

use super::configurations::{CONFIGURATIONS, configured};
use crate::bitset::Portable;
use crate::engine::goal::Goal;
use crate::engine::traits::{Engine, Pause};
use crate::graph::{Submatrix, Weights};
use crate::local_search::MatrixSearch;
use crate::local_search::phased::PhasedSearch;
use crate::testing::{build, engine, has_enough_edges, never_stop};
use crate::{Algorithm, Weight};

/// Searches from `floor`, and returns where it ends. Now and then it splits work off, and checks
/// that the open work's bound still covers `omega`.
fn search(
    engine: &dyn Engine,
    graph: &TestGraph,
    floor: Weight,
    omega: Weight,
    seed: u64,
) -> Weight {
    let (mut random, mut floor) = (fastrand::Rng::with_seed(seed), floor);
    let (mut searcher, mut open) = (engine.searcher(), vec![engine.root()]);
    while let Some(subproblem) = open.pop() {
        searcher.start(&subproblem);
        loop {
            match searcher.advance(&AtomicU64::new(floor), random.u64(1..20)) {
                Pause::Exhausted => break,
                Pause::Found => {
                    let clique: Vec<usize> =
                        searcher.clique().iter().map(|&v| v as usize).collect();
                    assert!(clique.len() < 2 || graph.is_clique(&clique));
                    floor = floor.max(engine.value_of(searcher.clique()));
                }
                Pause::BudgetSpent => {}
            }
            if let Some(fork) = (random.u8(..8) == 0).then(|| searcher.split()).flatten() {
                open.extend((0..fork.bounds.len()).rev().map(|index| engine.child(&fork, index)));
            }
            let waiting = open.iter().map(|subproblem| subproblem.bound);
            assert!(waiting.fold(searcher.summary(floor).bound.max(floor), Ord::max) >= omega);
        }
    }
    floor
}

fn assert_every_configuration_finds(
    graph: &TestGraph,
    weights: Weights<'_>,
    optimum: Weight,
    seed: u64,
) {
    let built = build(graph);
    for (techniques, floor) in
        CONFIGURATIONS.into_iter().flat_map(|each| [(each, 0), (each, optimum - 1)])
    {
        let engine = configured(built.adjacency(), weights, techniques, Goal::above(floor), seed);
        assert_eq!(
            search(engine.as_ref(), graph, floor, optimum, seed),
            optimum,
            "from {floor} with {techniques:?}"
        );
    }
}

fn listed(engine: &dyn Engine, floor: Weight) -> Vec<Vec<usize>> {
    let (mut searcher, mut cliques) = (engine.searcher(), Vec::new());
    searcher.start(&engine.root());
    loop {
        match searcher.advance(&AtomicU64::new(floor), 7) {
            Pause::Found => {
                cliques.push(searcher.clique().iter().map(|&v| v as usize).collect::<Vec<_>>())
            }
            Pause::BudgetSpent => {}
            Pause::Exhausted => break,
        }
    }
    cliques.iter_mut().for_each(|clique| clique.sort_unstable());
    cliques.sort_unstable();
    cliques
}

fn by_the_papers_engine(graph: &TestGraph) -> Weight {
    search(engine(&build(graph), Algorithm::Paper).as_ref(), graph, 0, 0, 0)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn each_weighted_technique_agrees_with_brute_force(graph in graphs(2..=34), bits in prop_oneof![0..3u32, 3..50u32], period in 1..35usize, seed: u64) {
        // Weights that repeat leave some of a graph's symmetry.
        let mut random = fastrand::Rng::with_seed(seed);
        let mut weights = (0..period).map(|_| random.u64(1..=1 << bits)).collect::<Vec<_>>().repeat(34);
        weights.truncate(graph.vertex_count());
        if has_enough_edges(&graph) {
            let best = heaviest_clique(&graph, &weights.iter().map(|&weight| weight as i64).collect::<Vec<_>>());
            assert_every_configuration_finds(&graph, Weights::Given(&weights), best as Weight, seed);
        }
    }

    #[test]
    fn each_technique_keeps_every_tie_when_listing(graph in graphs(2..=30), seed: u64) {
        if has_enough_edges(&graph) {
            let (built, (omega, expected)) = (build(&graph), best_cliques(&graph, &vec![1; graph.vertex_count()]));
            let goal = Goal { is_listing: true, ..Goal::above(omega as Weight - 1) };
            for techniques in CONFIGURATIONS {
                let engine = configured(built.adjacency(), Weights::Unit, techniques, goal, seed);
                prop_assert_eq!(&listed(engine.as_ref(), goal.floor), &expected, "{:?}", techniques);
            }
        }
    }

    #[test]
    fn each_technique_agrees_with_brute_force(graph in graphs(2..=36), seed: u64) {
        if has_enough_edges(&graph) {
            assert_every_configuration_finds(&graph, Weights::Unit, clique_number(&graph) as Weight, seed);
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn each_technique_agrees_with_the_papers_engine(graph in graphs(37..=84), seed: u64) {
        if has_enough_edges(&graph) {
            assert_every_configuration_finds(&graph, Weights::Unit, by_the_papers_engine(&graph), seed);
        }
    }

    #[test]
    fn phased_search_finds_a_heaviest_clique_of_a_small_graph(graph in graphs(2..=24), most in 1..40u64, seed: u64) {
        prop_assume!(has_enough_edges(&graph));
        let (built, mut random) = (build(&graph), fastrand::Rng::with_seed(seed));
        let order = built.adjacency().vertices().collect();
        let mut matrix = Submatrix::of_graph(Portable, built.adjacency(), order, &never_stop())?.unwrap();
        matrix.weights = (0..graph.vertex_count()).map(|_| random.u64(1..=most)).collect();
        let weights: Vec<i64> = matrix.weights.iter().map(|&weight| weight as i64).collect();
        let mut search = PhasedSearch::new(Portable, &matrix, seed);
        search.run(Portable, 1_000_000);
        let clique: Vec<usize> = search.best().iter().map(|&vertex| vertex as usize).collect();
        prop_assert!(graph.is_clique(&clique));
        prop_assert_eq!(clique.iter().map(|&vertex| weights[vertex]).sum::<i64>(), heaviest_clique(&graph, &weights));
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_technique_holds_at_every_width(size in 85..700usize, scale in 0.5..1.0, seed: u64) {
        let graph = TestGraph::random(size, scale * 7.0 / (size as f64).sqrt(), seed);
        assert_every_configuration_finds(&graph, Weights::Unit, by_the_papers_engine(&graph), seed);
    }
}
