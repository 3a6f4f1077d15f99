//! Work donation.
//!
//! Workers take the root's branches in order. After that, whenever the idle workers outnumber the
//! waiting jobs, the first busy worker to notice queues the unstarted branches of its highest node,
//! however deep that is.

use super::queue::OrderedQueue;
use super::scheduler::{Job, Scheduler};
use crate::Weight;
use crate::engine::Fork;

#[derive(Debug)]
pub struct Donation {
    queue: OrderedQueue,
    is_idle: Vec<bool>,
    idle_count: usize,
}

impl Donation {
    pub fn new(workers: usize) -> Self {
        Self { queue: OrderedQueue::default(), is_idle: vec![false; workers], idle_count: 0 }
    }
}

impl Scheduler for Donation {
    fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job> {
        let job = self.queue.pop(floor);
        let was_idle = std::mem::replace(&mut self.is_idle[worker], job.is_none());
        self.idle_count = self.idle_count + usize::from(job.is_none()) - usize::from(was_idle);
        job
    }

    fn accept(&mut self, _: usize, fork: Fork) {
        self.queue.push(fork);
    }

    fn note_nearest(&mut self, _: usize, _: u32) {}

    fn wanted_distance(&self) -> u32 {
        if self.queue.len() < self.idle_count { u32::MAX } else { 1 }
    }

    fn waiting(&self) -> usize {
        self.queue.len()
    }

    fn jobs(&self) -> Box<dyn Iterator<Item = &Job> + '_> {
        Box::new(self.queue.jobs())
    }
}
