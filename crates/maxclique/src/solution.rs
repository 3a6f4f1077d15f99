use std::fmt;
use std::time::Duration;

use crate::{Simd, Value};

/// The best solution found, and what is proven about it.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// Its vertices in increasing order, checked against the graph.
    pub vertices: Vec<usize>,
    /// Their number, or if the graph has weights their weight.
    pub value: Value,
    /// Why the search ended.
    pub status: Status,
    /// No solution is better than this, whatever the status. For a vertex cover it is a lower bound.
    pub bound: Value,
    /// What the search cost.
    pub statistics: Statistics,
    /// If it was stopped, what [`Progress::estimated_seconds`] was then.
    pub estimated_seconds: Option<f64>,
}

/// Why a search ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// No solution is better.
    Optimal,
    /// The solution is at least as good as the target.
    TargetReached,
    /// No solution is as good as the target.
    TargetImpossible,
    /// The time limit passed.
    TimeLimit,
    /// The caller cancelled the search, or stopped it from a callback.
    Interrupted,
    /// The bound is within [`Options::gap`](crate::Options::gap) of the solution.
    GapReached,
}

impl fmt::Display for Status {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Optimal => "optimal",
            Self::TargetReached => "target-reached",
            Self::TargetImpossible => "target-impossible",
            Self::TimeLimit => "time-limit",
            Self::Interrupted => "interrupted",
            Self::GapReached => "gap-reached",
        })
    }
}

/// What a search cost.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Nodes of the search tree, summed over the threads.
    pub nodes: u64,
    /// Wall-clock time of the call.
    pub elapsed: Duration,
    /// Threads that took part. A short search uses only the caller's.
    pub threads: usize,
    /// The back end that ran; never [`Simd::Auto`].
    pub simd: Simd,
}

/// The state of a running search.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The size or weight of the best solution so far.
    pub best: Value,
    /// No solution is better than this.
    pub bound: Value,
    /// How many of the root's branches are finished, counting up to the first unfinished one.
    pub branches_done: u64,
    /// How many of the root's branches need a search. This falls as the best clique grows.
    pub branches: u64,
    /// Nodes of the search tree so far.
    pub nodes: u64,
    /// Time since the call.
    pub elapsed: Duration,
    /// A guess at how long the whole call would take to finish its proof, on these threads. It is often
    /// out by a factor of two, and by far more if a better solution is still to be found. `None` until
    /// there is one, and for the searches that make none.
    pub estimated_seconds: Option<f64>,
}
