use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use maxclique::{CancelToken, Options, Split, Status, solve};
use maxclique_testkit::TestGraph;

use crate::{ALGORITHMS, build};

/// Far too hard to finish, so every run of it ends early.
fn hard_graph() -> TestGraph {
    TestGraph::random(1000, 0.9, 1)
}

#[test]
fn a_time_limit_gives_a_clique_and_a_larger_bound() {
    let graph = hard_graph();
    for (algorithm, threads, milliseconds) in
        ALGORITHMS.into_iter().flat_map(|a| [(a, 1, 0), (a, 1, 20), (a, 4, 20), (a, 64, 20)])
    {
        let limit = Duration::from_millis(milliseconds);
        let options = Options::new().algorithm(algorithm).threads(threads).time_limit(limit);
        let solution = solve(&build(&graph), &options).unwrap();
        assert_eq!(solution.status, Status::TimeLimit);
        assert!(solution.vertices.len() > 30 && graph.is_clique(&solution.vertices));
        assert!(solution.bound > solution.vertices.len() as u64);
    }
}

#[test]
fn another_thread_can_watch_progress_and_cancel() {
    let teams = [(1, Split::Resplit), (3, Split::Resplit), (3, Split::Stealing)];
    for (algorithm, (threads, split)) in ALGORITHMS.into_iter().flat_map(|a| teams.map(|t| (a, t)))
    {
        let token = CancelToken::new();
        let (sender, receiver) = mpsc::channel();
        let options = Options::new()
            .algorithm(algorithm)
            .threads(threads)
            .split(split)
            .cancel_token(token.clone())
            .on_progress(move |progress| drop(sender.send(progress.clone())));
        let search = thread::spawn(move || solve(&build(&hard_graph()), &options).unwrap());

        let reports: Vec<_> = receiver.iter().take(3).collect();
        token.cancel();
        let solution = search.join().unwrap();

        assert_eq!(solution.status, Status::Interrupted);
        assert!(
            reports
                .is_sorted_by(|a, b| a.best <= b.best && a.bound >= b.bound && a.nodes <= b.nodes)
        );
        let last = &reports[2];
        assert!(last.best <= solution.vertices.len() as u64 && solution.bound <= last.bound);
        assert!(last.branches_done < last.branches);
    }
}

#[test]
fn the_bound_falls_and_a_stopped_run_has_an_estimate() {
    for threads in [1, 3] {
        let token = CancelToken::new();
        let (sender, receiver) = mpsc::channel();
        let options = Options::new()
            .threads(threads)
            .time_limit(Duration::from_secs(300))
            .cancel_token(token.clone())
            .on_progress(move |progress| drop(sender.send(progress.clone())));
        let graph = build(&TestGraph::random(500, 0.9, 1));
        let search = thread::spawn(move || solve(&graph, &options).unwrap());

        // The engine's colouring of this graph has over 140 classes.
        let report =
            receiver.iter().find(|report| report.bound < 135 && report.estimated_seconds.is_some());
        token.cancel();
        let solution = search.join().unwrap();

        assert!(solution.bound <= report.unwrap().bound);
        assert!(
            solution.estimated_seconds.unwrap() > 100.0 * solution.statistics.elapsed.as_secs_f64()
        );
    }
}

#[test]
fn a_panic_in_the_observer_reaches_the_caller() {
    for split in [Split::Resplit, Split::Stealing] {
        let options = Options::new().threads(4).split(split).on_progress(|_| panic!("observer"));
        let panic = catch_unwind(AssertUnwindSafe(|| solve(&build(&hard_graph()), &options)));
        assert_eq!(panic.unwrap_err().downcast_ref(), Some(&"observer"));
    }
}
