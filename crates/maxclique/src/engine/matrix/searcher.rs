//! The skeleton of the search, with or without weights.

use std::sync::atomic::AtomicU64;

use super::prepared::MatrixEngine;
use super::tree::Tree;
use crate::bitset::Backend;
use crate::engine::subproblem::{Fork, Subproblem, WorkSummary};
use crate::engine::traits::{Pause, Searcher};
use crate::{Vertex, Weight};

/// Work is counted in units of about a nanosecond. This much passes between pauses: more would
/// delay a stop or a transfer of work, and less would spend time on pausing.
const WORK_PER_POLL: u64 = 300_000;

/// The nodes and the work at which to pause.
#[derive(Clone, Copy)]
pub struct PauseAt {
    pub nodes: u64,
    pub work: u64,
}

/// What differs between the searches with and without weights.
pub trait Expander<B: Backend>: Send {
    /// Forgets what it knows of the last subproblem.
    fn start(&mut self);

    /// Expands one node or more. `None` if there is no reason to pause.
    fn expand(
        &mut self,
        tree: &mut Tree<'_, B>,
        floor: &AtomicU64,
        until: PauseAt,
    ) -> Option<Pause>;

    /// The work of the tree and of the bounds.
    fn work(&self, tree: &Tree<'_, B>) -> u64;
}

pub struct MatrixSearcher<'a, B, E> {
    pub tree: Tree<'a, B>,
    expander: E,
    /// Whether the last clique found is that of presolve, and not the tree's.
    shows_first_clique: bool,
    /// Whether it holds the root and has yet to report what presolve found.
    owes_presolve: bool,
    /// The work at the next pause. It outlasts a subproblem, since those may be tiny.
    work_limit: Option<u64>,
    work_at_start: u64,
}

impl<'a, B: Backend, E: Expander<B>> MatrixSearcher<'a, B, E> {
    pub fn new(engine: &'a MatrixEngine<'a, B>, expander: E) -> Self {
        Self {
            tree: Tree::new(engine),
            expander,
            shows_first_clique: false,
            owes_presolve: false,
            work_limit: None,
            work_at_start: 0,
        }
    }

    pub fn advance_until(&mut self, floor: &AtomicU64, until: PauseAt) -> Pause {
        let Self { tree, expander, .. } = self;
        self.shows_first_clique = false;
        if std::mem::take(&mut self.owes_presolve) {
            tree.nodes += tree.engine.first_nodes;
            if !tree.engine.first_clique.is_empty() {
                self.shows_first_clique = true;
                return Pause::Found;
            }
        }
        while tree.nodes < until.nodes && expander.work(tree) < until.work {
            if let Some(pause) = expander.expand(tree, floor, until) {
                return pause;
            }
        }
        Pause::BudgetSpent
    }
}

impl<B: Backend, E: Expander<B>> Searcher for MatrixSearcher<'_, B, E> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.owes_presolve = subproblem.location.is_empty();
        self.work_at_start = self.work();
        self.expander.start();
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
        self.expander.work(&self.tree)
    }

    fn guess_work_left(&self) -> Option<f64> {
        Some((self.work() - self.work_at_start) as f64 * (self.tree.path.expected_growth() - 1.0))
    }

    fn clique(&self) -> &[Vertex] {
        if self.shows_first_clique {
            &self.tree.engine.first_clique
        } else {
            self.tree.path.chosen()
        }
    }

    /// A clique that was not found in the tree has an empty location.
    fn location(&self) -> Vec<u32> {
        if self.shows_first_clique { Vec::new() } else { self.tree.path.location() }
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
