use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::AtomicU64;

use maxclique_testkit::{TestGraph, graphs, maximal_cliques, seeded};
use proptest::prelude::*;

use super::*;
use crate::engine::Pause;
use crate::testing::{never_stop, rows_of};

/// It gives up branches at random moments, and searches them later.
fn list_with_splits(engine: &MaximalEngine<'_>, seed: u64) {
    let (mut searcher, mut random) = (engine.searcher(), fastrand::Rng::with_seed(seed));
    let mut waiting = vec![engine.root()];
    while let Some(subproblem) = waiting.pop() {
        searcher.start(&subproblem);
        while searcher.advance(&AtomicU64::new(0), random.u64(1..4)) != Pause::Exhausted {
            if random.u8(..8) == 0
                && let Some(fork) = searcher.split()
            {
                waiting.extend((0..fork.choices.len()).map(|index| engine.child(&fork, index)));
            }
        }
    }
}

fn check_every_layout(graph: &TestGraph, min_size: usize, seed: u64) {
    let mut expected = maximal_cliques(graph);
    let largest = expected.iter().map(Vec::len).max().unwrap_or(0);
    let min_size = 1 + min_size % (largest + 1);
    expected.retain(|clique| clique.len() >= min_size);
    let (stop, compatible) = (&never_stop(), Adjacency::Sparse(rows_of(graph)));
    let conflicts = compatible.complement(stop).unwrap().unwrap();
    let names: Vec<Vertex> = compatible.vertices().collect();
    let set_ups = Detected::all()
        .flat_map(|backend| {
            [Layout::Whole, Layout::Neighbourhoods].map(|layout| (backend, layout, &compatible))
        })
        .chain([(crate::testing::backend(), Layout::ConflictLists, &conflicts)]);
    for (backend, layout, adjacency) in set_ups {
        let found = Mutex::new(Vec::new());
        let keep = |batch: &Batch| {
            found.lock().unwrap().extend(batch.sets().map(<[usize]>::to_vec));
            ControlFlow::Continue(())
        };
        let outputs = [Output::new(&[], Some(&keep), stop), Output::new(&[], None, stop)];
        for output in &outputs {
            let request = Request { adjacency, layout, names: &names, min_size, output };
            list_with_splits(&MaximalEngine::new(request, backend, stop).unwrap().unwrap(), seed);
        }
        assert!(outputs[0].counts().eq(outputs[1].counts()), "{layout:?}");
        assert_eq!(outputs[1].counts().map(|(_, count)| count).sum::<u64>(), expected.len() as u64);
        let mut found = found.lock().unwrap();
        found.sort();
        assert_eq!(*found, expected, "{layout:?}, {backend:?}, from {min_size}");
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn every_layout_lists_each_maximal_clique_once(graph in graphs(1..=40), min_size: usize, is_bounded: bool, seed: u64) {
        check_every_layout(&graph, if is_bounded { min_size } else { 0 }, seed);
    }
}

#[test]
fn wide_neighbourhoods_and_many_excluded_vertices_are_listed_once() {
    for (len, density) in [(70, 0.6), (140, 0.35), (300, 0.15), (600, 0.04)] {
        let random = TestGraph::random(len, density, 1);
        let with_hubs =
            TestGraph::from_fn(len, |u, v| u < 2 && v % 7 != u || random.has_edge(u, v));
        for min_size in [0, 3, 5] {
            check_every_layout(&with_hubs, min_size, 1);
        }
    }
    // Its vertices have over 64 earlier neighbours.
    let near_clique = TestGraph::from_fn(150, |u, v| !(v == u + 1 && u % 13 < 2 && u < 110));
    check_every_layout(&near_clique, 0, 1);
}
