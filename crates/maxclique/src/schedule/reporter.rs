//! Tells the caller's observer how a search is going.

use std::time::Duration;

use super::incumbent::Incumbent;
use crate::engine::WorkSummary;
use crate::stop::StopCondition;
use crate::{Options, Progress, Weight};

/// Often enough for a live display, and for an observer that looks out for Ctrl-C.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// What a report has besides the incumbent.
pub struct Survey {
    pub summary: WorkSummary,
    pub nodes: u64,
    pub estimated_seconds: Option<f64>,
}

pub struct Reporter<'a> {
    options: &'a Options,
    stop: &'a StopCondition,
    incumbent: &'a Incumbent,
    /// What each of the incumbent's units stands for.
    unit: Weight,
    due: Duration,
    best: Weight,
    bound: Weight,
}

impl<'a> Reporter<'a> {
    pub fn new(
        options: &'a Options,
        stop: &'a StopCondition,
        incumbent: &'a Incumbent,
        unit: Weight,
    ) -> Self {
        Self { options, stop, incumbent, unit, due: REPORT_INTERVAL, best: 0, bound: Weight::MAX }
    }

    /// Calls `survey` only if it is time for a report.
    pub fn report_if_due(&mut self, survey: impl FnOnce() -> Survey) {
        let Some(observer) = &self.options.observer else { return };
        let elapsed = self.stop.elapsed();
        let is_news = self.options.log.is_some() && self.incumbent.best() > self.best;
        if elapsed < self.due && !is_news {
            return;
        }
        let Survey { summary, nodes, estimated_seconds } = survey();
        (self.due, self.best) = (elapsed + REPORT_INTERVAL, self.incumbent.best());
        // The floor is read last, so it covers any clique that left the open work meanwhile.
        let bound = summary.bound.max(self.incumbent.floor()).min(self.incumbent.ceiling());
        self.bound = self.bound.min(bound);
        (observer.0)(&Progress {
            best: (self.best * self.unit).into(),
            bound: self.bound.saturating_mul(self.unit).into(),
            branches_done: (summary.first_branch - 1).min(summary.last_branch).into(),
            branches: summary.last_branch.into(),
            nodes,
            elapsed,
            estimated_seconds,
        });
    }
}
