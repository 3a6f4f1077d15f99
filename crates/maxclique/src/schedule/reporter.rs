use std::time::Duration;

use super::worker::Manners;
use super::{Keeper, Run, Snapshot, Tally};
use crate::engine::Outlook;
use crate::options::Observer;
use crate::watch::Watch;
use crate::{Progress, Weight};

/// Often enough for a live display, and for an observer that looks out for Ctrl-C.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// Tells the caller's observer how the search is going, and gives the keeper its snapshots.
pub struct Reporter<'a> {
    run: Run<'a>,
    observer: Option<&'a Observer>,
    keeper: Option<&'a dyn Keeper>,
    due: Duration,
    bound: Weight,
}

impl<'a> Reporter<'a> {
    pub fn new(
        run: Run<'a>,
        observer: Option<&'a Observer>,
        keeper: Option<&'a dyn Keeper>,
    ) -> Self {
        Self { run, observer, keeper, due: REPORT_INTERVAL, bound: Weight::MAX }
    }

    pub fn has_audience(&self) -> bool {
        self.observer.is_some() || self.is_kept()
    }

    pub fn is_kept(&self) -> bool {
        self.keeper.is_some()
    }

    pub fn manners(&self, is_crowded: bool) -> Manners {
        Manners { is_observed: self.observer.is_some(), is_kept: self.is_kept(), is_crowded }
    }

    /// If a snapshot is due, asks `take` for it, at each call until it is ready.
    pub fn keep_if_due(&self, take: impl FnOnce() -> Option<Snapshot>) {
        if let Some(keeper) = self.keeper.filter(|keeper| keeper.is_due())
            && let Some(snapshot) = take()
        {
            keeper.keep(snapshot);
        }
    }

    /// Calls `survey` for all the open work and the nodes so far, if it is time for a report.
    pub fn report_if_due(&mut self, survey: impl FnOnce() -> (Outlook, Tally)) {
        let Some(observer) = self.observer else { return };
        let elapsed = self.run.watch.elapsed();
        if elapsed < self.due {
            return;
        }
        self.due = elapsed + REPORT_INTERVAL;
        let (outlook, Tally { nodes, .. }) = survey();
        // The floor is read second, so it covers any clique that left the open work meanwhile.
        self.bound = self.bound.min(outlook.bound.max(self.run.incumbent.floor()));
        (observer.0)(&Progress {
            best: self.run.incumbent.best().into(),
            bound: self.bound.into(),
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
            let (best, bound) = (best.into(), bound.into());
            (observer.0)(&Progress { best, bound, branches_done: 0, branches: 0, nodes, elapsed });
        }
    }
}
