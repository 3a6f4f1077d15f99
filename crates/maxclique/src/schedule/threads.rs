//! Runs a team on operating-system threads.

use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};

use super::cluster::{Relay, Remote};
use super::team::Team;
use super::{Outcome, Reporter, Run, Scheduler};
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
    let team = &Team::new(
        run,
        scheduler,
        threads + elsewhere,
        leader.as_ref(),
        reporter.manners(threads > cores()),
    );
    let threads = thread::scope(|scope| {
        let relay =
            remote.and_then(|remote| spawn(scope, move || Relay::new(team, remote, threads).run()));
        let helpers: Vec<_> = (1..threads)
            .take_while(|_| !run.should_stop())
            .map_while(|worker| {
                spawn(scope, move || team.work(worker, run.engine.searcher().as_mut(), None))
            })
            .collect();
        team.work(0, leader.as_mut(), Some(reporter));
        let threads = helpers.len() + 1 + elsewhere;
        for helper in helpers.into_iter().chain(relay) {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        threads
    });
    team.outcome(threads)
}

/// If the system refuses a thread, the others do its share.
pub fn spawn<'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, ()>> {
    thread::Builder::new().name("maxclique".into()).spawn_scoped(scope, work).ok()
}

/// How many cores this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}
