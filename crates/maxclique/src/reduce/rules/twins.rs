//! Twins (Xiao and Nagamochi, 2013): vertices that are not adjacent and have the same neighbours.
//!
//! A best set has both or neither, so they merge into one vertex of their joint weight.

use crate::Vertex;
use crate::reduce::graph::ReducibleGraph;
use crate::reduce::lifting::StepKind;

/// A twin is looked for among the neighbours of one neighbour, if it has no more than this.
const MAX_SEARCHED: usize = 256;

pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    let neighbours = graph.list(vertex);
    let least = neighbours.iter().copied().min_by_key(|&other| graph.degree(other));
    let Some(least) = least.filter(|&least| graph.degree(least) <= MAX_SEARCHED) else {
        return false;
    };
    graph.tidy(least);
    graph.steps += graph.degree(least);
    let neighbours = graph.list(vertex);
    let is_twin = |&other: &Vertex| {
        graph.degree(other) == neighbours.len()
            && other != vertex
            && graph.list(other).iter().filter(|&&third| graph.has(third)).eq(neighbours)
    };
    let Some(twin) = graph.list(least).iter().copied().find(is_twin) else { return false };
    let together = graph.weight(vertex) + graph.weight(twin);
    graph.lifting.push(StepKind::StandsFor, vertex, [twin]);
    graph.remove(twin);
    graph.set_weight(vertex, together);
    true
}
