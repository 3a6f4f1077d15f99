//! One search tree, at which any thread may take a turn.
//!
//! A worker is a searcher with its place in the tree. It is tied to no thread: one picks it up for
//! a turn and parks it again. The tree is split only once a second thread comes to it.
//!
//! During a turn a worker takes the lock only when something is wanted of it, which it learns from
//! an atomic at each poll.

#[cfg(all(test, loom))]
use loom::sync::{Mutex, MutexGuard, atomic::AtomicU32};
use std::sync::PoisonError;
use std::sync::atomic::Ordering::Relaxed;
#[cfg(not(all(test, loom)))]
use std::sync::{Mutex, MutexGuard, atomic::AtomicU32};

use super::policies::{scheduler, split_depth};
use super::shared_search::{Counts, SharedSearch, Snapshot};
use super::state::SchedulerState;
use super::threads::thread_count;
use super::worker::{JobSource, TurnResult, Worker};
use crate::engine::{Subproblem, WorkSummary};
use crate::{Options, Split};

pub struct ParallelSearch<'a> {
    pub search: SharedSearch<'a>,
    pub options: &'a Options,
    remote_threads: usize,
    /// It is locked before `state`, where both are.
    pool: Mutex<Pool<'a>>,
    state: Mutex<SchedulerState>,
    /// A copy of the scheduler's wanted distance.
    wanted_distance: AtomicU32,
    snapshot_number: AtomicU32,
    /// Held while a snapshot is taken.
    snapshot_lock: Mutex<()>,
}

/// The workers of this process.
struct Pool<'a> {
    parked: Vec<Worker<'a>>,
    made: usize,
    /// How many there may be. `None` until the tree is shared.
    most: Option<usize>,
}

impl<'a> ParallelSearch<'a> {
    /// Worker 0 starts at the root. The other ranks have `remote_threads`.
    pub fn new(search: SharedSearch<'a>, options: &'a Options, remote_threads: usize) -> Self {
        let mut first = Worker::new(0, search.engine.searcher());
        first.start(&search.engine.root());
        let state = SchedulerState::alone(first.searcher.summary(search.incumbent.floor()));
        Self {
            search,
            options,
            remote_threads,
            pool: Mutex::new(Pool { parked: vec![first], made: 1, most: None }),
            state: Mutex::new(state),
            wanted_distance: AtomicU32::new(0),
            snapshot_number: AtomicU32::new(0),
            snapshot_lock: Mutex::new(()),
        }
    }

    /// Starts to split the tree by the caller's policy. Returns the workers of this process, after
    /// which come those of the other ranks.
    pub fn share(&self) -> usize {
        *lock(&self.pool).most.get_or_insert_with(|| {
            let (split, threads) = (self.options.split, thread_count(self.options));
            // Stealing makes a job of every branch within its depth, wanted or not.
            let needs_any_depth = self.remote_threads > 0 || self.search.engine.has_binary_tree();
            let depth = split_depth(self.options, needs_any_depth && split != Split::Stealing);
            if let workers @ 2.. = threads + self.remote_threads {
                self.with_state(|state| state.share(scheduler(split, workers, depth), workers));
            }
            threads
        })
    }

    /// Searches while `goes_on` accepts the work so far. `None` if there is no job for this thread.
    pub fn take_turn(&self, goes_on: impl FnMut(u64) -> bool) -> Option<TurnResult> {
        let mut worker = self.pick_up_worker()?;
        let result = worker.take_turn(self, self.search, goes_on);
        lock(&self.pool).parked.push(worker);
        result
    }

    /// A busy worker comes first, since its branches are the earliest.
    fn pick_up_worker(&self) -> Option<Worker<'a>> {
        let mut pool = lock(&self.pool);
        if let Some(index) = pool.parked.iter().rposition(Worker::is_busy) {
            return Some(pool.parked.remove(index));
        }
        if let Some(worker) = pool.parked.pop() {
            return Some(worker);
        }
        drop(pool);
        let (most, mut pool) = (self.share(), lock(&self.pool));
        let number = Some(pool.made).filter(|&made| made < most)?;
        pool.made += 1;
        drop(pool);
        Some(Worker::new(number, self.search.engine.searcher()))
    }

    /// Whether its workers give branches away.
    pub fn is_split(&self) -> bool {
        self.wanted_distance() > 0
    }

    pub fn is_over(&self) -> bool {
        self.search.should_stop() || lock(&self.state).is_exhausted()
    }

    /// A summary of all the open work, and what the workers have done.
    pub fn survey(&self) -> (WorkSummary, Counts) {
        lock(&self.state).survey(self.search.incumbent.floor())
    }

    /// A copy of the open work. It waits for each worker's next poll, and stops none. `None` if the
    /// run is stopped while some worker is still in a turn.
    pub fn snapshot(&self) -> Option<Snapshot> {
        let _only_snapshot = lock(&self.snapshot_lock);
        self.with_state(|state| {
            state.start_snapshot();
            self.snapshot_number.fetch_add(1, Relaxed);
        });
        loop {
            lock(&self.pool).parked.iter_mut().for_each(|worker| worker.check_in(self));
            let snapshot = lock(&self.state).take_finished_snapshot();
            if snapshot.is_some() || self.search.stop.has_stopped() {
                return snapshot;
            }
            std::thread::yield_now();
        }
    }

    /// Changes the state, and publishes the scheduler's wish.
    pub fn with_state<R>(&self, change: impl FnOnce(&mut SchedulerState) -> R) -> R {
        let mut state = lock(&self.state);
        let result = change(&mut state);
        if self.wanted_distance.load(Relaxed) != state.wanted_distance() {
            self.wanted_distance.store(state.wanted_distance(), Relaxed);
        }
        result
    }
}

impl JobSource for ParallelSearch<'_> {
    fn wanted_distance(&self) -> u32 {
        self.wanted_distance.load(Relaxed)
    }

    fn snapshot_number(&self) -> u32 {
        self.snapshot_number.load(Relaxed)
    }

    fn check_in(&self, worker: &mut Worker<'_>, shows_work: bool) -> u32 {
        let floor = self.search.incumbent.floor();
        self.with_state(|state| state.update_from_worker(worker, floor, shows_work))
    }

    fn next_job(&self, worker: usize, counts: Counts) -> Option<Subproblem> {
        let job = self.with_state(|state| {
            state.mark_idle(worker, counts);
            state.next_job(worker, self.search.incumbent.floor())
        })?;
        Some(self.search.engine.child(&job.fork, job.index))
    }
}

/// After a panic the threads only leave, so a poisoned lock will do.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
