//! Times an engine's workers and notes their cliques, so that `solve` need not.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use maxclique::internals::{Pause, Searcher};

use crate::{Finding, Study};

pub struct Recorder<'a> {
    study: &'a Study<'a>,
    started: Instant,
    /// For each worker.
    busy_nanoseconds: Vec<AtomicU64>,
    findings: Mutex<Vec<Finding<f64>>>,
}

#[derive(Debug)]
pub struct Log {
    /// The seconds of each worker.
    pub busy: Vec<f64>,
    pub findings: Vec<Finding<f64>>,
}

impl<'a> Recorder<'a> {
    pub fn start(study: &'a Study<'a>, workers: usize) -> Self {
        let busy_nanoseconds = (0..workers).map(|_| AtomicU64::new(0)).collect();
        Self { study, started: Instant::now(), busy_nanoseconds, findings: Mutex::default() }
    }

    /// Takes one step of `worker`, and records it.
    pub fn advance(
        &self,
        worker: usize,
        searcher: &mut dyn Searcher,
        floor: &AtomicU64,
        budget: u64,
    ) -> Pause {
        let (began, before) = (Instant::now(), searcher.nodes());
        let pause = searcher.advance(floor, budget);
        self.busy_nanoseconds[worker].fetch_add(began.elapsed().as_nanos() as u64, Relaxed);
        self.study.count(searcher.nodes() - before);
        if pause == Pause::Found {
            let size = searcher.clique().len() as u64;
            let mut findings = self.findings.lock().unwrap_or_else(PoisonError::into_inner);
            if findings.last().is_none_or(|last| last.size < size) {
                let (at, location) = (self.started.elapsed().as_secs_f64(), searcher.location());
                findings.push(Finding { size, at, worker: worker + 1, location });
            }
        }
        pause
    }

    /// The seconds since the start, and what happened in them.
    pub fn finish(self) -> (f64, Log) {
        let busy = self.busy_nanoseconds.iter().map(|busy| busy.load(Relaxed) as f64 / 1e9);
        let findings = self.findings.into_inner().unwrap_or_else(PoisonError::into_inner);
        (self.started.elapsed().as_secs_f64(), Log { busy: busy.collect(), findings })
    }
}
