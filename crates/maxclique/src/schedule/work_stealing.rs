//! Off-the-shelf randomised work stealing, with rayon standing in for the paper's Cilk Plus.
//!
//! As in Cilk, a thread runs a node's first branch itself and leaves the rest of the loop on its own
//! deque. It takes its newest job next; a thief takes the oldest of a random victim.

use std::collections::HashMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use rayon_core::{Scope, ThreadPoolBuilder};

use super::policies::Job;
use super::reporter::Reporter;
use super::run::{Counts, Outcome, REPORT_INTERVAL, Run};
use super::sequential;
use crate::engine::{Searcher, WorkSummary};

/// Finishes the work in `leader` on a pool of `threads` threads, while the caller's only reports.
pub fn search<'a>(
    run: Run<'a>,
    depth: u32,
    threads: usize,
    mut leader: Box<dyn Searcher + 'a>,
    reporter: &mut Reporter<'_>,
) -> Outcome {
    let Ok(pool) = ThreadPoolBuilder::new().num_threads(threads).build() else {
        return sequential::search(run, leader.as_mut(), reporter, Duration::MAX);
    };
    let stealing = &StealingPool {
        run,
        depth,
        searchers: (0..threads).map(|_| Mutex::default()).collect(),
        open: Mutex::default(),
        tickets_issued: AtomicU64::new(0),
        nodes: AtomicU64::new(leader.nodes()),
        has_panicked: AtomicBool::new(false),
    };
    pool.in_place_scope(|scope| {
        let _guard = StopOnPanic(&stealing.has_panicked);
        let (alive, all_done) = mpsc::channel();
        let ticket = stealing.issue(leader.summary(run.incumbent.floor()), alive);
        scope.spawn(move |scope| {
            stealing.exhaust(scope, stealing.own_searcher().insert(leader).as_mut(), &ticket);
        });
        while all_done.recv_timeout(REPORT_INTERVAL) == Err(RecvTimeoutError::Timeout) {
            reporter.report_if_due(|| stealing.survey());
        }
    });
    let counts =
        stealing.searchers.iter().filter_map(|slot| lock(slot).as_deref().map(Counts::of)).sum();
    Outcome {
        open_bound: stealing.survey().0.bound,
        open: Vec::new(),
        counts,
        threads: pool.current_num_threads(),
    }
}

struct StealingPool<'a> {
    run: Run<'a>,
    depth: u32,
    /// One for each thread of the pool.
    searchers: Vec<Mutex<Option<Box<dyn Searcher + 'a>>>>,
    /// The summary of each unfinished job, by ticket, since rayon's deques cannot be inspected.
    open: Mutex<HashMap<u64, WorkSummary>>,
    tickets_issued: AtomicU64,
    nodes: AtomicU64,
    has_panicked: AtomicBool,
}

struct Ticket {
    number: u64,
    /// Nothing is sent. The channel closes with the last ticket, which wakes the caller.
    alive: Sender<()>,
}

impl<'a> StealingPool<'a> {
    fn issue(&self, summary: WorkSummary, alive: Sender<()>) -> Ticket {
        let number = self.tickets_issued.fetch_add(1, Relaxed);
        lock(&self.open).insert(number, summary);
        Ticket { number, alive }
    }

    /// Leaves `job` and its later siblings on this thread's deque.
    fn spawn<'s>(&'s self, scope: &Scope<'s>, job: Job, parent: &Ticket) {
        let ticket = self.issue(job.summary(self.run.incumbent.floor()), parent.alive.clone());
        scope.spawn(move |scope| {
            if !job.is_promising(self.run.incumbent.floor()) {
                lock(&self.open).remove(&ticket.number);
            } else if !self.should_stop() {
                if let Some(sibling) = job.next_sibling() {
                    self.spawn(scope, sibling, &ticket);
                }
                let mut slot = self.own_searcher();
                let searcher = slot.get_or_insert_with(|| self.run.engine.searcher());
                searcher.start(&self.run.engine.child(&job.fork, job.index));
                self.exhaust(scope, searcher.as_mut(), &ticket);
            }
        });
    }

    fn exhaust<'s>(&'s self, scope: &Scope<'s>, searcher: &mut dyn Searcher, ticket: &Ticket) {
        let _guard = StopOnPanic(&self.has_panicked);
        let is_near = |searcher: &dyn Searcher| {
            searcher.nearest_branches().is_some_and(|distance| distance <= self.depth)
        };
        while !self.should_stop() {
            let budget = if is_near(searcher) { 1 } else { self.run.engine.poll_interval() };
            let before = searcher.nodes();
            let is_open = self.run.advance(searcher, budget);
            self.nodes.fetch_add(searcher.nodes() - before, Relaxed);
            if !is_open {
                lock(&self.open).remove(&ticket.number);
                return;
            }
            while let Some(fork) = is_near(searcher).then(|| searcher.split()).flatten() {
                self.spawn(scope, Job::first_of(fork), ticket);
            }
        }
        lock(&self.open).insert(ticket.number, searcher.summary(self.run.incumbent.floor()));
    }

    fn own_searcher(&self) -> MutexGuard<'_, Option<Box<dyn Searcher + 'a>>> {
        lock(&self.searchers[rayon_core::current_thread_index().unwrap_or(0)])
    }

    fn should_stop(&self) -> bool {
        self.has_panicked.load(Relaxed) || self.run.should_stop()
    }

    fn survey(&self) -> (WorkSummary, Counts) {
        let summary =
            lock(&self.open).values().copied().fold(WorkSummary::NOTHING, WorkSummary::merge);
        (summary, Counts { nodes: self.nodes.load(Relaxed), ..Counts::default() })
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Rayon passes a panic on only when every other job has ended, so they have to be told to.
struct StopOnPanic<'a>(&'a AtomicBool);

impl Drop for StopOnPanic<'_> {
    fn drop(&mut self) {
        self.0.fetch_or(thread::panicking(), Relaxed);
    }
}
