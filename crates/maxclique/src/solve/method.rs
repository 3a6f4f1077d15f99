//! The choice of a method for a graph, from its density and a sample of its vertices.

use std::fmt;

use super::context::Context;
use super::tiny;
use crate::graph::Adjacency;
use crate::resume::SavedState;
use crate::{Algorithm, Problem, Vertex};

/// A graph is a near-clique if its vertices miss, on average, no more neighbours than this, or than one in
/// [`NEAR_CLIQUE_SHARE`].
const FEW_CONFLICTS: usize = 10;
const NEAR_CLIQUE_SHARE: usize = 64;

/// Searching a smaller graph for cliques takes less time than reducing it.
const LEAST_NEAR_CLIQUE: usize = 128;

/// Reductions seldom apply to a dense graph with a higher average degree.
const MANY_NEIGHBOURS: usize = 32;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Method {
    /// A search without an engine, which cannot be stopped or saved.
    Tiny,
    /// One search for cliques, in the graph whose edges join the vertices that can go together.
    CliqueSearch,
    /// Reductions on the graph whose edges are the conflicts, and then a search of each component.
    ReduceAndSplit,
    /// The same without reductions, for many conflicts that come from a few large cliques.
    Packing,
}

impl Method {
    pub fn choose(adjacency: &Adjacency, context: &Context<'_>) -> Self {
        let (len, is_clique) = (adjacency.len(), context.options.problem == Problem::Clique);
        let is_reducible = if is_clique {
            len >= LEAST_NEAR_CLIQUE
                && conflict_arcs(adjacency, true)
                    <= len * FEW_CONFLICTS.max(len / NEAR_CLIQUE_SHARE)
        } else {
            has_few_conflicts(adjacency, false)
        };
        // Saved work is in the terms of the method that made it.
        match context.environment.saved.and_then(SavedState::reduction) {
            Some(Some(_)) => Self::ReduceAndSplit,
            Some(None) => Self::CliqueSearch,
            None if context.options.algorithm != Algorithm::Auto => Self::CliqueSearch,
            None if len <= tiny::MAX_VERTICES
                && context.environment.saved.is_none()
                && !context.stop.has_stopped() =>
            {
                Self::Tiny
            }
            None if is_reducible => Self::ReduceAndSplit,
            None if is_packing(adjacency, is_clique) => Self::Packing,
            None => Self::CliqueSearch,
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Tiny => "a plain search, since the graph is tiny",
            Self::CliqueSearch => "branch and bound for cliques",
            Self::ReduceAndSplit => "reduce the conflict graph, and search each component",
            Self::Packing => "search the conflict graph as a set packing problem",
        })
    }
}

/// Whether lists suit the conflict graph better than a matrix.
pub fn has_few_conflicts(adjacency: &Adjacency, is_clique: bool) -> bool {
    conflict_arcs(adjacency, is_clique)
        <= adjacency.len() * MANY_NEIGHBOURS.max(adjacency.len() / 12)
}

fn conflict_arcs(adjacency: &Adjacency, is_clique: bool) -> usize {
    let (len, degree_sum) = (adjacency.len(), adjacency.degree_sum());
    if is_clique { len.saturating_mul(len.saturating_sub(1)) - degree_sum } else { degree_sum }
}

/// Whether the conflicts of each of a few vertices fall into a few large cliques, as when a vertex is a set of
/// items, and sets that share one conflict.
fn is_packing(adjacency: &Adjacency, is_clique: bool) -> bool {
    const LEAST_VERTICES: usize = 256;
    const SAMPLES: usize = 8;
    const MOST_CLIQUES: usize = 8;
    const LEAST_MEAN_SIZE: usize = 5;
    if adjacency.len() < LEAST_VERTICES || matches!(adjacency, Adjacency::Sparse(_)) && is_clique {
        return false;
    }
    let conflict = |u: Vertex, v: Vertex| u != v && adjacency.has_edge(u, v) != is_clique;
    let conflict_count = |vertex: Vertex| {
        let degree = adjacency.degree(vertex);
        if is_clique { adjacency.len() - 1 - degree } else { degree }
    };
    let has_few_cliques = |vertex: Vertex| {
        let mut cliques: Vec<Vec<Vertex>> = Vec::new();
        for other in adjacency.vertices().filter(|&other| conflict(vertex, other)) {
            // Its ends are sample enough of a clique.
            let fits = |clique: &&mut Vec<Vertex>| {
                clique
                    .iter()
                    .rev()
                    .take(4)
                    .chain(clique.iter().take(4))
                    .all(|&member| conflict(other, member))
            };
            if let Some(clique) = cliques.iter_mut().find(fits) {
                clique.push(other);
            } else if cliques.len() < MOST_CLIQUES {
                cliques.push(vec![other]);
            } else {
                return false;
            }
        }
        // A few vertices that conflict with nearly all are the outliers of a near-clique, and no items.
        let degree = conflict_count(vertex);
        let is_outliers = |clique: &Vec<Vertex>| conflict_count(clique[0]) > 4 * degree;
        degree >= LEAST_MEAN_SIZE * cliques.len() && !cliques.iter().all(is_outliers)
    };
    let samples = adjacency.vertices().step_by(adjacency.len() / SAMPLES);
    samples.filter(|&vertex| !has_few_cliques(vertex)).nth(SAMPLES / 4).is_none()
}
