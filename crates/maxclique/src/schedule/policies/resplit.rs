//! The paper's resplitting, and splitting at a fixed distance from the root.
//!
//! Workers take the root's branches in order, so that they start in different parts of the tree and
//! one of them soon finds a good clique. When the queue is empty and a worker is idle, every busy
//! worker's unstarted branches at distance 2 are queued in order; the next time, those at distance
//! 3. Each round adds at most one node's branches for each worker, so the queue never holds more
//! than workers x vertices.
//!
//! At a fixed distance there is only one round. A worker that takes a node nearer to the root than
//! that expands it, and queues its branches. The queue always hands out the leftmost branch, so a
//! node is expanded only when nothing to its left is waiting. That bounds the queue by workers x
//! vertices for each level, where listing every job first would take vertices ^ distance.

use super::queue::OrderedQueue;
use super::scheduler::{Job, Scheduler};
use crate::Weight;
use crate::engine::Fork;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Worker {
    /// It has not asked for a job yet.
    Starting,
    Idle,
    /// It has no unstarted branches nearer to the root than this.
    Busy(u32),
}

#[derive(Debug)]
pub struct Resplit {
    queue: OrderedQueue,
    workers: Vec<Worker>,
    distance: u32,
    max_distance: u32,
}

impl Resplit {
    pub fn new(workers: usize, max_distance: u32) -> Self {
        let mut workers = vec![Worker::Starting; workers];
        workers[0] = Worker::Busy(1);
        Self { queue: OrderedQueue::default(), workers, distance: 1, max_distance }
    }

    pub fn at_distance(workers: usize, distance: u32) -> Self {
        Self { distance, ..Self::new(workers, distance) }
    }

    /// Starts the next round if a worker is starving. While some worker has yet to answer the last
    /// round, its branches are still the nearest, and the distance stays.
    fn deepen_if_starving(&mut self) {
        if self.queue.len() > 0
            || self.distance >= self.max_distance
            || !self.workers.contains(&Worker::Idle)
        {
            return;
        }
        let nearest = self.workers.iter().filter_map(|worker| match worker {
            Worker::Busy(nearest) => Some(*nearest),
            _ => None,
        });
        if let Some(nearest) = nearest.min().filter(|&nearest| nearest < u32::MAX) {
            self.distance = nearest.clamp(self.distance, self.max_distance);
        }
    }
}

impl Scheduler for Resplit {
    fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job> {
        let job = self.queue.pop(floor);
        self.workers[worker] =
            job.as_ref().map_or(Worker::Idle, |job| Worker::Busy(job.fork.distance() + 1));
        self.deepen_if_starving();
        job
    }

    fn accept(&mut self, _: usize, fork: Fork) {
        self.queue.push(fork);
    }

    fn note_nearest(&mut self, worker: usize, distance: u32) {
        self.workers[worker] = Worker::Busy(distance);
        self.deepen_if_starving();
    }

    fn wanted_distance(&self) -> u32 {
        self.distance
    }

    fn waiting(&self) -> usize {
        self.queue.len()
    }

    fn jobs(&self) -> Box<dyn Iterator<Item = &Job> + '_> {
        Box::new(self.queue.jobs())
    }
}
