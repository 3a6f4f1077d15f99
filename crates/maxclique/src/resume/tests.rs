//! No work is lost or repeated, wherever a search is stopped or copied, and whoever takes it up.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use maxclique_testkit::{TestGraph, best_cliques, graphs, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use super::engine::Resumed;
use super::record::{OpenWork, SavedSearch};
use crate::engine::matrix::configurations::{CONFIGURATIONS, configured};
use crate::engine::{Engine, Goal};
use crate::graph::Weights;
use crate::schedule::stepping::{stepped, stepper};
use crate::schedule::{self, Incumbent, ParallelSearch, Snapshot};
use crate::testing::{build, has_enough_edges, never_stop};
use crate::{Options, Split, Vertex, Weight};

/// Runs for `steps` steps of one node, and returns every snapshot, with the work left as the last.
fn searches(engine: &dyn Engine, goal: Goal, options: &Options, steps: u64) -> Vec<SavedSearch> {
    let (stop, incumbent, taken) = (&never_stop(), &Incumbent::seeking(goal), AtomicU64::new(0));
    let hook = || {
        std::thread::yield_now();
        if taken.fetch_add(1, Ordering::Relaxed) >= steps {
            stop.halt();
        }
    };
    let stepper = stepper(hook);
    let shared = stepped(engine, incumbent, stop, &stepper);
    shared.offer(engine.first_clique());
    let (tree, mut snapshots) = (ParallelSearch::new(shared, options, 0), Vec::new());
    let mut take_snapshot = || {
        let Some(Snapshot { open, listed }) = tree.snapshot() else { return };
        let floor = incumbent.floor();
        let open = OpenWork::of_forks(open, floor, 1);
        let bound = open.iter().map(|work| work.bound).fold(floor, Weight::max);
        snapshots.push(SavedSearch {
            best: incumbent.clique().0,
            floor,
            bound,
            open: Some(open),
            listed,
        });
    };
    schedule::finish(&tree, Duration::ZERO, None, &mut take_snapshot);
    take_snapshot();
    snapshots
}

/// By the format's definition, and with nothing of the engines.
fn holds(open: &OpenWork, clique: &[usize], value: Weight) -> bool {
    let is_member = |vertex: &Vertex| clique.contains(&(*vertex as usize));
    let last = open.candidates.iter().rposition(is_member);
    open.chosen.iter().all(is_member)
        && open.chosen.len() + open.candidates.iter().filter(|&vertex| is_member(vertex)).count()
            == clique.len()
        && (open.floor + 1..=open.bound).contains(&value)
        && (open.branches.is_empty()
            || open.branches.iter().any(|&(at, bound)| last == Some(at as usize) && bound >= value))
}

fn check(
    graph: &TestGraph,
    given: Option<Vec<Weight>>,
    is_listing: bool,
    options: &Options,
    seed: u64,
) {
    let (built, mut random) = (build(graph), fastrand::Rng::with_seed(seed));
    let (adjacency, weights) =
        (built.adjacency(), given.as_deref().map_or(Weights::Unit, Weights::Given));
    let (optimum, optima) = best_cliques(
        graph,
        &adjacency.vertices().map(|v| weights.of(v) as i64).collect::<Vec<_>>(),
    );
    let optimum = optimum as Weight;
    let goal = Goal { is_listing, ..Goal::above(if is_listing { optimum - 1 } else { 0 }) };
    let mut any_engine = |goal| {
        configured(
            adjacency,
            weights,
            CONFIGURATIONS[random.usize(..CONFIGURATIONS.len())],
            goal,
            random.u64(..),
        )
    };
    let assert_whole = |search: &SavedSearch| {
        let is_open = |clique: &&Vec<usize>| {
            search.open.iter().flatten().any(|open| holds(open, clique, optimum))
        };
        let open = optima.iter().filter(is_open).count();
        let is_whole = if is_listing {
            search.listed as usize + open == optima.len()
        } else {
            weights.sum(&search.best) == optimum || open > 0
        };
        assert!(is_whole && search.bound >= optimum - u64::from(is_listing), "{search:?}");
    };

    let engine = any_engine(goal);
    for steps in (0..20).chain((20..).step_by(17)).take(40) {
        let first = searches(engine.as_ref(), goal, options, steps);
        first.iter().for_each(assert_whole);
        let saved = &first[first.len() - 1];
        let goal = Goal { floor: saved.floor, ..goal };
        let other = any_engine(goal);
        let input = crate::engine::Input::Compatibility(adjacency);
        let resumed = Resumed::wrap(other, input, saved.open.as_deref(), 1);
        let mut rest = searches(resumed.as_ref(), goal, options, u64::MAX);
        for search in &mut rest {
            search.listed += saved.listed;
            search.best = [&search.best, &saved.best]
                .into_iter()
                .max_by_key(|best| weights.sum(best))
                .unwrap()
                .clone();
        }
        rest.iter().step_by(5).chain(rest.last()).for_each(assert_whole);
        assert_eq!(rest[rest.len() - 1].open, Some(Vec::new()));
        if saved.open == Some(Vec::new()) {
            break;
        }
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn every_snapshot_and_every_stop_keeps_all_the_work(
        graph in graphs(4..=28), weight_range in select(&[None, None, Some(1..=2_u64), Some(1..=50)][..]), is_listing: bool,
        threads in 1..5usize, split in select(Split::ALL), seed: u64,
    ) {
        if has_enough_edges(&graph) {
            let mut random = fastrand::Rng::with_seed(seed);
            let weights = weight_range.map(|range| (0..graph.vertex_count()).map(|_| random.u64(range.clone())).collect());
            check(&graph, weights, is_listing, &Options::new().threads(threads).split(split), seed);
        }
    }
}
