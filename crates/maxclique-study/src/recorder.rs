//! An engine that times another's workers and notes their cliques, so that `solve` need not.

use std::sync::atomic::AtomicU64;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use maxclique::internals::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};

use crate::{Finding, Study};

pub struct Recorder<'a> {
    study: &'a Study<'a>,
    started: Instant,
    log: Mutex<Log>,
}

#[derive(Debug, Default)]
pub struct Log {
    /// For each worker, in the order that they started.
    pub busy: Vec<f64>,
    pub findings: Vec<Finding<f64>>,
}

impl<'a> Recorder<'a> {
    pub fn start(study: &'a Study<'a>) -> Self {
        Self { study, started: Instant::now(), log: Mutex::default() }
    }

    /// The seconds since the start, and what happened in them.
    pub fn finish(self) -> (f64, Log) {
        (self.started.elapsed().as_secs_f64(), std::mem::take(&mut self.log()))
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Engine for Recorder<'_> {
    fn root(&self) -> Subproblem {
        self.study.engine.root()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        self.study.engine.child(fork, index)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        let inner = self.study.engine.searcher();
        let mut log = self.log();
        log.busy.push(0.0);
        Box::new(Recorded { recorder: self, inner, worker: log.busy.len(), busy: 0.0 })
    }

    fn poll_interval(&self) -> u64 {
        self.study.engine.poll_interval()
    }
}

struct Recorded<'a> {
    recorder: &'a Recorder<'a>,
    inner: Box<dyn Searcher + 'a>,
    worker: usize,
    busy: f64,
}

impl Searcher for Recorded<'_> {
    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let (began, before) = (Instant::now(), self.inner.nodes());
        let pause = self.inner.advance(floor, budget);
        self.busy += began.elapsed().as_secs_f64();
        self.recorder.study.count(self.inner.nodes() - before);
        if pause == Pause::Found {
            let size = self.inner.clique().len() as u64;
            let mut log = self.recorder.log();
            if log.findings.last().is_none_or(|last| last.size < size) {
                let at = self.recorder.started.elapsed().as_secs_f64();
                let location = self.inner.location();
                log.findings.push(Finding { size, at, worker: self.worker, location });
            }
        }
        pause
    }

    fn start(&mut self, subproblem: &Subproblem) {
        self.inner.start(subproblem);
    }

    fn nodes(&self) -> u64 {
        self.inner.nodes()
    }

    fn clique(&self) -> &[u32] {
        self.inner.clique()
    }

    fn location(&self) -> Vec<u32> {
        self.inner.location()
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.inner.nearest_branches()
    }

    fn split(&mut self) -> Option<Fork> {
        self.inner.split()
    }

    fn open_work(&self) -> Vec<Fork> {
        self.inner.open_work()
    }

    fn outlook(&self, floor: u64) -> Outlook {
        self.inner.outlook(floor)
    }
}

impl Drop for Recorded<'_> {
    fn drop(&mut self) {
        self.recorder.log().busy[self.worker - 1] = self.busy;
    }
}
