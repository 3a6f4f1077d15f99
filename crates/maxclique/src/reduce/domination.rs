//! Domination (Fomin, Grandoni and Kratsch, 2009), on adjacency lists.
//!
//! If `u` is adjacent to `v` and to all of `v`'s other neighbours, and is no heavier, then `v` can
//! replace `u` in any set, so `u` is dropped.

use super::graph::ReducibleGraph;
use crate::Vertex;

pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    let neighbours = graph.lists.of(vertex);
    let is_replaceable = |&other: &Vertex| {
        graph.weight(other) <= graph.weight(vertex)
            && graph.degrees[other as usize] as usize >= neighbours.len()
            && neighbours.iter().all(|&third| third == other || graph.has_edge(other, third))
    };
    neighbours.iter().copied().find(is_replaceable).map(|other| graph.remove(other)).is_some()
}
