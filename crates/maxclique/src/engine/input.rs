//! The graph that an engine is given.

use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::{Vertex, Weight};

#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// A graph whose cliques are sought.
    Compatibility(&'a Adjacency),
    /// A graph whose independent sets are sought, and the best one known.
    Conflicts { graph: &'a CompressedRows, start: &'a [Vertex] },
}

impl Input<'_> {
    /// A bound that needs no search.
    pub fn weight_bound(self, weights: Weights<'_>) -> Weight {
        match self {
            Self::Compatibility(adjacency) => adjacency.weight_bound(weights),
            Self::Conflicts { graph, .. } => {
                (0..graph.len() as Vertex).map(|vertex| weights.of(vertex)).sum()
            }
        }
    }

    /// What a search that has found `set` has to show, even if it was stopped at once.
    pub fn complete(self, set: Vec<Vertex>) -> Vec<Vertex> {
        match self {
            Self::Compatibility(adjacency) => adjacency.extend_clique(set),
            Self::Conflicts { start, .. } if set.is_empty() => start.to_vec(),
            Self::Conflicts { .. } => set,
        }
    }
}
