//! What every way of splitting has in common.

use std::sync::Arc;

use crate::Weight;
use crate::engine::{Fork, Searcher, WorkSummary};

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

    /// The first waiting job of each fork. Its later siblings are waiting too.
    fn jobs(&self) -> Box<dyn Iterator<Item = &Job> + '_>;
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

    /// The summary of this branch and its later siblings.
    pub fn summary(&self, floor: Weight) -> WorkSummary {
        self.fork.summary(self.index, floor)
    }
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
