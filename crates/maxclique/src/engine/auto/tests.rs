//! Each technique by itself, with no local search to hide an unsound bound.

use std::sync::atomic::AtomicU64;

use maxclique_testkit::{TestGraph, clique_number, graphs, seeded};
use proptest::prelude::*;

use super::climbing::ClimbingSearch;
use super::weighting::WeightingSearch;
use super::{Auto, Techniques};
use crate::bitset::{Detected, Portable, with_backend};
use crate::engine::layer::Layer;
use crate::engine::{Engine, Pause, Sought};
use crate::testing::{build, endless_watch, engine};
use crate::{Algorithm, Weight};

const NONE: Techniques = Techniques {
    local_search: false,
    propagation: false,
    sieve: false,
    domination: false,
    partition: false,
    tight: false,
    blocks: false,
    symmetry: false,
    is_sparse: false,
    is_forced: true,
};

const TOGETHER: Techniques = Techniques { local_search: false, ..Techniques::ALL };

const SET_UPS: [Techniques; 12] = [
    NONE,
    Techniques { propagation: true, ..NONE },
    Techniques { sieve: true, ..NONE },
    Techniques { domination: true, ..NONE },
    Techniques { partition: true, ..NONE },
    Techniques { tight: true, ..NONE },
    Techniques { blocks: true, ..NONE },
    Techniques { symmetry: true, ..NONE },
    Techniques { is_forced: true, ..TOGETHER },
    Techniques { is_sparse: true, ..NONE },
    Techniques { is_sparse: true, ..TOGETHER },
    TOGETHER,
];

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
                    floor = floor.max(clique.len() as Weight);
                }
                Pause::BudgetSpent => {}
            }
            if let Some(fork) = (random.u8(..8) == 0).then(|| searcher.split()).flatten() {
                open.extend((0..fork.bounds.len()).rev().map(|index| engine.child(&fork, index)));
            }
            let waiting = open.iter().map(|subproblem| subproblem.bound);
            assert!(waiting.fold(searcher.outlook(floor).bound.max(floor), Ord::max) >= omega);
        }
    }
    floor
}

/// Such a graph is stored whole, so the engine's vertices are the graph's.
fn has_enough_edges(graph: &TestGraph) -> bool {
    2 * graph.edges().count() >= graph.vertex_count()
}

fn assert_every_set_up_finds(graph: &TestGraph, omega: Weight, seed: u64) {
    let (built, back_ends) = (build(graph), Detected::all().collect::<Vec<_>>());
    let detected = back_ends[seed as usize % back_ends.len()];
    for (techniques, floor) in SET_UPS.into_iter().flat_map(|each| [(each, 0), (each, omega - 1)]) {
        let found = with_backend!(detected, |backend| {
            let sought = Sought { floor, enough: Weight::MAX };
            let engine =
                Auto::new(backend, built.adjacency(), techniques, sought, &endless_watch());
            search(&engine.unwrap().unwrap(), graph, floor, omega, seed)
        });
        assert_eq!(found, omega, "from {floor} with {techniques:?} on {detected:?}");
    }
}

fn by_the_papers_engine(graph: &TestGraph) -> Weight {
    search(engine(&build(graph), Algorithm::Paper).as_ref(), graph, 0, 0, 0)
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn each_technique_agrees_with_brute_force(graph in graphs(2..=36), seed: u64) {
        if has_enough_edges(&graph) {
            assert_every_set_up_finds(&graph, clique_number(&graph) as Weight, seed);
        }
    }
}

proptest! {
    #![proptest_config(seeded(250))]

    #[test]
    fn each_technique_agrees_with_the_papers_engine(graph in graphs(37..=84), seed: u64) {
        if has_enough_edges(&graph) {
            assert_every_set_up_finds(&graph, by_the_papers_engine(&graph), seed);
        }
    }

    #[test]
    fn both_local_searches_find_a_largest_clique_of_a_small_graph(graph in graphs(2..=24), seed: u64) {
        prop_assume!(has_enough_edges(&graph));
        let built = build(&graph);
        let order = built.adjacency().vertices().collect();
        let layer = Layer::of_graph(Portable, built.adjacency(), order, &endless_watch())?.unwrap();
        let mut climbing = ClimbingSearch::new(Portable, &layer, seed);
        let mut weighting = WeightingSearch::new(&layer, seed);
        climbing.run(Portable, 300_000, usize::MAX);
        weighting.run(Portable, 1_000_000);
        for best in [climbing.best, weighting.best] {
            let clique: Vec<usize> = best.iter().map(|&vertex| vertex as usize).collect();
            prop_assert!(graph.is_clique(&clique));
            prop_assert_eq!(clique.len(), clique_number(&graph));
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn each_technique_holds_at_every_width(size in 85..700usize, scale in 0.5..1.0, seed: u64) {
        let graph = TestGraph::random(size, scale * 7.0 / (size as f64).sqrt(), seed);
        assert_every_set_up_finds(&graph, by_the_papers_engine(&graph), seed);
    }
}
