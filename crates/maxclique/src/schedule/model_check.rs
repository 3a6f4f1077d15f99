//! Runs the real lock, scheduler and engine under loom, which tries every interleaving up to a few
//! preemptions and fails on a deadlock. `docs/testing.md` has the command.

use std::sync::atomic::{AtomicU64, Ordering};

use loom::sync::Arc;
use maxclique_testkit::{TestGraph, paper_tree};

use super::incumbent::Incumbent;
use super::parallel_search::ParallelSearch;
use super::shared_search::SharedSearch;
use super::stepping::{stepped, stepper};
use crate::stop::StopCondition;
use crate::testing::{build, engine};
use crate::{Algorithm, CancelToken, Options, Split, Weight};

/// Five-cycles, fully joined. Each adds 2 to the clique number and 3 to the colour bound.
fn cycles(count: usize) -> TestGraph {
    TestGraph::from_fn(5 * count, |u, v| u / 5 != v / 5 || matches!(v - u, 1 | 4))
}

/// Loom's threads are not scoped, so what they borrow has to live for ever.
fn leak<T>(value: T) -> &'static T {
    Box::leak(Box::new(value))
}

/// Calls `check` with the open bound, the nodes and the best value at the end of each interleaving.
fn explore(
    graph: &TestGraph,
    split: Split,
    workers: usize,
    preemptions: usize,
    floor: Weight,
    last_step: u64,
    check: impl Fn(Weight, u64, Weight) + Send + Sync + 'static,
) {
    let engine = leak(engine(leak(build(graph)), Algorithm::Paper)).as_ref();
    let mut model = loom::model::Builder::new();
    model.preemption_bound = Some(preemptions);
    model.max_branches = 100_000;
    model.check(move || {
        let (token, steps) = (CancelToken::new(), AtomicU64::new(0));
        let stop = leak(StopCondition::start(&Options::new().cancel_token(token.clone())));
        let hook = move || {
            if steps.fetch_add(1, Ordering::Relaxed) == last_step {
                token.cancel();
            }
        };
        let incumbent = leak(Incumbent::with_floor(floor));
        let search = stepped(engine, incumbent, stop, leak(stepper(hook)));

        let options = leak(Options::new().split(split).threads(workers).split_depth(3));
        let tree = Arc::new(ParallelSearch::new(search, options, 0));
        tree.share();
        // A thread that finds no job leaves, so that there are few interleavings.
        let work = |tree: &ParallelSearch<'_>| {
            while tree.take_turn(|_| true).is_some() && !tree.is_over() {}
        };
        let threads: Vec<_> = (0..workers)
            .map(|_| {
                let tree = Arc::clone(&tree);
                loom::thread::Builder::new().stack_size(1 << 15).spawn(move || work(&tree)).unwrap()
            })
            .collect();
        threads.into_iter().for_each(|thread| thread.join().unwrap());
        let (summary, counts) = tree.survey();
        check(summary.bound, counts.nodes, incumbent.best());
    });
}

#[test]
fn stealing_loses_and_repeats_nothing_and_always_ends() {
    let cases = [
        (Split::Resplit, 3, 2, 3),
        (Split::Resplit, 2, 3, 2),
        (Split::Resplit, 3, 3, 1),
        (Split::Distance2, 2, 2, 2),
        (Split::Donation, 2, 2, 2),
    ];
    for (split, count, workers, preemptions) in cases {
        let (graph, omega) = (cycles(count), 2 * count);
        let expected = paper_tree(&graph, omega).nodes;
        let check = move |open_bound, nodes, _| assert_eq!((open_bound, nodes), (0, expected));
        explore(&graph, split, workers, preemptions, omega as Weight, u64::MAX, check);
    }
}

#[test]
fn a_stop_ends_every_worker_with_a_valid_bound() {
    for last_step in 0..10 {
        explore(&cycles(3), Split::Resplit, 2, 2, 0, last_step, |open_bound, _, best| {
            assert!(open_bound.max(best) >= 6)
        });
    }
}
