//! The default engine for cliques, which searches a bit matrix.
//!
//! [`presolve`] prepares it, [`searcher`] and [`tree`] are the skeleton of its search, and [`unweighted`]
//! and [`weighted`] say what happens at a node.

#[cfg(test)]
pub mod configurations;
mod core_root;
mod effort;
mod layout;
mod prepared;
mod presolve;
mod searcher;
mod slicing;
mod techniques;
#[cfg(test)]
mod tests;
mod tree;
mod trial;
mod unweighted;
mod weighted;
mod weighted_sieves;

use super::root_forks::RootSearcher;
use super::subproblem::{Fork, Subproblem};
use super::traits::{Engine, Searcher};
use crate::bitset::Backend;
use crate::{Vertex, Weight};
pub use prepared::MatrixEngine;
use searcher::MatrixSearcher;
pub use techniques::Techniques;
pub use trial::{block_bound, try_independent_set};
use unweighted::Unweighted;
use weighted::Weighted;

impl<B: Backend> Engine for MatrixEngine<'_, B> {
    fn root(&self) -> Subproblem {
        self.root.clone()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        let of_core = self.core_root.as_ref().and_then(|root| root.child(fork, index));
        of_core.unwrap_or_else(|| fork.child(index, self.adjacency))
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        let searcher: Box<dyn Searcher> = if self.is_weighted {
            Box::new(MatrixSearcher::new(self, Weighted::new(self)))
        } else {
            Box::new(MatrixSearcher::new(self, Unweighted::new(self)))
        };
        match &self.core_root {
            Some(root) => Box::new(RootSearcher::new(self, root.forks(), searcher, Vec::new())),
            None => searcher,
        }
    }

    fn has_side_searcher(&self) -> bool {
        true
    }

    fn side_searcher(&self) -> Box<dyn Searcher + '_> {
        if self.is_weighted {
            Box::new(MatrixSearcher::new(self, Weighted::new(self)).without_local_search())
        } else {
            Box::new(MatrixSearcher::new(self, Unweighted::new(self)).without_local_search())
        }
    }

    fn symmetric_root(&self) -> Option<Subproblem> {
        (self.techniques.symmetry && self.core_root.is_none()).then(|| self.root.clone())
    }

    fn first_clique(&self) -> &[Vertex] {
        &self.first_clique
    }

    /// The searcher also pauses by the work done, as its nodes differ so much in cost.
    fn poll_interval(&self) -> u64 {
        1 << 16
    }

    fn describe(&self) -> String {
        let (kept, all) = (self.root.candidates.len(), self.adjacency.len());
        let form = if self.core_root.is_some() {
            "a bit matrix for each neighbourhood"
        } else {
            "one bit matrix"
        };
        let bound = if self.is_weighted { "weight splitting" } else { "colouring" };
        format!("{kept} of {all} vertices left by their cores, in {form}, bounded by {bound}")
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.weights.sum(clique)
    }
}
