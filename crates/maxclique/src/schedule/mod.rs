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
mod sequential;
mod stealing;
mod team;
#[cfg(all(test, not(loom)))]
mod tests;
mod threads;
mod worker;

use std::iter::Sum;
use std::sync::Arc;
use std::time::Duration;

#[cfg(feature = "internals")]
pub use board::Report;
pub use cluster::{Cluster, Remote, Task};
pub use incumbent::Incumbent;

use crate::engine::{Engine, Fork, Outlook, Pause, Searcher};
use crate::watch::Watch;
use crate::{Algorithm, Options, Split, Vertex, Weight};
pub(crate) use reporter::Heartbeat;
use reporter::Reporter;

/// Starting threads costs about this much, so a search gets this long to finish without them.
const SOLO_TIME: Duration = Duration::from_micros(200);

/// Beyond this, threads only take memory and time to start.
const MAX_THREADS: usize = 4096;

/// The paper found no gain from resplitting any deeper on 64 cores.
const PAPER_SPLIT_DEPTH: u32 = 3;

/// The fast engine leaves some nodes only a branch or two, so its tree widens more slowly.
const AUTO_SPLIT_DEPTH: u32 = 12;

/// A way of sharing out work: a state machine with no threads or clock of its own.
///
/// Worker 0 starts with the root. A busy worker gives up its unstarted branches, nearest the root
/// first, for as long as they are within [`Scheduler::wanted_distance`].
pub trait Scheduler: Send {
    /// A job for `worker`, which has none. Without one it is idle until it asks again.
    fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job>;

    /// Takes branches that `worker` has given up.
    fn accept(&mut self, worker: usize, fork: Fork);

    /// Learns that `worker` has no unstarted branches nearer to the root than `distance`.
    fn note_nearest(&mut self, _worker: usize, _distance: u32) {}

    /// Busy workers are to give up their unstarted branches at this distance or less.
    fn wanted_distance(&self) -> u32;

    /// How many jobs are waiting.
    fn waiting(&self) -> usize;

    /// A copy of the waiting jobs.
    fn open_work(&self) -> Vec<Fork>;

    /// A summary of the waiting jobs.
    fn outlook(&self, floor: Weight) -> Outlook;
}

/// One branch of a fork.
#[derive(Debug, Clone)]
pub struct Job {
    pub fork: Arc<Fork>,
    pub index: usize,
}

impl Job {
    pub fn first_of(fork: Fork) -> Self {
        Self { fork: Arc::new(fork), index: 0 }
    }

    /// Whether the branch could beat `floor`. If not, neither can its later siblings.
    pub fn is_promising(&self, floor: Weight) -> bool {
        self.fork.bounds[self.index] > floor
    }

    pub fn next_sibling(&self) -> Option<Self> {
        let index = self.index + 1;
        (index < self.fork.bounds.len()).then(|| Self { index, ..self.clone() })
    }

    /// This branch and its later siblings.
    pub fn rest(&self) -> Fork {
        self.fork.rest(self.index)
    }

    /// The outlook of this branch and its later siblings.
    pub fn outlook(&self, floor: Weight) -> Outlook {
        self.fork.outlook(self.index, floor)
    }
}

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

/// What a long search may have. Neither works with [`Split::Stealing`].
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

pub fn split_depth(options: &Options, is_cluster: bool) -> u32 {
    options.split_depth.unwrap_or(match options.algorithm {
        // No fixed depth has enough branches for a cluster of any size.
        _ if is_cluster => u32::MAX,
        Algorithm::Auto => AUTO_SPLIT_DEPTH,
        Algorithm::Paper => PAPER_SPLIT_DEPTH,
    })
}

/// `None` for [`Split::Stealing`], whose scheduler is inside rayon.
pub fn scheduler(split: Split, workers: usize, depth: u32) -> Option<Box<dyn Scheduler>> {
    Some(match split {
        Split::Resplit => Box::new(resplit::Resplit::new(workers, depth)),
        Split::Distance1 => Box::new(fixed::FixedDistance::new(1)),
        Split::Distance2 => Box::new(fixed::FixedDistance::new(2)),
        Split::Distance3 => Box::new(fixed::FixedDistance::new(3)),
        Split::Donation => Box::new(donation::Donation::new(workers)),
        Split::Stealing => return None,
    })
}

/// Moves the branches that `scheduler` wants out of `searcher`. Returns the distance of the nearest
/// that are left, as told to the scheduler.
pub fn hand_over(
    scheduler: &mut dyn Scheduler,
    worker: usize,
    searcher: &mut dyn Searcher,
    mut inspect: impl FnMut(&Fork),
) -> u32 {
    loop {
        let nearest = searcher.nearest_branches().unwrap_or(u32::MAX);
        scheduler.note_nearest(worker, nearest);
        match (nearest <= scheduler.wanted_distance()).then(|| searcher.split()).flatten() {
            Some(fork) => {
                inspect(&fork);
                scheduler.accept(worker, fork);
            }
            None => return nearest,
        }
    }
}
