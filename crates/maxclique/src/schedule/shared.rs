//! The lock through which the threads of one search share a [`SchedulerState`].
//!
//! A busy worker takes the lock only when something is wanted of it, which it learns from an atomic
//! at each poll. An idle worker sleeps.

#[cfg(all(test, loom))]
use loom::sync::{
    Condvar, Mutex, MutexGuard,
    atomic::{AtomicBool, AtomicU32},
};
use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;
#[cfg(not(all(test, loom)))]
use std::sync::{
    Condvar, Mutex, MutexGuard,
    atomic::{AtomicBool, AtomicU32},
};

use super::policies::Scheduler;
use super::reporter::Reporter;
use super::run::{Counts, Outcome, REPORT_INTERVAL, Run};
use super::state::SchedulerState;
use super::worker::{JobSource, Worker, WorkerConfig};
use crate::engine::{Searcher, Subproblem};

pub struct SharedScheduler<'a> {
    pub run: Run<'a>,
    pub config: WorkerConfig,
    state: Mutex<SchedulerState>,
    wake: Condvar,
    /// A copy of the scheduler's wanted distance.
    wanted_distance: AtomicU32,
    snapshot_number: AtomicU32,
    /// Set under the lock, so that no sleeper misses it.
    is_over: AtomicBool,
}

impl<'a> SharedScheduler<'a> {
    /// Worker 0 holds all the work, in `leader`.
    pub fn new(
        run: Run<'a>,
        scheduler: Box<dyn Scheduler>,
        workers: usize,
        leader: &dyn Searcher,
        config: WorkerConfig,
    ) -> Self {
        Self {
            run,
            config,
            wanted_distance: AtomicU32::new(scheduler.wanted_distance()),
            state: Mutex::new(SchedulerState::new(
                scheduler,
                workers,
                leader.summary(run.incumbent.floor()),
            )),
            wake: Condvar::new(),
            snapshot_number: AtomicU32::new(0),
            is_over: AtomicBool::new(false),
        }
    }

    /// Runs worker `number`. One worker has the reporter.
    pub fn work(
        &self,
        number: usize,
        searcher: &mut dyn Searcher,
        reporter: Option<&mut Reporter<'_>>,
    ) {
        let _guard = self.end_on_drop();
        let mut on_poll = reporter
            .filter(|reporter| reporter.is_needed())
            .map(|reporter| || self.report(reporter));
        let worker = Worker { source: self, run: self.run, number, config: self.config };
        worker.work(searcher, on_poll.as_mut().map(|on_poll| on_poll as _));
    }

    /// However a thread leaves, by a panic too, the others must not wait for it.
    pub fn end_on_drop(&self) -> impl Drop {
        EndOnDrop(self)
    }

    fn report(&self, reporter: &mut Reporter<'_>) {
        reporter.report_if_due(|| self.lock().survey(self.run.incumbent.floor()));
        reporter.snapshot_if_due(|| {
            let mut state = self.lock();
            if state.start_snapshot() {
                self.snapshot_number.fetch_add(1, Relaxed);
            }
            state.take_finished_snapshot()
        });
    }

    /// Changes the state on behalf of workers elsewhere.
    pub fn with_state<R>(&self, change: impl FnOnce(&mut SchedulerState) -> R) -> R {
        let mut state = self.lock();
        let result = change(&mut state);
        self.announce(&state);
        result
    }

    /// Publishes the scheduler's wish, and wakes a sleeper if there is a job, or nothing left to
    /// wait for. That one wakes the next in its turn.
    fn announce(&self, state: &SchedulerState) {
        let wanted = state.wanted_distance();
        if self.wanted_distance.load(Relaxed) != wanted {
            self.wanted_distance.store(wanted, Relaxed);
        }
        if state.has_job_for_idle_worker() || !state.is_anyone_busy() {
            self.wake.notify_one();
        }
    }

    /// Once every worker has left.
    pub fn outcome(&self, threads: usize) -> Outcome {
        let state = self.lock();
        let (summary, counts) = state.survey(self.run.incumbent.floor());
        let open = if self.config.is_recorded { state.work_left() } else { Vec::new() };
        Outcome { open_bound: summary.bound, open, counts, threads }
    }

    fn lock(&self) -> MutexGuard<'_, SchedulerState> {
        // After a panic the state is only used to leave.
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl JobSource for SharedScheduler<'_> {
    fn is_over(&self) -> bool {
        self.is_over.load(Relaxed)
    }

    fn wanted_distance(&self) -> u32 {
        self.wanted_distance.load(Relaxed)
    }

    fn snapshot_number(&self) -> u32 {
        self.snapshot_number.load(Relaxed)
    }

    fn check_in(&self, worker: usize, searcher: &mut dyn Searcher, shows_work: bool) -> u32 {
        self.with_state(|state| {
            state.update_from_searcher(worker, searcher, self.run.incumbent.floor(), shows_work)
        })
    }

    fn wait_for_job(
        &self,
        worker: usize,
        counts: Counts,
        mut meanwhile: Option<&mut dyn FnMut()>,
        keeps_busy: bool,
    ) -> Option<Subproblem> {
        let mut state = self.lock();
        state.mark_idle(worker, counts);
        while !self.is_over() {
            let job = state.next_job(worker, self.run.incumbent.floor());
            self.announce(&state);
            if let Some(job) = job {
                drop(state);
                return Some(self.run.engine.child(&job.fork, job.index));
            }
            if !state.is_anyone_busy() {
                break;
            }
            if let Some(meanwhile) = &mut meanwhile {
                if keeps_busy {
                    drop(state);
                } else {
                    drop(self.wake.wait_timeout(state, REPORT_INTERVAL));
                }
                meanwhile();
                state = self.lock();
            } else {
                state = self.wake.wait(state).unwrap_or_else(PoisonError::into_inner);
            }
        }
        None
    }
}

struct EndOnDrop<'t, 'a>(&'t SharedScheduler<'a>);

impl Drop for EndOnDrop<'_, '_> {
    fn drop(&mut self) {
        let _state = self.0.lock();
        self.0.is_over.store(true, Relaxed);
        self.0.wake.notify_all();
    }
}
