//! Times an engine's workers and notes their cliques, so that `solve` need not.

use std::sync::atomic::AtomicU64;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use maxclique::internals::{Engine, Intercepted, Interceptor, Pause, Searcher};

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

    /// The study's engine, with every step recorded.
    pub fn engine(&self) -> impl Engine {
        let new_interceptor = move || Timer { recorder: self, worker: 0, busy: 0.0 };
        Intercepted { engine: self.study.engine.as_ref(), new_interceptor }
    }

    /// The seconds since the start, and what happened in them.
    pub fn finish(self) -> (f64, Log) {
        (self.started.elapsed().as_secs_f64(), std::mem::take(&mut self.log()))
    }

    fn log(&self) -> MutexGuard<'_, Log> {
        self.log.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What each searcher has of the recorder.
struct Timer<'a> {
    recorder: &'a Recorder<'a>,
    /// Counted from 1, or 0 before its first step.
    worker: usize,
    busy: f64,
}

impl Interceptor for Timer<'_> {
    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause {
        if self.worker == 0 {
            let mut log = self.recorder.log();
            log.busy.push(0.0);
            self.worker = log.busy.len();
        }
        let (began, before) = (Instant::now(), searcher.nodes());
        let pause = searcher.advance(floor, budget);
        self.busy += began.elapsed().as_secs_f64();
        self.recorder.study.count(searcher.nodes() - before);
        if pause == Pause::Found {
            let size = searcher.clique().len() as u64;
            let mut log = self.recorder.log();
            if log.findings.last().is_none_or(|last| last.size < size) {
                let at = self.recorder.started.elapsed().as_secs_f64();
                let location = searcher.location();
                log.findings.push(Finding { size, at, worker: self.worker, location });
            }
        }
        pause
    }

    fn listed(&self) -> u64 {
        0
    }
}

impl Drop for Timer<'_> {
    fn drop(&mut self) {
        if let Some(index) = self.worker.checked_sub(1) {
            self.recorder.log().busy[index] = self.busy;
        }
    }
}
