//! The skeleton of the search, with or without weights: local search and the tree take turns.

use std::sync::atomic::{AtomicU64, Ordering};

use super::prepared::MatrixEngine;
use super::tree::Tree;
use crate::bitset::Backend;
use crate::engine::subproblem::{Fork, Subproblem, WorkSummary};
use crate::engine::traits::{Pause, Searcher};
use crate::local_search::budget::LocalSearchBudget;
use crate::{Vertex, Weight};

/// Work is counted in units of about a nanosecond. This much passes between pauses: more would delay a
/// stop or a transfer of work, and less would spend time on pausing.
const WORK_PER_POLL: u64 = 300_000;

/// The nodes and the work at which to pause.
#[derive(Clone, Copy)]
pub struct PauseAt {
    pub nodes: u64,
    pub work: u64,
}

/// What differs between the searches with and without weights.
pub trait Expander<B: Backend>: Send {
    /// Learns that `tree` is about to start a new subproblem.
    fn start(&mut self, _tree: &Tree<'_, B>) {}

    /// Expands one node or more. `None` if there is no reason to pause.
    fn expand(
        &mut self,
        tree: &mut Tree<'_, B>,
        floor: &AtomicU64,
        until: PauseAt,
    ) -> Option<Pause>;

    /// Whether local search is due another turn before the next node.
    fn owes_local_search(&self, _tree: &Tree<'_, B>, _local: &LocalSearchBudget<'_, B>) -> bool {
        false
    }

    /// Gives local search any turn that it is owed, and returns a clique worth offering.
    fn run_local_search(
        &self,
        tree: &Tree<'_, B>,
        local: &mut LocalSearchBudget<'_, B>,
        floor: Weight,
    ) -> Option<Vec<Vertex>>;

    /// The work of the tree and of the bounds.
    fn work(&self, tree: &Tree<'_, B>) -> u64;
}

pub struct MatrixSearcher<'a, B, E> {
    pub tree: Tree<'a, B>,
    expander: E,
    local: LocalSearchBudget<'a, B>,
    uses_local_search: bool,
    /// The last clique found, unless it is the tree's.
    clique_off_tree: Option<Vec<Vertex>>,
    /// Whether it holds the root and has yet to report what presolve found.
    owes_presolve: bool,
    /// The work at the next pause. It outlasts a subproblem, since those may be tiny.
    work_limit: Option<u64>,
}

impl<'a, B: Backend, E: Expander<B>> MatrixSearcher<'a, B, E> {
    pub fn new(engine: &'a MatrixEngine<'a, B>, expander: E) -> Self {
        let (tree, local) = (
            Tree::new(engine),
            LocalSearchBudget::new(engine.backend, &engine.whole, engine.partition.as_ref()),
        );
        Self {
            tree,
            expander,
            local,
            uses_local_search: engine.techniques.local_search,
            clique_off_tree: None,
            owes_presolve: false,
            work_limit: None,
        }
    }

    pub fn without_local_search(self) -> Self {
        Self { uses_local_search: false, ..self }
    }

    pub fn advance_until(&mut self, floor: &AtomicU64, until: PauseAt) -> Pause {
        let Self { tree, expander, local, clique_off_tree, uses_local_search, .. } = self;
        let MatrixEngine { first_clique, first_nodes, .. } = tree.engine;
        *clique_off_tree = None;
        if std::mem::take(&mut self.owes_presolve) {
            tree.nodes += first_nodes;
            *clique_off_tree = (!first_clique.is_empty()).then(|| first_clique.clone());
        }
        while clique_off_tree.is_none() {
            if tree.nodes >= until.nodes || expander.work(tree) + local.work() >= until.work {
                return Pause::BudgetSpent;
            }
            if *uses_local_search {
                *clique_off_tree =
                    expander.run_local_search(tree, local, floor.load(Ordering::Relaxed));
            }
            if clique_off_tree.is_none()
                && !(*uses_local_search && expander.owes_local_search(tree, local))
                && let Some(pause) = expander.expand(tree, floor, until)
            {
                return pause;
            }
        }
        Pause::Found
    }
}

impl<B: Backend, E: Expander<B>> Searcher for MatrixSearcher<'_, B, E> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.owes_presolve = subproblem.location.is_empty();
        self.expander.start(&self.tree);
        self.tree.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let work = self.work_limit.unwrap_or(self.work() + WORK_PER_POLL);
        let pause = self
            .advance_until(floor, PauseAt { nodes: self.tree.nodes.saturating_add(budget), work });
        self.work_limit = (pause == Pause::Exhausted).then_some(work);
        pause
    }

    fn nodes(&self) -> u64 {
        self.tree.nodes
    }

    fn work(&self) -> u64 {
        self.expander.work(&self.tree) + self.local.work()
    }

    fn clique(&self) -> &[Vertex] {
        self.clique_off_tree.as_deref().unwrap_or(self.tree.path.chosen())
    }

    /// A clique that was not found in the tree has an empty location.
    fn location(&self) -> Vec<u32> {
        if self.clique_off_tree.is_some() { Vec::new() } else { self.tree.path.location() }
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.tree.path.nearest_branches()
    }

    fn split(&mut self) -> Option<Fork> {
        self.tree.path.split(&self.tree.matrices)
    }

    fn open_work(&self) -> Vec<Fork> {
        self.tree.path.open_work(&self.tree.matrices)
    }

    fn summary(&self, floor: Weight) -> WorkSummary {
        self.tree.path.summary(floor)
    }
}
