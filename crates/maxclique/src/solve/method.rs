//! The choice of a method, from what the graph shows.

use std::fmt;

use super::context::Context;
use crate::graph::Adjacency;
use crate::resume::SavedState;
use crate::{Algorithm, Problem};

/// A graph whose vertices miss no more neighbours than this, on average, is a near-clique.
const FEW_CONFLICTS: usize = 10;

/// A smaller near-clique is searched sooner than it is reduced.
const LEAST_NEAR_CLIQUE: usize = 128;

/// Reductions seldom apply to a dense graph with a higher average degree.
const MANY_NEIGHBOURS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// One search for cliques, in the graph whose edges join the vertices that can go together.
    CliqueSearch,
    /// Reductions on the graph whose edges are the conflicts, and then a search of each component.
    ReduceAndSplit,
}

impl Method {
    pub fn choose(adjacency: &Adjacency, context: &Context<'_>) -> Self {
        let (len, degree_sum) = (adjacency.len(), adjacency.degree_sum());
        let has_few_conflicts = if context.options.problem == Problem::Clique {
            len >= LEAST_NEAR_CLIQUE && degree_sum >= len.saturating_mul(len - 1 - FEW_CONFLICTS)
        } else {
            degree_sum <= len * MANY_NEIGHBOURS.max(len / 32)
        };
        // Saved work is in the terms of the method that made it.
        match context.environment.saved.and_then(SavedState::reduction) {
            Some(Some(_)) => Self::ReduceAndSplit,
            None if has_few_conflicts && context.options.algorithm == Algorithm::Auto => {
                Self::ReduceAndSplit
            }
            _ => Self::CliqueSearch,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::CliqueSearch => "branch and bound for cliques",
            Self::ReduceAndSplit => "reduce the conflict graph, and search each component",
        })
    }
}
