//! What every way of splitting has in common.

use std::sync::Arc;

use super::{donation, fixed, resplit};
use crate::engine::{Fork, Outlook, Searcher};
use crate::{Algorithm, Options, Split, Weight};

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
