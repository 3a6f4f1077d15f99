//! What a scheduler sees of an engine.

use std::sync::atomic::AtomicU64;

use super::subproblem::{Fork, Subproblem, WorkSummary};
use crate::{Vertex, Weight};

/// One algorithm, prepared for one graph and shared by every worker.
pub trait Engine: Sync {
    /// The whole problem.
    fn root(&self) -> Subproblem;

    /// The subproblem below branch `index` of `fork`.
    fn child(&self, fork: &Fork, index: usize) -> Subproblem;

    /// The private state of one worker.
    fn searcher(&self) -> Box<dyn Searcher + '_>;

    /// Whether its subproblems are cheap enough to start that the open work can be sampled and bounded beside
    /// the real search.
    fn has_side_searcher(&self) -> bool {
        false
    }

    /// A searcher for that, which does nothing but search the tree.
    fn side_searcher(&self) -> Box<dyn Searcher + '_> {
        self.searcher()
    }

    /// The whole problem, if it may be symmetric. Branching breaks symmetry, so for a high target a side search
    /// then has less to do there than in the open work.
    fn symmetric_root(&self) -> Option<Subproblem> {
        None
    }

    /// How many nodes a searcher may run between polls, so that they take under a millisecond.
    fn poll_interval(&self) -> u64;

    /// The best clique found while preparing. The root's searcher reports it, and a search that does
    /// not start at the root has to offer it, since the engine may have dropped what cannot beat it.
    fn first_clique(&self) -> &[Vertex] {
        &[]
    }

    /// Whether [`Searcher::help`] does anything.
    fn can_use_idle_workers(&self) -> bool {
        false
    }

    /// Whether each node has two branches, so that most of the work can lie at any depth.
    fn has_binary_tree(&self) -> bool {
        false
    }

    /// What it has found out about the graph, for the log.
    fn describe(&self) -> String {
        format!("the root's bound is {}", self.root().bound)
    }

    /// The size or the weight of a clique.
    fn value_of(&self, clique: &[Vertex]) -> Weight {
        clique.len() as Weight
    }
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

    /// Spends a moment on local search while it has no subproblem. Returns whether it then holds a clique
    /// that beats `floor`.
    fn help(&mut self, _floor: &AtomicU64) -> bool {
        false
    }

    /// The nodes run so far, over all subproblems.
    fn nodes(&self) -> u64;

    /// The work so far, in units of about a nanosecond. An engine whose nodes all cost the same counts those.
    fn work(&self) -> u64 {
        self.nodes()
    }

    /// The cliques that it has listed so far, if it is listing.
    fn listed(&self) -> u64 {
        0
    }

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
