//! Splitting at a fixed distance from the root.
//!
//! A worker that takes a node nearer to the root than that expands it, and queues its branches. The
//! queue always hands out the leftmost branch, so jobs come in the sequential order and a node is
//! expanded only when nothing to its left is waiting. That bounds the queue by workers x vertices
//! for each level, where listing every job first would take vertices ^ distance.

use super::queue::OrderedQueue;
use super::scheduler::{Job, Scheduler};
use crate::Weight;
use crate::engine::{Fork, WorkSummary};

#[derive(Debug)]
pub struct FixedDistance {
    queue: OrderedQueue,
    distance: u32,
}

impl FixedDistance {
    pub fn new(distance: u32) -> Self {
        Self { queue: OrderedQueue::default(), distance }
    }
}

impl Scheduler for FixedDistance {
    fn next_job(&mut self, _: usize, floor: Weight) -> Option<Job> {
        self.queue.pop(floor)
    }

    fn accept(&mut self, _: usize, fork: Fork) {
        self.queue.push(fork);
    }

    fn note_nearest(&mut self, _: usize, _: u32) {}

    fn wanted_distance(&self) -> u32 {
        self.distance
    }

    fn waiting(&self) -> usize {
        self.queue.len()
    }

    fn open_work(&self) -> Vec<Fork> {
        self.queue.open_work()
    }

    fn summary(&self, floor: Weight) -> WorkSummary {
        self.queue.summary(floor)
    }
}
