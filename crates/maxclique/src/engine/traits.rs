//! What a scheduler sees of an engine.

use std::sync::atomic::AtomicU64;

use super::subproblem::{Fork, Subproblem, WorkSummary};
use crate::{Vertex, Weight};

/// One algorithm, prepared for one graph and shared by every worker.
pub trait Engine: Send + Sync {
    /// The whole problem.
    fn root(&self) -> Subproblem;

    /// The subproblem below branch `index` of `fork`.
    fn child(&self, fork: &Fork, index: usize) -> Subproblem;

    /// The private state of one worker.
    fn searcher(&self) -> Box<dyn Searcher + '_>;

    /// How many nodes a searcher may run between polls, so that they take under a millisecond.
    fn poll_interval(&self) -> u64;

    /// The best clique found while preparing. The root's searcher reports it, and a search that
    /// does not start at the root has to offer it, since the engine may have dropped what cannot
    /// beat it.
    fn first_clique(&self) -> &[Vertex];

    /// Whether each node has two branches, so that most of the work can lie at any depth.
    fn has_binary_tree(&self) -> bool;

    /// The size or the weight of a clique.
    fn value_of(&self, clique: &[Vertex]) -> Weight;
}

/// A depth-first search that pauses between nodes.
///
/// It keeps its own stack, so no depth of clique can overflow the thread's. Every limit, report and
/// transfer of work happens in a pause.
pub trait Searcher: Send {
    /// Drops any open work and takes on `subproblem`.
    fn start(&mut self, subproblem: &Subproblem);

    /// Runs up to `budget` nodes, looking for a clique that beats `floor`.
    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause;

    /// The nodes run so far, over all subproblems.
    fn nodes(&self) -> u64;

    /// The work so far, in units of about a nanosecond. An engine whose nodes all cost the same
    /// counts those.
    fn work(&self) -> u64;

    /// A rough guess at the work that its subproblem still needs, if it can make one.
    fn guess_work_left(&self) -> Option<f64>;

    /// After [`Pause::Found`], the clique.
    fn clique(&self) -> &[Vertex];

    /// After [`Pause::Found`], the branches taken from the root to the clique.
    #[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only studies ask"))]
    fn location(&self) -> Vec<u32>;

    /// How far from the root the nearest unstarted branches are, or will be once the subproblem's
    /// first node has run. `None` when there are none. It never falls during a subproblem.
    fn nearest_branches(&self) -> Option<u32>;

    /// Gives up the nearest unstarted branches, if they are known yet.
    fn split(&mut self) -> Option<Fork>;

    /// A copy of all its open work.
    fn open_work(&self) -> Vec<Fork>;

    /// A summary of the open work.
    fn summary(&self, floor: Weight) -> WorkSummary;
}

/// Why [`Searcher::advance`] returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    BudgetSpent,
    /// It holds a clique worth offering. One from the tree beats the floor; others may not.
    Found,
    /// Nothing in the subproblem beats the floor, besides what was split off.
    Exhausted,
}
