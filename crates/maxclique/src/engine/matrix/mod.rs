//! The default engine for cliques, which searches a bit matrix.
//!
//! [`presolve`] prepares it, [`searcher`] and [`tree`] are the skeleton of its search, and
//! [`unweighted`] and [`weighted`] say what happens at a node.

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

use super::Prepared;
use super::root_forks::RootSearcher;
use super::subproblem::{Fork, Subproblem};
use super::traits::{Engine, Searcher};
use crate::bitset::Backend;
use crate::{Vertex, Weight};
pub use layout::Layout;
pub use prepared::MatrixEngine;
use searcher::MatrixSearcher;
pub use techniques::Techniques;
use techniques::Usage;
pub use trial::Trial;
use unweighted::Unweighted;
use weighted::Weighted;

impl<'a, B: Backend> MatrixEngine<'a, B> {
    pub fn into_prepared(self) -> Prepared<'a> {
        let may_be_symmetric = self.techniques.symmetry != Usage::Never && self.core_root.is_none();
        let hidden_partition = self.partition.as_ref().filter(|partition| {
            partition.is_hidden && partition.order.len() == self.adjacency.len()
        });
        Prepared {
            work: self.first_work,
            nodes: self.first_nodes,
            root_bound: self.root.bound,
            hidden_partition: hidden_partition.cloned(),
            symmetric_root: may_be_symmetric.then(|| self.root.clone()),
            engine: Box::new(self),
        }
    }
}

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

    fn has_binary_tree(&self) -> bool {
        false
    }

    fn first_clique(&self) -> &[Vertex] {
        &self.first_clique
    }

    /// The searcher also pauses by the work done, as its nodes differ so much in cost.
    fn poll_interval(&self) -> u64 {
        1 << 16
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.weights.sum(clique)
    }
}
