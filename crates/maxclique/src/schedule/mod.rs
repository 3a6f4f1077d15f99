//! Schedulers decide which subproblem a worker gets next. They know nothing of colourings.

pub mod cluster;
mod incumbent;
#[cfg(all(test, loom))]
mod model_check;
pub mod policies;
#[cfg(test)]
pub mod probe;
mod reporter;
mod run;
mod sequential;
mod shared;
mod spawn;
mod state;
#[cfg(all(test, not(loom)))]
mod tests;
mod threads;
mod work_stealing;
mod worker;

use std::time::Duration;

use crate::{Options, Split};
pub use cluster::{Cluster, Remote, Task};
pub use incumbent::Incumbent;
use policies::{scheduler, split_depth};
pub(crate) use reporter::Heartbeat;
use reporter::Reporter;
pub use run::{Counts, Outcome, Run, Snapshot, SnapshotStore};
use spawn::cores;
#[cfg(feature = "internals")]
pub use state::Report;

/// Starting threads costs about this much, so a search gets this long to finish without them.
const SOLO_TIME: Duration = Duration::from_micros(200);

/// Beyond this, threads only take memory and time to start.
const MAX_THREADS: usize = 4096;

/// What a long search may have. Neither works with [`Split::Stealing`].
#[derive(Clone, Copy, Default)]
pub struct Hooks<'a> {
    pub store: Option<&'a dyn SnapshotStore>,
    pub remote: Option<Remote<'a>>,
}

/// How many threads of this process a long search has.
pub fn thread_count(options: &Options) -> usize {
    let asked = if options.threads == 0 { cores() } else { options.threads };
    asked.min(MAX_THREADS)
}

/// Searches the whole tree, or until `run` says to stop.
pub fn search_with(run: Run<'_>, options: &Options, hooks: Hooks<'_>) -> Outcome {
    search_after(
        hooks.remote.map_or(SOLO_TIME, |remote| remote.cluster.solo_time),
        run,
        options,
        hooks,
    )
}

/// Like [`search_with`], with the caller's thread working alone for `solo_time`.
pub fn search_after(
    solo_time: Duration,
    run: Run<'_>,
    options: &Options,
    Hooks { store, remote }: Hooks<'_>,
) -> Outcome {
    let reporter = &mut Reporter::new(run, options, store);
    let mut searcher = run.engine.searcher();
    searcher.start(&run.engine.root());

    if !solo_time.is_zero() {
        let until = run.stop.elapsed() + solo_time;
        let outcome = sequential::search(run, searcher.as_mut(), reporter, until);
        if outcome.open_bound == 0 || run.should_stop() {
            return outcome;
        }
    }
    let threads = thread_count(options);
    let workers = threads + remote.map_or(0, |remote| remote.cluster.remote_threads());
    if workers == 1 {
        return sequential::search(run, searcher.as_mut(), reporter, Duration::MAX);
    }
    // Stealing makes a job of every branch within its depth, wanted or not.
    let is_binary = run.engine.has_binary_tree() && options.split != Split::Stealing;
    let depth = split_depth(options, remote.is_some() || is_binary);
    match scheduler(options.split, workers, depth) {
        Some(scheduler) => threads::search(run, scheduler, threads, remote, searcher, reporter),
        None => work_stealing::search(run, depth, threads, searcher, reporter),
    }
}
