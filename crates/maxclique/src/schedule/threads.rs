//! Runs the workers on operating-system threads.

use std::panic::resume_unwind;
use std::thread;

use super::cluster::{Relay, Remote};
use super::policies::Scheduler;
use super::reporter::Reporter;
use super::run::{Outcome, Run};
use super::shared::SharedScheduler;
use super::spawn::{cores, spawn};
use crate::engine::Searcher;

/// Finishes the work in `leader` on `threads` threads, of which the caller's is worker 0, and on those
/// of the other ranks if there are any.
pub fn search(
    run: Run<'_>,
    scheduler: Box<dyn Scheduler>,
    threads: usize,
    remote: Option<Remote<'_>>,
    mut leader: Box<dyn Searcher + '_>,
    reporter: &mut Reporter<'_>,
) -> Outcome {
    let elsewhere = remote.map_or(0, |remote| remote.cluster.remote_threads());
    let shared = &SharedScheduler::new(
        run,
        scheduler,
        threads + elsewhere,
        leader.as_ref(),
        reporter.config(threads > cores()),
    );
    let threads = thread::scope(|scope| {
        let relay = remote
            .and_then(|remote| spawn(scope, move || Relay::new(shared, remote, threads).run()));
        let helpers: Vec<_> = (1..threads)
            .take_while(|_| !run.should_stop())
            .map_while(|worker| {
                spawn(scope, move || shared.work(worker, run.engine.searcher().as_mut(), None))
            })
            .collect();
        shared.work(0, leader.as_mut(), Some(reporter));
        let threads = helpers.len() + 1 + elsewhere;
        for helper in helpers.into_iter().chain(relay) {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        threads
    });
    shared.outcome(threads)
}
