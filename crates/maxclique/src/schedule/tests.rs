use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread;
use std::time::Duration;

use maxclique_testkit::{TestGraph, clique_number, graphs, paper_tree, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use super::incumbent::Incumbent;
use super::stepping::{stepped, stepper};
use super::{Outcome, ParallelSearch, SharedSearch, finish};
use crate::stop::StopCondition;
use crate::testing::{build, engine, never_stop};
use crate::{Algorithm, CancelToken, Options, Split, Weight};

/// Runs on threads from the first node, which `search_alone` would not do for so small a tree.
fn search_at_once(search: SharedSearch<'_>, split: Split, workers: usize, depth: u32) -> Outcome {
    let options = Options::new().split(split).threads(workers).split_depth(depth);
    finish(&ParallelSearch::new(search, &options, 0), Duration::ZERO, None, &mut || {})
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn threads_explore_exactly_the_sequential_proof(
        graph in graphs(20..=70), workers in 2..9usize, depth in 1..8u32, split in select(Split::ALL),
    ) {
        let omega = paper_tree(&graph, 0).best;
        prop_assume!(omega > 1);
        let built = build(&graph);
        let engine = engine(&built, Algorithm::Paper);
        let stepper = stepper(thread::yield_now);
        let (incumbent, stop) = (Incumbent::with_floor(omega as Weight), never_stop());
        let search = stepped(engine.as_ref(), &incumbent, &stop, &stepper);
        let outcome = search_at_once(search, split, workers, depth);
        prop_assert_eq!((outcome.counts.nodes, outcome.open_bound), (paper_tree(&graph, omega).nodes, 0));
    }

    #[test]
    fn a_search_stopped_at_any_step_reports_a_valid_bound(
        graph in graphs(2..=32), workers in 1..5usize, split in select(Split::ALL),
    ) {
        let (built, omega) = (build(&graph), clique_number(&graph) as Weight);
        prop_assume!(omega > 1);
        for algorithm in [Algorithm::Paper, Algorithm::Auto] {
            let engine = engine(&built, algorithm);
            for last_step in 0.. {
                let (token, steps) = (CancelToken::new(), AtomicU64::new(0));
                let hook = || {
                    thread::yield_now();
                    if steps.fetch_add(1, Ordering::Relaxed) == last_step {
                        token.cancel();
                    }
                };
                let stepper = stepper(hook);
                let stop = StopCondition::start(&Options::new().cancel_token(token.clone()));
                let incumbent = Incumbent::new(None);
                let search = stepped(engine.as_ref(), &incumbent, &stop, &stepper);
                let outcome = search_at_once(search, split, workers, 3);
                prop_assert!(outcome.open_bound.max(incumbent.best()) >= omega);
                if !token.is_cancelled() {
                    prop_assert_eq!(incumbent.best(), omega);
                    break;
                }
            }
        }
    }
}

#[test]
fn a_panic_in_a_helper_reaches_the_caller() {
    let graph = build(&TestGraph::random(1000, 0.9, 1));
    let engine = engine(&graph, Algorithm::Paper);
    let caller = thread::current().id();
    let hook = || assert!(thread::current().id() == caller, "helper");
    let stepper = stepper(hook);
    for &split in Split::ALL {
        let (incumbent, stop) = (&Incumbent::new(None), &never_stop());
        let search = stepped(engine.as_ref(), incumbent, stop, &stepper);
        let panic = catch_unwind(AssertUnwindSafe(|| search_at_once(search, split, 4, 3)));
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"helper"));
    }
}
