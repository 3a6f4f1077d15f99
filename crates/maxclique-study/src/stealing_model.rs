//! A seeded model of rayon's work stealing, which cannot itself run in virtual time.
//!
//! A worker runs a node's first branch and leaves the rest on its own deque, whose newest job it
//! takes next. With none left, it tries one random victim a tick, and takes that one's oldest job.

use std::collections::VecDeque;

use maxclique::internals::{Fork, Job, Scheduler, WorkSummary};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

pub struct StealingModel {
    deques: Vec<VecDeque<Job>>,
    waiting: usize,
    depth: u32,
    random: ChaCha8Rng,
}

impl StealingModel {
    pub fn new(workers: usize, depth: u32, seed: u64) -> Self {
        let random = ChaCha8Rng::seed_from_u64(seed);
        Self { deques: vec![VecDeque::new(); workers], waiting: 0, depth, random }
    }

    fn steal(&mut self) -> Option<Job> {
        let victim = self.random.random_range(0..self.deques.len() as u32);
        self.deques[victim as usize].pop_front()
    }
}

impl Scheduler for StealingModel {
    fn next_job(&mut self, worker: usize, floor: u64) -> Option<Job> {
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

    fn wanted_distance(&self) -> u32 {
        self.depth
    }

    fn waiting(&self) -> usize {
        self.waiting
    }

    fn open_work(&self) -> Vec<Fork> {
        self.deques.iter().flatten().map(Job::rest).collect()
    }

    fn summary(&self, floor: u64) -> WorkSummary {
        let jobs = self.deques.iter().flatten();
        jobs.map(|job| job.summary(floor)).fold(WorkSummary::NOTHING, WorkSummary::merge)
    }
}
