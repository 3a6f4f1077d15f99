//! What the workers of one search share, and what they report.

use std::iter::Sum;
use std::time::Duration;

use super::incumbent::Incumbent;
use crate::engine::{Engine, Fork, Pause, Searcher};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// Often enough for a live display, and for an observer that looks out for Ctrl-C.
pub const REPORT_INTERVAL: Duration = Duration::from_millis(50);

/// What every worker of one search shares.
#[derive(Clone, Copy)]
pub struct Run<'a> {
    pub engine: &'a dyn Engine,
    pub incumbent: &'a Incumbent,
    pub stop: &'a StopCondition,
}

impl Run<'_> {
    /// Runs up to `budget` nodes and passes on any clique found. Returns whether work may remain.
    pub(super) fn advance(&self, searcher: &mut dyn Searcher, budget: u64) -> bool {
        let pause = searcher.advance(self.incumbent.shared_floor(), budget);
        if pause == Pause::Found {
            self.offer(searcher.clique());
        }
        pause != Pause::Exhausted
    }

    pub fn offer(&self, clique: &[Vertex]) {
        self.incumbent.offer(clique, self.engine.value_of(clique));
    }

    pub(super) fn should_stop(&self) -> bool {
        self.incumbent.is_settled() || self.stop.has_stopped()
    }
}

/// What one worker, or all of them, have done.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Counts {
    pub nodes: u64,
    pub listed: u64,
}

impl Counts {
    pub(super) fn of(searcher: &dyn Searcher) -> Self {
        Self { nodes: searcher.nodes(), listed: searcher.listed() }
    }
}

impl Sum for Counts {
    fn sum<I: Iterator<Item = Self>>(counts: I) -> Self {
        counts.fold(Self::default(), |a, b| Self {
            nodes: a.nodes + b.nodes,
            listed: a.listed + b.listed,
        })
    }
}

/// All the open work of a running search, and how many cliques it has listed outside that.
#[derive(Debug)]
pub struct Snapshot {
    pub open: Vec<Fork>,
    pub listed: u64,
}

/// Is given snapshots, on the thread that started the search.
pub trait SnapshotStore {
    /// Whether it wants one. It does until it has had it.
    fn is_due(&self) -> bool;

    fn store(&self, snapshot: Snapshot);

    /// A guess at what the clock will show when the search ends.
    fn estimated_seconds(&self) -> Option<f64> {
        None
    }
}

/// How a search ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// A bound on the work left undone; 0 if there is none.
    pub open_bound: Weight,
    /// That work, if the search had a snapshot store.
    pub open: Vec<Fork>,
    pub counts: Counts,
    pub threads: usize,
}
