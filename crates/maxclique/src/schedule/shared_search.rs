//! What the workers of one search share, and what they report.

use std::iter::Sum;

use super::incumbent::Incumbent;
use crate::engine::{Engine, Fork, Searcher};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

#[derive(Clone, Copy)]
pub struct SharedSearch<'a> {
    pub engine: &'a dyn Engine,
    pub incumbent: &'a Incumbent,
    pub stop: &'a StopCondition,
}

impl SharedSearch<'_> {
    /// Returns by how much it beats the incumbent.
    pub fn offer(&self, clique: &[Vertex]) -> Weight {
        self.incumbent.offer(clique, self.engine.value_of(clique))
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
