use std::time::Duration;

use super::run::{Counts, REPORT_INTERVAL, Run, Snapshot, SnapshotStore};
use super::worker::WorkerConfig;
use crate::engine::WorkSummary;
use crate::options::Callback;
use crate::stop::StopCondition;
use crate::{Options, Progress, Weight};

/// Tells the caller's observer how the search is going, and gives the store its snapshots.
pub struct Reporter<'a> {
    run: Run<'a>,
    options: &'a Options,
    store: Option<&'a dyn SnapshotStore>,
    due: Duration,
    best: Weight,
    bound: Weight,
}

impl<'a> Reporter<'a> {
    pub fn new(run: Run<'a>, options: &'a Options, store: Option<&'a dyn SnapshotStore>) -> Self {
        Self { run, options, store, due: REPORT_INTERVAL, best: 0, bound: Weight::MAX }
    }

    pub fn is_needed(&self) -> bool {
        self.options.observer.is_some() || self.is_recorded()
    }

    pub fn is_recorded(&self) -> bool {
        self.store.is_some()
    }

    pub fn config(&self, is_crowded: bool) -> WorkerConfig {
        WorkerConfig {
            is_observed: self.options.observer.is_some(),
            is_recorded: self.is_recorded(),
            is_crowded,
        }
    }

    /// If a snapshot is due, asks `take` for it, at each call until it is ready.
    pub fn snapshot_if_due(&self, take: impl FnOnce() -> Option<Snapshot>) {
        if let Some(store) = self.store.filter(|store| store.is_due())
            && let Some(snapshot) = take()
        {
            store.store(snapshot);
        }
    }

    /// Calls `survey` for all the open work and the nodes so far, if it is time for a report.
    pub fn report_if_due(&mut self, survey: impl FnOnce() -> (WorkSummary, Counts)) {
        let Some(observer) = &self.options.observer else { return };
        let elapsed = self.run.stop.elapsed();
        let is_news = self.options.log.is_some() && self.run.incumbent.best() > self.best;
        if elapsed < self.due && !is_news {
            return;
        }
        (self.due, self.best) = (elapsed + REPORT_INTERVAL, self.run.incumbent.best());
        let (summary, Counts { nodes, .. }) = survey();
        let open_bound = summary.bound.min(self.run.incumbent.ceiling());
        // The floor is read last, so it covers any clique that left the open work meanwhile.
        self.bound = self.bound.min(open_bound.max(self.run.incumbent.floor()));
        (observer.0)(&Progress {
            best: self.best.into(),
            bound: self.bound.into(),
            branches_done: (summary.first_branch - 1).min(summary.last_branch).into(),
            branches: summary.last_branch.into(),
            nodes,
            elapsed,
            estimated_seconds: self.store.and_then(SnapshotStore::estimated_seconds),
        });
    }
}

/// Keeps the observer informed during work that has no search tree.
pub struct Heartbeat<'a> {
    stop: &'a StopCondition,
    observer: Option<&'a Callback<Progress>>,
    due: Duration,
}

impl<'a> Heartbeat<'a> {
    pub fn new(stop: &'a StopCondition, observer: Option<&'a Callback<Progress>>) -> Self {
        Self { stop, observer, due: REPORT_INTERVAL }
    }

    pub fn report_if_due(&mut self, best: Weight, bound: Weight, nodes: u64) {
        let Some(observer) = self.observer else { return };
        let elapsed = self.stop.elapsed();
        if elapsed >= self.due {
            self.due = elapsed + REPORT_INTERVAL;
            let (best, bound) = (best.into(), bound.into());
            (observer.0)(&Progress {
                best,
                bound,
                branches_done: 0,
                branches: 0,
                nodes,
                elapsed,
                estimated_seconds: None,
            });
        }
    }
}
