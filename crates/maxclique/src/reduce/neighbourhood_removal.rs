//! Neighbourhood removal (Lamm, Schulz, Strash, Williger and Zhang, 2019).
//!
//! A vertex that weighs as much as all its neighbours can replace them in any set, so it is taken.

use super::graph::ReducibleGraph;
use crate::Vertex;
use crate::graph::Weights;

pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    let applies =
        Weights::Given(&graph.weights).sum(graph.lists.of(vertex)) <= graph.weight(vertex);
    applies.then(|| graph.take(vertex)).is_some()
}
