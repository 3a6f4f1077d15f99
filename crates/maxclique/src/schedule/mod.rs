//! Schedulers decide which subproblem a worker gets next. They know nothing of colourings.

mod board;
pub mod cluster;
mod donation;
mod fixed;
mod incumbent;
#[cfg(all(test, loom))]
mod model_check;
#[cfg(test)]
pub mod probe;
mod queue;
mod reporter;
mod resplit;
mod scheduler;
mod sequential;
mod stealing;
mod team;
#[cfg(all(test, not(loom)))]
mod tests;
mod threads;
mod worker;

use std::iter::Sum;
use std::time::Duration;

#[cfg(feature = "internals")]
pub use board::Report;
pub use cluster::{Cluster, Remote, Task};
pub use incumbent::Incumbent;
#[cfg(feature = "internals")]
pub use scheduler::hand_over;
pub use scheduler::{Job, Scheduler, scheduler, split_depth};

use crate::engine::{Engine, Fork, Pause, Searcher};
use crate::watch::Watch;
use crate::{Options, Vertex, Weight};
pub(crate) use reporter::Heartbeat;
use reporter::Reporter;

/// Starting threads costs about this much, so a search gets this long to finish without them.
const SOLO_TIME: Duration = Duration::from_micros(200);

/// Beyond this, threads only take memory and time to start.
const MAX_THREADS: usize = 4096;

/// What every worker of one search shares.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub engine: &'a dyn Engine,
    pub incumbent: &'a Incumbent,
    pub watch: &'a Watch,
}

impl Run<'_> {
    /// Runs up to `budget` nodes and passes on any clique found. Returns whether work may remain.
    fn advance(&self, searcher: &mut dyn Searcher, budget: u64) -> bool {
        let pause = searcher.advance(self.incumbent.shared_floor(), budget);
        if pause == Pause::Found {
            self.offer(searcher.clique());
        }
        pause != Pause::Exhausted
    }

    pub fn offer(&self, clique: &[Vertex]) {
        self.incumbent.offer(clique, self.engine.value_of(clique));
    }

    fn should_stop(&self) -> bool {
        self.incumbent.meets_target() || self.watch.has_stopped()
    }
}

/// What one worker, or all of them, have done.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Tally {
    pub nodes: u64,
    pub listed: u64,
}

impl Tally {
    fn of(searcher: &dyn Searcher) -> Self {
        Self { nodes: searcher.nodes(), listed: searcher.listed() }
    }
}

impl Sum for Tally {
    fn sum<I: Iterator<Item = Self>>(tallies: I) -> Self {
        tallies.fold(Self::default(), |a, b| Self {
            nodes: a.nodes + b.nodes,
            listed: a.listed + b.listed,
        })
    }
}

/// All the open work of a running search, and how many cliques it has listed outside that.
#[derive(Debug)]
pub struct Snapshot {
    pub open: Vec<Fork>,
    pub listed: u64,
}

/// Is given snapshots, on the thread that started the search.
pub trait Keeper {
    /// Whether it wants one. It does until it has had it.
    fn is_due(&self) -> bool;

    fn keep(&self, snapshot: Snapshot);
}

/// How a search ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// A bound on the work left undone; 0 if there is none.
    pub open_bound: Weight,
    /// That work, if the search had a keeper.
    pub open: Vec<Fork>,
    pub tally: Tally,
    pub threads: usize,
}

/// What a long search may have. Neither works with [`Split::Stealing`](crate::Split::Stealing).
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    pub keeper: Option<&'a dyn Keeper>,
    pub remote: Option<Remote<'a>>,
}

/// Searches the whole tree, or until `run` says to stop.
pub fn search_with(run: Run<'_>, options: &Options, extras: Extras<'_>) -> Outcome {
    search_after(
        extras.remote.map_or(SOLO_TIME, |remote| remote.cluster.solo_time),
        run,
        options,
        extras,
    )
}

/// Like [`search_with`], with the caller's thread working alone for `solo_time`.
pub fn search_after(
    solo_time: Duration,
    run: Run<'_>,
    options: &Options,
    Extras { keeper, remote }: Extras<'_>,
) -> Outcome {
    let reporter = &mut Reporter::new(run, options.observer.as_ref(), keeper);
    let mut searcher = run.engine.searcher();
    searcher.start(&run.engine.root());

    if !solo_time.is_zero() {
        let until = run.watch.elapsed() + solo_time;
        let outcome = sequential::search(run, searcher.as_mut(), reporter, until);
        if outcome.open_bound == 0 || run.should_stop() {
            return outcome;
        }
    }
    let threads = if options.threads == 0 { threads::cores() } else { options.threads };
    let threads = threads.min(MAX_THREADS);
    let workers = threads + remote.map_or(0, |remote| remote.cluster.remote_threads());
    if workers == 1 {
        return sequential::search(run, searcher.as_mut(), reporter, Duration::MAX);
    }
    let depth = split_depth(options, remote.is_some());
    match scheduler(options.split, workers, depth) {
        Some(scheduler) => threads::search(run, scheduler, threads, remote, searcher, reporter),
        None => stealing::search(run, depth, threads, searcher, reporter),
    }
}
