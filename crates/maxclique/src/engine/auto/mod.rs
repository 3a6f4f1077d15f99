//! The fast engine.
//!
//! The top of the tree has few nodes, so each gets a matrix and an order of its own, and every
//! technique that might save a branch. The many small subtrees below go to the sieve.

mod blocks;
mod climbing;
mod core;
mod domination;
mod effort;
mod expand;
mod layout;
mod opening;
mod ordering;
mod partition;
mod propagation;
mod scout;
mod searcher;
#[cfg(test)]
pub mod set_ups;
mod sieve;
mod sparse;
mod symmetry;
mod techniques;
#[cfg(test)]
mod tests;
mod tight;
mod weighted;
mod weighting;

pub use techniques::Techniques;
pub use weighted::Weighted;

use super::layer::{Layer, Renumbering};
use super::{Engine, Fork, Searcher, Subproblem};
use crate::Vertex;
use crate::bitset::Backend;
use crate::graph::Adjacency;
use partition::Partition;
use searcher::AutoSearcher;
use sparse::{SparseRoot, SparseSearcher};

/// More vertices than this are only coloured, since the search cannot pause inside a technique.
const MAX_EXAMINED: usize = 4096;

pub struct Auto<'a, B> {
    backend: B,
    adjacency: &'a Adjacency,
    techniques: Techniques,
    density: f32,
    whole: Layer,
    /// Each vertex's row in `whole`, or its position in the core.
    rows: Renumbering,
    sparse: Option<SparseRoot>,
    root: Subproblem,
    /// When there is one, `whole` has the rows of each class together.
    partition: Option<Partition>,
    /// Whether the root first looks for a clique that meets every class of the partition.
    aims_at_bound: bool,
    /// The best clique of the opening, and the nodes that it searched.
    first_clique: Vec<Vertex>,
    first_nodes: u64,
}

impl<B: Backend> Engine for Auto<'_, B> {
    fn root(&self) -> Subproblem {
        self.root.clone()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        let of_sparse_root = self.sparse.as_ref().and_then(|root| root.child(fork, index));
        of_sparse_root.unwrap_or_else(|| fork.child(index, self.adjacency))
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        match &self.sparse {
            Some(root) => Box::new(SparseSearcher::new(root, AutoSearcher::new(self))),
            None => Box::new(AutoSearcher::new(self)),
        }
    }

    fn first_clique(&self) -> &[Vertex] {
        &self.first_clique
    }

    /// The searcher also pauses by the work done, as its nodes differ so much in cost.
    fn poll_interval(&self) -> u64 {
        1 << 16
    }
}
