//! No work is lost or repeated, wherever a search is stopped or copied, and whoever takes it up.

use std::cell::RefCell;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use maxclique_testkit::{TestGraph, best_cliques, graphs, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use super::record::{Open, Stage};
use crate::engine::set_ups::{SET_UPS, set_up};
use crate::engine::{Engine, Listing, Resumed, Sought};
use crate::graph::Weights;
use crate::schedule::probe::Probe;
use crate::schedule::{self, Extras, Incumbent, Keeper, Run, Snapshot};
use crate::testing::{build, endless_watch, has_enough_edges};
use crate::{Options, Split, Vertex, Weight};

/// Keeps every snapshot that it can get.
struct Album<'a> {
    incumbent: &'a Incumbent,
    stages: RefCell<Vec<Stage>>,
}

impl Keeper for Album<'_> {
    fn is_due(&self) -> bool {
        true
    }

    fn keep(&self, Snapshot { open, listed }: Snapshot) {
        let floor = self.incumbent.floor();
        self.stages.borrow_mut().push(Stage::new(self.incumbent.clique().0, floor, open, listed));
    }
}

/// Runs for `steps` steps of one node, and returns every snapshot, with the work left as the last.
fn stages(engine: &dyn Engine, sought: Sought, options: &Options, steps: u64) -> Vec<Stage> {
    let (watch, incumbent, taken) =
        (&endless_watch(), &Incumbent::seeking(sought), AtomicU64::new(0));
    let hook = || {
        std::thread::yield_now();
        if taken.fetch_add(1, Ordering::Relaxed) >= steps {
            watch.halt();
        }
    };
    let listing = Listing { engine, visitor: None };
    let probe = Probe { engine: if sought.is_listing { &listing } else { engine }, hook: &hook };
    let (run, album) =
        (Run { engine: &probe, incumbent, watch }, Album { incumbent, stages: RefCell::default() });
    run.offer(engine.first_clique());
    let outcome = schedule::search_after(
        Duration::ZERO,
        run,
        options,
        Extras { keeper: Some(&album), remote: None },
    );
    album.keep(Snapshot { open: outcome.open, listed: outcome.tally.listed });
    album.stages.into_inner()
}

/// By the format's definition, and with nothing of the engines.
fn holds(open: &Open, clique: &[usize], value: Weight) -> bool {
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
    let sought = Sought { is_listing, ..Sought::above(if is_listing { optimum - 1 } else { 0 }) };
    let mut any_engine = |sought| {
        set_up(adjacency, weights, SET_UPS[random.usize(..SET_UPS.len())], sought, random.u64(..))
    };
    let assert_whole = |stage: &Stage| {
        let is_open = |clique: &&Vec<usize>| {
            stage.open.iter().flatten().any(|open| holds(open, clique, optimum))
        };
        let open = optima.iter().filter(is_open).count();
        let is_whole = if is_listing {
            stage.listed as usize + open == optima.len()
        } else {
            weights.sum(&stage.best) == optimum || open > 0
        };
        assert!(is_whole && stage.bound >= optimum - u64::from(is_listing), "{stage:?}");
    };

    let engine = any_engine(sought);
    for steps in (0..20).chain((20..).step_by(17)).take(40) {
        let first = stages(engine.as_ref(), sought, options, steps);
        first.iter().for_each(assert_whole);
        let saved = &first[first.len() - 1];
        let sought = Sought { floor: saved.floor, ..sought };
        let other = any_engine(sought);
        let resumed = Resumed::new(other.as_ref(), adjacency, saved.forks().unwrap());
        let mut rest = stages(&resumed, sought, options, u64::MAX);
        for stage in &mut rest {
            stage.listed += saved.listed;
            stage.best = [&stage.best, &saved.best]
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
        threads in 1..5usize, split in select(&Split::ALL[..5]), seed: u64,
    ) {
        if has_enough_edges(&graph) {
            let mut random = fastrand::Rng::with_seed(seed);
            let weights = weight_range.map(|range| (0..graph.vertex_count()).map(|_| random.u64(range.clone())).collect());
            check(&graph, weights, is_listing, &Options::new().threads(threads).split(split), seed);
        }
    }
}
