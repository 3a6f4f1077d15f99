//! What the threads of one search do, and the lock through which they share a scheduler.
//!
//! A busy worker takes the lock only when the scheduler wants its branches, which it learns from an
//! atomic at each poll. An idle worker sleeps.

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
use std::time::Duration;

use super::reporter::REPORT_INTERVAL;
use super::{Job, Reporter, Run, Scheduler};
use crate::engine::{Outlook, Searcher};

pub struct Team<'a> {
    run: Run<'a>,
    /// Whether somebody is watching, so that workers should keep their entries fresh.
    is_observed: bool,
    /// Whether there are more workers than cores.
    is_crowded: bool,
    board: Mutex<Board>,
    wake: Condvar,
    /// A copy of the scheduler's wanted distance.
    wanted_distance: AtomicU32,
    /// Set under the lock, so that no sleeper misses it.
    is_over: AtomicBool,
}

struct Board {
    scheduler: Box<dyn Scheduler>,
    entries: Vec<Entry>,
    busy: usize,
}

/// What a worker last said of itself. An old outlook covers more work, so its bound stays true.
#[derive(Debug, Clone, Copy)]
struct Entry {
    /// `None` while it is idle.
    outlook: Option<Outlook>,
    nodes: u64,
}

impl<'a> Team<'a> {
    /// A team whose worker 0 holds all the work, in `leader`.
    pub fn new(
        run: Run<'a>,
        scheduler: Box<dyn Scheduler>,
        workers: usize,
        leader: &dyn Searcher,
        is_observed: bool,
    ) -> Self {
        let mut entries = vec![Entry { outlook: None, nodes: 0 }; workers];
        entries[0].outlook = Some(leader.outlook(run.incumbent.floor()));
        Self {
            run,
            is_observed,
            is_crowded: false,
            wanted_distance: AtomicU32::new(scheduler.wanted_distance()),
            board: Mutex::new(Board { scheduler, entries, busy: 1 }),
            wake: Condvar::new(),
            is_over: AtomicBool::new(false),
        }
    }

    /// Makes workers yield the core at each poll. Otherwise the one that is to receive a signal, or
    /// to hand over work, can wait a whole time slice for each of the others.
    pub fn crowded(self, is_crowded: bool) -> Self {
        Self { is_crowded, ..self }
    }

    /// The life of one worker. Worker 0 is in the middle of a subproblem; the others have none.
    pub fn work(&self, worker: usize, searcher: &mut dyn Searcher, reporter: &mut Reporter<'_>) {
        // However a worker leaves, by a panic too, the others must not wait for it.
        let _guard = EndOnDrop(self);
        if worker == 0 && !self.exhaust(worker, searcher, 1, reporter) {
            return;
        }
        while let Some(job) = self.wait_for_job(worker, searcher.nodes(), reporter) {
            searcher.start(&self.run.engine.child(&job.fork, job.index));
            if !self.exhaust(worker, searcher, job.fork.distance() + 1, reporter) {
                return;
            }
        }
    }

    /// Searches the current subproblem, of which the scheduler knows `nearest`. Returns whether it
    /// got to the end.
    fn exhaust(
        &self,
        worker: usize,
        searcher: &mut dyn Searcher,
        mut nearest: u32,
        reporter: &mut Reporter<'_>,
    ) -> bool {
        let poll_interval = self.run.engine.poll_interval();
        let mut entry_due = self.entry_due();
        loop {
            if self.is_over() || self.run.should_stop() {
                self.check_in(worker, searcher);
                return false;
            }
            let is_wanted = nearest <= self.wanted_distance.load(Relaxed);
            if !self.run.advance(searcher, if is_wanted { 1 } else { poll_interval }) {
                return true;
            }
            if is_wanted || entry_due.is_some_and(|due| self.run.watch.elapsed() >= due) {
                nearest = self.check_in(worker, searcher);
                entry_due = self.entry_due();
            }
            reporter.report_if_due(|| self.survey());
            if self.is_crowded && !is_wanted {
                std::thread::yield_now();
            }
        }
    }

    fn entry_due(&self) -> Option<Duration> {
        self.is_observed.then(|| self.run.watch.elapsed() + REPORT_INTERVAL / 2)
    }

    /// Gives up the branches that the scheduler wants, and returns the distance of the next ones.
    fn check_in(&self, worker: usize, searcher: &mut dyn Searcher) -> u32 {
        let mut board = self.lock();
        let nearest = super::hand_over(board.scheduler.as_mut(), worker, searcher);
        let outlook = Some(searcher.outlook(self.run.incumbent.floor()));
        board.entries[worker] = Entry { outlook, nodes: searcher.nodes() };
        self.announce(&board);
        nearest
    }

    /// Sleeps until there is a job, or `None` when the search is over.
    fn wait_for_job(&self, worker: usize, nodes: u64, reporter: &mut Reporter<'_>) -> Option<Job> {
        let mut board = self.lock();
        let before = std::mem::replace(&mut board.entries[worker], Entry { outlook: None, nodes });
        board.busy -= usize::from(before.outlook.is_some());
        while !self.is_over() {
            let floor = self.run.incumbent.floor();
            let job = board.scheduler.next_job(worker, floor);
            self.announce(&board);
            if let Some(job) = job {
                board.entries[worker].outlook = Some(job.outlook(floor));
                board.busy += 1;
                return Some(job);
            }
            if board.busy == 0 {
                break;
            }
            if reporter.is_observed() {
                drop(self.wake.wait_timeout(board, REPORT_INTERVAL));
                reporter.report_if_due(|| self.survey());
                board = self.lock();
            } else {
                board = self.wake.wait(board).unwrap_or_else(PoisonError::into_inner);
            }
        }
        None
    }

    /// Publishes the scheduler's wish, and wakes a sleeper if there is a job. That one wakes the
    /// next in its turn.
    fn announce(&self, board: &Board) {
        let wanted = board.scheduler.wanted_distance();
        if self.wanted_distance.load(Relaxed) != wanted {
            self.wanted_distance.store(wanted, Relaxed);
        }
        if board.scheduler.waiting() > 0 && board.busy < board.entries.len() {
            self.wake.notify_one();
        }
    }

    /// All the open work, and the nodes so far.
    pub fn survey(&self) -> (Outlook, u64) {
        let board = self.lock();
        let waiting = board.scheduler.outlook(self.run.incumbent.floor());
        let outlooks = board.entries.iter().filter_map(|entry| entry.outlook);
        (
            outlooks.fold(waiting, Outlook::merge),
            board.entries.iter().map(|entry| entry.nodes).sum(),
        )
    }

    pub fn is_over(&self) -> bool {
        self.is_over.load(Relaxed)
    }

    fn lock(&self) -> MutexGuard<'_, Board> {
        // After a panic the board is only used to leave.
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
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
