use std::time::Duration;

use super::Run;
use crate::engine::Outlook;
use crate::options::Observer;
use crate::watch::Watch;
use crate::{Progress, Weight};

/// Often enough for a live display, and for an observer that looks out for Ctrl-C.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// Tells the caller's observer how the search is going.
pub struct Reporter<'a> {
    run: Run<'a>,
    observer: Option<&'a Observer>,
    due: Duration,
    bound: Weight,
}

impl<'a> Reporter<'a> {
    pub fn new(run: Run<'a>, observer: Option<&'a Observer>) -> Self {
        Self { run, observer, due: REPORT_INTERVAL, bound: Weight::MAX }
    }

    pub fn is_observed(&self) -> bool {
        self.observer.is_some()
    }

    /// Calls `survey` for all the open work and the nodes so far, if it is time for a report.
    pub fn report_if_due(&mut self, survey: impl FnOnce() -> (Outlook, u64)) {
        let Some(observer) = self.observer else { return };
        let elapsed = self.run.watch.elapsed();
        if elapsed < self.due {
            return;
        }
        self.due = elapsed + REPORT_INTERVAL;
        let (outlook, nodes) = survey();
        // The floor is read second, so it covers any clique that left the open work meanwhile.
        self.bound = self.bound.min(outlook.bound.max(self.run.incumbent.floor()));
        (observer.0)(&Progress {
            best: self.run.incumbent.best(),
            bound: self.bound,
            branches_done: (outlook.first_branch - 1).min(outlook.last_branch).into(),
            branches: outlook.last_branch.into(),
            nodes,
            elapsed,
        });
    }
}

/// Keeps the observer informed during work that has no search tree.
pub struct Heartbeat<'a> {
    watch: &'a Watch,
    observer: Option<&'a Observer>,
    due: Duration,
}

impl<'a> Heartbeat<'a> {
    pub fn new(watch: &'a Watch, observer: Option<&'a Observer>) -> Self {
        Self { watch, observer, due: REPORT_INTERVAL }
    }

    pub fn report_if_due(&mut self, best: Weight, bound: Weight, nodes: u64) {
        let Some(observer) = self.observer else { return };
        let elapsed = self.watch.elapsed();
        if elapsed >= self.due {
            self.due = elapsed + REPORT_INTERVAL;
            (observer.0)(&Progress { best, bound, branches_done: 0, branches: 0, nodes, elapsed });
        }
    }
}
