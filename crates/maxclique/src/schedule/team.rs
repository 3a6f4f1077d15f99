//! The lock through which the threads of one search share a [`Board`].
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

use super::board::Board;
use super::reporter::REPORT_INTERVAL;
use super::worker::{Desk, Manners, Worker};
use super::{Outcome, Reporter, Run, Scheduler, Tally};
use crate::engine::{Searcher, Subproblem};

pub struct Team<'a> {
    pub run: Run<'a>,
    pub manners: Manners,
    board: Mutex<Board>,
    wake: Condvar,
    /// A copy of the scheduler's wanted distance.
    wanted_distance: AtomicU32,
    snapshot_number: AtomicU32,
    /// Set under the lock, so that no sleeper misses it.
    is_over: AtomicBool,
}

impl<'a> Team<'a> {
    /// A team whose worker 0 holds all the work, in `leader`.
    pub fn new(
        run: Run<'a>,
        scheduler: Box<dyn Scheduler>,
        workers: usize,
        leader: &dyn Searcher,
        manners: Manners,
    ) -> Self {
        Self {
            run,
            manners,
            wanted_distance: AtomicU32::new(scheduler.wanted_distance()),
            board: Mutex::new(Board::new(
                scheduler,
                workers,
                leader.outlook(run.incumbent.floor()),
            )),
            wake: Condvar::new(),
            snapshot_number: AtomicU32::new(0),
            is_over: AtomicBool::new(false),
        }
    }

    /// The life of worker `number`. One of the team has the reporter.
    pub fn work(
        &self,
        number: usize,
        searcher: &mut dyn Searcher,
        reporter: Option<&mut Reporter<'_>>,
    ) {
        let _guard = self.end_on_drop();
        let mut chore = reporter
            .filter(|reporter| reporter.has_audience())
            .map(|reporter| || self.report(reporter));
        let worker = Worker { desk: self, run: self.run, number, manners: self.manners };
        worker.work(searcher, chore.as_mut().map(|chore| chore as _));
    }

    /// However a thread leaves, by a panic too, the others must not wait for it.
    pub fn end_on_drop(&self) -> impl Drop {
        EndOnDrop(self)
    }

    fn report(&self, reporter: &mut Reporter<'_>) {
        reporter.report_if_due(|| self.lock().survey(self.run.incumbent.floor()));
        reporter.keep_if_due(|| {
            let mut board = self.lock();
            if board.start_snapshot() {
                self.snapshot_number.fetch_add(1, Relaxed);
            }
            board.take_finished_snapshot()
        });
    }

    /// Changes the board on behalf of workers elsewhere.
    pub fn with_board<R>(&self, change: impl FnOnce(&mut Board) -> R) -> R {
        let mut board = self.lock();
        let result = change(&mut board);
        self.announce(&board);
        result
    }

    /// Publishes the scheduler's wish, and wakes a sleeper if there is a job, or nothing left to
    /// wait for. That one wakes the next in its turn.
    fn announce(&self, board: &Board) {
        let wanted = board.wanted_distance();
        if self.wanted_distance.load(Relaxed) != wanted {
            self.wanted_distance.store(wanted, Relaxed);
        }
        if board.has_job_for_idle_worker() || !board.is_anyone_busy() {
            self.wake.notify_one();
        }
    }

    /// Once every worker has left.
    pub fn outcome(&self, threads: usize) -> Outcome {
        let board = self.lock();
        let (outlook, tally) = board.survey(self.run.incumbent.floor());
        let open = if self.manners.is_kept { board.work_left() } else { Vec::new() };
        Outcome { open_bound: outlook.bound, open, tally, threads }
    }

    fn lock(&self) -> MutexGuard<'_, Board> {
        // After a panic the board is only used to leave.
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Desk for Team<'_> {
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
        self.with_board(|board| {
            board.hear_searcher(worker, searcher, self.run.incumbent.floor(), shows_work)
        })
    }

    fn wait_for_job(
        &self,
        worker: usize,
        tally: Tally,
        mut meanwhile: Option<&mut dyn FnMut()>,
    ) -> Option<Subproblem> {
        let mut board = self.lock();
        board.hear_idle(worker, tally);
        while !self.is_over() {
            let job = board.next_job(worker, self.run.incumbent.floor());
            self.announce(&board);
            if let Some(job) = job {
                drop(board);
                return Some(self.run.engine.child(&job.fork, job.index));
            }
            if !board.is_anyone_busy() {
                break;
            }
            if let Some(meanwhile) = &mut meanwhile {
                drop(self.wake.wait_timeout(board, REPORT_INTERVAL));
                meanwhile();
                board = self.lock();
            } else {
                board = self.wake.wait(board).unwrap_or_else(PoisonError::into_inner);
            }
        }
        None
    }
}

struct EndOnDrop<'t, 'a>(&'t Team<'a>);

impl Drop for EndOnDrop<'_, '_> {
    fn drop(&mut self) {
        let _board = self.0.lock();
        self.0.is_over.store(true, Relaxed);
        self.0.wake.notify_all();
    }
}
