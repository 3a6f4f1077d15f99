use std::collections::BTreeMap;

use super::scheduler::Job;
use crate::Weight;
use crate::engine::Fork;

/// Waiting branches, handed out in the order that the sequential search would reach them.
#[derive(Debug, Default)]
pub struct OrderedQueue {
    /// Each fork's next job, by its location. Work that a worker gives back may share one with
    /// other work, so the keys also count the forks.
    forks: BTreeMap<(Vec<u32>, u64), Job>,
    pushed: u64,
    len: usize,
}

impl OrderedQueue {
    pub fn push(&mut self, fork: Fork) {
        self.len += fork.bounds.len();
        self.pushed += 1;
        self.forks.insert((fork.location(), self.pushed), Job::first_of(fork));
    }

    /// The first job that could beat `floor`. Those before it are dropped.
    pub fn pop(&mut self, floor: Weight) -> Option<Job> {
        loop {
            let ((mut location, number), job) = self.forks.pop_first()?;
            if !job.is_promising(floor) {
                self.len -= job.fork.bounds.len() - job.index;
                continue;
            }
            self.len -= 1;
            if let Some(sibling) = job.next_sibling() {
                *location.last_mut()? += 1;
                self.forks.insert((location, number), sibling);
            }
            return Some(job);
        }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    pub fn jobs(&self) -> impl Iterator<Item = &Job> {
        self.forks.values()
    }
}
