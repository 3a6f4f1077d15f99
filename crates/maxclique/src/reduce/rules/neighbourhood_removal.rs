//! Neighbourhood removal (Lamm, Schulz, Strash, Williger and Zhang, 2019).
//!
//! A vertex that weighs as much as all its neighbours can replace them in any set, so it is taken.

use crate::Vertex;
use crate::reduce::graph::ReducibleGraph;

pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    let outweigh = |spare: u64, &other: &Vertex| spare.checked_sub(graph.weight(other));
    let applies = graph.list(vertex).iter().try_fold(graph.weight(vertex), outweigh).is_some();
    applies.then(|| graph.take(vertex)).is_some()
}
