//! The engine for independent sets of graphs with few conflicts: branch and reduce, on adjacency lists, with
//! a linear programming bound. To a scheduler, its sets are cliques like any other.
//!
//! [`tree`] says what happens at a node, [`decomposition`] reduces and splits one, and [`search`] joins the
//! two. [`heuristics`] get a share of each worker's time, and all of an idle worker's.

pub mod branching;
mod decomposition;
pub mod fixings;
mod heuristics;
mod open_work;
mod prepared;
mod search;
mod searcher;
mod settings;
#[cfg(all(test, not(loom)))]
mod tests;
mod tree;
mod trial;

use super::subproblem::{Fork, Subproblem};
use super::traits::{Engine, Searcher};
use crate::graph::Weights;
use crate::{Vertex, Weight};
pub use prepared::SparseEngine;
use searcher::SparseSearcher;
pub use settings::Settings;
pub use trial::trial;

impl Engine for SparseEngine<'_> {
    fn root(&self) -> Subproblem {
        let candidates = (0..self.graph.len() as Vertex).collect();
        Subproblem { candidates, bound: self.ceiling(), ..Subproblem::NOTHING }
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        fork.child_by(index, |vertex, earlier| {
            earlier.iter().copied().filter(|&other| !self.graph.has_edge(vertex, other)).collect()
        })
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(SparseSearcher::new(self))
    }

    /// The searcher pauses by the work done.
    fn poll_interval(&self) -> u64 {
        u64::MAX
    }

    fn can_use_idle_workers(&self) -> bool {
        self.settings.uses_heuristics
    }

    fn has_binary_tree(&self) -> bool {
        true
    }

    fn describe(&self) -> String {
        format!("branch and reduce on {} vertices, bounded by linear programming", self.graph.len())
    }

    fn value_of(&self, set: &[Vertex]) -> Weight {
        Weights::Given(&self.weights).sum(set)
    }
}
