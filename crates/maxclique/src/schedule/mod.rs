//! Schedulers decide which subproblem a worker gets next. They know nothing of colourings.

mod incumbent;
#[cfg(all(test, loom))]
mod model_check;
#[cfg(test)]
mod probe;
mod queue;
mod reporter;
mod resplit;
mod sequential;
mod team;
#[cfg(all(test, not(loom)))]
mod tests;
mod threads;

use std::sync::Arc;
use std::time::Duration;

pub use incumbent::Incumbent;

use crate::engine::{Engine, Fork, Outlook, Pause, Searcher};
use crate::watch::Watch;
use crate::{Options, Weight};
use reporter::Reporter;

/// Starting threads costs about this much, so a search gets this long to finish without them.
const SOLO_TIME: Duration = Duration::from_micros(200);

/// Beyond this, threads only take memory and time to start.
const MAX_THREADS: usize = 4096;

/// The paper found no gain from resplitting any deeper on 64 cores.
const DEFAULT_SPLIT_DEPTH: u32 = 3;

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
    fn note_nearest(&mut self, worker: usize, distance: u32);

    /// Busy workers are to give up their unstarted branches at this distance or less.
    fn wanted_distance(&self) -> u32;

    /// How many jobs are waiting.
    fn waiting(&self) -> usize;

    /// A summary of the waiting jobs.
    fn outlook(&self, floor: Weight) -> Outlook;
}

/// One branch of a fork.
#[derive(Debug, Clone)]
pub struct Job {
    pub fork: Arc<Fork>,
    pub index: usize,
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
            self.incumbent.offer(searcher.clique());
        }
        pause != Pause::Exhausted
    }

    fn should_stop(&self) -> bool {
        self.incumbent.meets_target() || self.watch.has_stopped()
    }
}

/// How a search ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// A bound on the work left undone; 0 if there is none.
    pub open_bound: Weight,
    pub nodes: u64,
    pub threads: usize,
}

/// Searches the whole tree, or until `run` says to stop.
pub fn search(run: Run<'_>, options: &Options) -> Outcome {
    let mut reporter = Reporter::new(run, options.observer.as_ref());
    let mut searcher = run.engine.searcher();
    searcher.start(&run.engine.root());

    let solo_until = run.watch.elapsed() + SOLO_TIME;
    let mut outcome = sequential::search(run, searcher.as_mut(), &mut reporter, solo_until);
    if outcome.open_bound == 0 || run.should_stop() {
        return outcome;
    }
    let threads = match options.threads {
        0 => threads::cores(),
        threads => threads,
    }
    .min(MAX_THREADS);
    if threads == 1 {
        outcome = sequential::search(run, searcher.as_mut(), &mut reporter, Duration::MAX);
    } else {
        let depth = options.split_depth.unwrap_or(DEFAULT_SPLIT_DEPTH);
        let scheduler = Box::new(resplit::Resplit::new(threads, depth));
        outcome = threads::search(run, scheduler, threads, searcher, &mut reporter);
    }
    outcome
}

/// Moves the branches that `scheduler` wants out of `searcher`. Returns the distance of the nearest
/// that are left, as told to the scheduler.
pub fn hand_over(scheduler: &mut dyn Scheduler, worker: usize, searcher: &mut dyn Searcher) -> u32 {
    loop {
        let nearest = searcher.nearest_branches().unwrap_or(u32::MAX);
        scheduler.note_nearest(worker, nearest);
        match (nearest <= scheduler.wanted_distance()).then(|| searcher.split()).flatten() {
            Some(fork) => scheduler.accept(worker, fork),
            None => return nearest,
        }
    }
}
