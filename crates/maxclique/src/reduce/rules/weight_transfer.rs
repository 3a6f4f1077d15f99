//! Weight transfer from a simplicial vertex (Lamm and others, 2019).
//!
//! If the neighbours of `v` are a clique, some best set has exactly one of them and `v`. So the set gains
//! the weight of `v`, each neighbour loses as much, and `v` joins if none of them does.

use crate::Vertex;
use crate::reduce::graph::ReducibleGraph;
use crate::reduce::lifting::StepKind;

/// Testing a larger clique would hold up a stop.
const MAX_DEGREE: usize = 256;

pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    let (neighbours, weight) = (graph.list(vertex), graph.weight(vertex));
    // Lighter neighbours are left to domination.
    let may_fit =
        |&other: &Vertex| graph.weight(other) >= weight && graph.degree(other) >= neighbours.len();
    let meets_earlier = |(index, &other): (usize, &Vertex)| {
        neighbours[..index].iter().all(|&earlier| graph.has_edge(other, earlier))
    };
    if neighbours.len() > MAX_DEGREE
        || !neighbours.iter().all(may_fit)
        || !neighbours.iter().enumerate().all(meets_earlier)
    {
        return false;
    }
    let neighbours = neighbours.to_vec();
    graph.steps += neighbours.len().pow(2);
    graph.remove(vertex);
    neighbours.iter().for_each(|&other| graph.set_weight(other, graph.weight(other) - weight));
    graph.lifting.push(StepKind::JoinsUnless, vertex, neighbours);
    true
}
