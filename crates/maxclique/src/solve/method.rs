//! The choice of a method for a graph, from its density and a sample of its vertices.

use std::fmt;

use super::context::Context;
use super::tiny;
use crate::graph::Adjacency;
use crate::resume::SavedState;
use crate::{Algorithm, Problem, Vertex};

/// A graph is a near-clique if its vertices miss, on average, no more neighbours than this, or than one in
/// [`NEAR_CLIQUE_SHARE`]. They may miss [`MANY_NEIGHBOURS`] if those are clustered.
const FEW_CONFLICTS: usize = 10;
const NEAR_CLIQUE_SHARE: usize = 64;

/// Searching a smaller graph for cliques takes less time than reducing it.
const LEAST_NEAR_CLIQUE: usize = 128;

/// A smaller graph is searched for cliques too quickly for the structure of its conflicts to matter.
const LEAST_STRUCTURED: usize = 256;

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
            len >= LEAST_NEAR_CLIQUE && is_near_clique(adjacency)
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

fn is_near_clique(adjacency: &Adjacency) -> bool {
    let (len, arcs) = (adjacency.len(), conflict_arcs(adjacency, true));
    arcs <= len * FEW_CONFLICTS.max(len / NEAR_CLIQUE_SHARE)
        || len >= LEAST_STRUCTURED
            && arcs <= len * MANY_NEIGHBOURS
            && has_clustered_conflicts(adjacency)
}

/// Whether two vertices that miss the same one miss each other far more often than by chance, as places or
/// intervals do that are too close. Reductions and the linear programme then beat a search for cliques.
fn has_clustered_conflicts(adjacency: &Adjacency) -> bool {
    const SAMPLES: usize = 16;
    const LEAST_EXCESS: f64 = 0.2;
    let len = adjacency.len();
    let conflict = |u: Vertex, v: Vertex| u != v && !adjacency.has_edge(u, v);
    let (mut pairs, mut closed) = (0, 0);
    for vertex in adjacency.vertices().step_by(len / SAMPLES) {
        let missed = adjacency.vertices().filter(|&other| conflict(vertex, other));
        let missed: Vec<Vertex> = missed.take(MANY_NEIGHBOURS).collect();
        for (index, &first) in missed.iter().enumerate() {
            pairs += index;
            closed += missed[..index].iter().filter(|&&second| conflict(first, second)).count();
        }
    }
    let chance = conflict_arcs(adjacency, true) as f64 / (len * len) as f64;
    closed as f64 > (chance + LEAST_EXCESS) * pairs as f64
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
    const SAMPLES: usize = 8;
    const MOST_CLIQUES: usize = 8;
    const LEAST_MEAN_SIZE: usize = 5;
    let len = adjacency.len();
    // Where most pairs conflict, any few vertices look like a clique, and a search for cliques is short.
    if len < LEAST_STRUCTURED
        || conflict_arcs(adjacency, is_clique) > len.saturating_mul(len) / 5 * 3
    {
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
