//! What the workers of one search share, and what they report.

use std::iter::Sum;
use std::sync::atomic::AtomicU64;

use super::incumbent::Incumbent;
use crate::engine::{Engine, Fork, Pause, Searcher};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// Is shown each clique of a listing, on the thread that found it.
pub type Visitor<'a> = &'a (dyn Fn(&[Vertex]) + Sync);

/// Stands in for [`Searcher::advance`], and is told the worker's number too.
pub type Interceptor<'a> = &'a (dyn Fn(usize, &mut dyn Searcher, &AtomicU64, u64) -> Pause + Sync);

#[derive(Clone, Copy)]
pub struct SharedSearch<'a> {
    pub engine: &'a dyn Engine,
    pub incumbent: &'a Incumbent,
    pub stop: &'a StopCondition,
    pub visitor: Option<Visitor<'a>>,
    /// Studies time each step with it, and tests slow a search down.
    pub interceptor: Option<Interceptor<'a>>,
}

impl<'a> SharedSearch<'a> {
    pub fn new(engine: &'a dyn Engine, incumbent: &'a Incumbent, stop: &'a StopCondition) -> Self {
        Self { engine, incumbent, stop, visitor: None, interceptor: None }
    }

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
