//! Two searches beside the real one, which make a run useful if it is stopped. One lowers the bound, and the
//! other estimates the time to a proof.
//!
//! Both work on snapshots of the open work, and every worker gives them a small share of its turns. Shares
//! are counted in work, so without a time limit a run on one thread stays repeatable.

mod estimate;
mod falling_bound;
#[cfg(all(test, not(loom)))]
mod tests;

use std::sync::atomic::AtomicU64;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crate::Options;
use crate::engine::{Engine, Fork, Intercepted, Interceptor, Pause, Searcher};
use crate::schedule::{self, Run};
use estimate::{Estimate, Sampler};
use falling_bound::{FallingBound, Refuter};

/// A search that ends within this much work has no side searches.
const FIRST_SNAPSHOT_WORK: u64 = 30_000_000;

/// There is a new snapshot each time that the work has grown by one part in this many.
const SNAPSHOT_GROWTH: u64 = 6;

/// The work of making a subproblem and of starting it.
const START_WORK: u64 = 3000;

/// A worker looks at the shared state after this much work.
const WORK_PER_VISIT: u64 = 250_000;

/// The work of each side search, for each unit of the real search.
#[derive(Clone, Copy, PartialEq)]
struct Shares {
    estimate: f64,
    bound: f64,
}

impl Shares {
    /// The estimate comes first, since it decides the later shares.
    const FIRST: Self = Self { estimate: 0.022, bound: 0.0 };
    const USUAL: Self = Self { estimate: 0.013, bound: 0.009 };
    /// The run will plainly be stopped by its time limit.
    const BEFORE_DEADLINE: Self = Self { estimate: 0.8, bound: 12.0 };
    /// No run will wait for the proof.
    const WITHOUT_PROOF: Self = Self { estimate: 0.02, bound: 0.5 };
}

/// A run will plainly be stopped when this part of its limit has passed, and the proof needs this many times what is left.
const PART_OF_LIMIT_FOR_PROOF: f64 = 0.3;
const OUT_OF_REACH: f64 = 2.0;

/// No run waits this many seconds.
const TOO_LONG_TO_WAIT: f64 = 365.0 * 24.0 * 3600.0;

/// The threads and the time that the real search has.
#[derive(Clone, Copy)]
pub struct Schedule<'a> {
    pub options: &'a Options,
    /// When it will be stopped for good.
    pub deadline: Option<Duration>,
    pub remote_threads: usize,
}

pub struct SideSearch<'a> {
    run: Run<'a>,
    schedule: Schedule<'a>,
    started: Duration,
    shared: Mutex<Shared>,
}

/// Work is counted for the threads of this process.
#[derive(Default)]
struct Shared {
    /// The latest snapshot, with the largest subproblems first.
    open: Arc<Vec<Fork>>,
    real_work: u64,
    side_work: u64,
    work_at_snapshot: u64,
    estimate: Estimate,
    bound: FallingBound,
}

impl<'a> SideSearch<'a> {
    pub fn new(run: Run<'a>, schedule: Schedule<'a>) -> Self {
        Self { run, schedule, started: run.stop.elapsed(), shared: Mutex::default() }
    }

    /// The run's engine, with searchers that take turns at the side searches.
    pub fn engine(&self) -> impl Engine {
        let new_interceptor = || Turns {
            side: self,
            counted_work: 0,
            estimate_credit: 0.0,
            bound_credit: 0.0,
            sampler: None,
            refuter: None,
        };
        Intercepted { engine: self.run.engine, new_interceptor }
    }

    pub fn wants_snapshot(&self) -> bool {
        let Shared { real_work, work_at_snapshot: last, .. } = *self.lock();
        real_work >= FIRST_SNAPSHOT_WORK.max(last + last / SNAPSHOT_GROWTH)
    }

    pub fn take_snapshot(&self, mut open: Vec<Fork>) {
        open.sort_by_key(|fork| std::cmp::Reverse(fork.parent.candidates.len()));
        let threads = schedule::thread_count(self.schedule.options);
        let own_part = threads as f64 / (threads + self.schedule.remote_threads) as f64;
        let shared = &mut *self.lock();
        shared.estimate.start_round(shared.real_work, own_part, self.run.incumbent.floor());
        (shared.open, shared.work_at_snapshot) = (Arc::new(open), shared.real_work);
    }

    /// A guess at what the clock would show at the end of the proof, if nothing stopped the search.
    pub fn estimated_seconds(&self) -> Option<f64> {
        let (shared, elapsed) = (self.lock(), self.run.stop.elapsed());
        let work = shared.real_work as f64 + shared.estimate.work_left(shared.real_work)?;
        let seconds = work * (1.0 + Shares::USUAL.estimate + Shares::USUAL.bound)
            / self.work_per_second(&shared);
        Some((self.started.as_secs_f64() + seconds).clamp(elapsed.as_secs_f64(), f64::MAX))
    }

    fn work_per_second(&self, shared: &Shared) -> f64 {
        let seconds = self.run.stop.elapsed().saturating_sub(self.started).as_secs_f64();
        (shared.real_work + shared.side_work) as f64 / seconds
    }

    /// The work that there is time for before the deadline.
    fn work_before_deadline(&self, shared: &Shared) -> Option<f64> {
        let time_left = self.schedule.deadline?.saturating_sub(self.run.stop.elapsed());
        Some(time_left.as_secs_f64() * self.work_per_second(shared))
    }

    fn shares(&self, shared: &Shared) -> Shares {
        let Some(work_left) = shared.estimate.work_left(shared.real_work) else {
            return Shares::FIRST;
        };
        let is_late = |limit: Duration| {
            self.run.stop.elapsed().as_secs_f64() > PART_OF_LIMIT_FOR_PROOF * limit.as_secs_f64()
        };
        let is_out_of_reach = |available: f64| work_left > OUT_OF_REACH * available;
        if self.schedule.deadline.is_some_and(is_late)
            && self.work_before_deadline(shared).is_some_and(is_out_of_reach)
        {
            Shares::BEFORE_DEADLINE
        } else if work_left > TOO_LONG_TO_WAIT * self.work_per_second(shared) {
            Shares::WITHOUT_PROOF
        } else {
            Shares::USUAL
        }
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        // After a panic the search only leaves.
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Shares one worker's turns among the three searches.
struct Turns<'a> {
    side: &'a SideSearch<'a>,
    /// How much of its real work the shared state knows of.
    counted_work: u64,
    /// The work that each side search is owed.
    estimate_credit: f64,
    bound_credit: f64,
    sampler: Option<Sampler<'a>>,
    refuter: Option<Refuter<'a>>,
}

impl Interceptor for Turns<'_> {
    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause {
        // A single node is asked for when other workers are waiting for its branches.
        if budget > 1 && (self.sample() || self.refute()) {
            return Pause::BudgetSpent;
        }
        let pause = searcher.advance(floor, budget);
        let work = searcher.work() - self.counted_work;
        if work >= WORK_PER_VISIT {
            self.counted_work += work;
            let mut shared = self.side.lock();
            shared.real_work += work;
            if !shared.open.is_empty() {
                let shares = self.side.shares(&shared);
                self.estimate_credit += shares.estimate * work as f64;
                self.bound_credit += shares.bound * work as f64;
            }
        }
        pause
    }
}

impl Turns<'_> {
    /// Returns whether it took a turn.
    fn sample(&mut self) -> bool {
        if self.estimate_credit <= 0.0 {
            return false;
        }
        let (side, run) = (self.side, self.side.run);
        let sampler = self.sampler.get_or_insert_with(|| Sampler::new(run));
        if sampler.is_idle() {
            let mut shared = side.lock();
            let ticket = shared.estimate.next_sample();
            sampler.start(Arc::clone(&shared.open), ticket);
        }
        let (work, sample) = sampler.advance();
        self.estimate_credit -= work as f64;
        let mut shared = side.lock();
        shared.side_work += work;
        sample.into_iter().for_each(|sample| shared.estimate.add(sample));
        true
    }

    /// Returns whether it took a turn.
    fn refute(&mut self) -> bool {
        if self.bound_credit <= 0.0 {
            return false;
        }
        let (side, run) = (self.side, self.side.run);
        let refuter = self.refuter.get_or_insert_with(|| Refuter::new(run));
        let target = {
            let shared = &mut *side.lock();
            let is_hurried = side.shares(shared) == Shares::BEFORE_DEADLINE;
            let available = side.work_before_deadline(shared).filter(|_| is_hurried);
            shared.bound.assign(refuter, &shared.open, available.unwrap_or(f64::INFINITY))
        };
        let Some(target) = target else {
            self.bound_credit = 0.0;
            return false;
        };
        let work = refuter.advance(target);
        self.bound_credit -= work as f64;
        let mut shared = side.lock();
        shared.side_work += work;
        shared.bound.record(refuter, work);
        true
    }
}
