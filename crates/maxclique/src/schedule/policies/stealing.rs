//! Randomised work stealing, as in the paper's runs with Cilk Plus.
//!
//! A worker runs a node's first branch and leaves the rest on its own deque, whose newest job it
//! takes next. With none left, it tries one random victim, and takes that one's oldest job.

use std::collections::VecDeque;

use super::scheduler::{Job, Scheduler};
use crate::Weight;
use crate::engine::Fork;

pub struct Stealing<F> {
    deques: Vec<VecDeque<Job>>,
    waiting: usize,
    depth: u32,
    choose_victim: F,
}

impl<F: FnMut() -> usize> Stealing<F> {
    /// `choose_victim` gives one of the workers at random.
    pub fn new(workers: usize, depth: u32, choose_victim: F) -> Self {
        Self { deques: vec![VecDeque::new(); workers], waiting: 0, depth, choose_victim }
    }

    fn steal(&mut self) -> Option<Job> {
        self.deques[(self.choose_victim)()].pop_front()
    }
}

impl<F: FnMut() -> usize + Send> Scheduler for Stealing<F> {
    fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job> {
        loop {
            let job = self.deques[worker].pop_back().or_else(|| self.steal())?;
            if job.is_promising(floor) {
                self.deques[worker].extend(job.next_sibling());
                self.waiting -= 1;
                return Some(job);
            }
            self.waiting -= job.fork.bounds.len() - job.index;
        }
    }

    fn accept(&mut self, worker: usize, fork: Fork) {
        self.waiting += fork.bounds.len();
        self.deques[worker].push_back(Job::first_of(fork));
    }

    fn note_nearest(&mut self, _: usize, _: u32) {}

    fn wanted_distance(&self) -> u32 {
        self.depth
    }

    fn waiting(&self) -> usize {
        self.waiting
    }

    fn jobs(&self) -> Box<dyn Iterator<Item = &Job> + '_> {
        Box::new(self.deques.iter().flatten())
    }
}
