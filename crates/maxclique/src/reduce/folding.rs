//! Vertex folding (Chen, Kanj and Jia, 2001), with weights as in Lamm and others (2019).
//!
//! If `v` has one neighbour, or two that are not adjacent and are each no heavier, some best set has
//! either `v` or all of them. So they fold into one vertex that stands for the neighbours and weighs
//! what they do beyond `v`, and the set gains the weight of `v`.

use super::graph::ReducibleGraph;
use super::kernel::Fold;
use crate::Vertex;

/// For a vertex that neither neighbourhood removal nor domination applies to.
pub fn apply(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    match *graph.lists.of(vertex) {
        [only] => fold(graph, vertex, only, only),
        [a, b] if graph.weight(a).max(graph.weight(b)) <= graph.weight(vertex) => {
            fold(graph, vertex, a, b)
        }
        _ => return false,
    }
    true
}

/// `a` and `b` are the same for a vertex of one neighbour.
fn fold(graph: &mut ReducibleGraph, middle: Vertex, a: Vertex, b: Vertex) {
    let is_larger = graph.degrees[a as usize] >= graph.degrees[b as usize];
    let (kept, merged) = if is_larger { (a, b) } else { (b, a) };
    graph.remove(middle);
    graph.lifting.folds.push(Fold { middle, kept, merged });
    let together = graph.weight(kept) + if a == b { 0 } else { graph.weight(merged) };
    graph.weights[kept as usize] = together - graph.weight(middle);
    if a == b {
        return;
    }
    for index in 0..graph.lists.of(merged).len() {
        let other = graph.lists.of(merged)[index];
        if !graph.is_gone[other as usize] && !graph.has_edge(kept, other) {
            for (owner, added) in [(kept, other), (other, kept)] {
                graph.steps += graph.lists.of(owner).len();
                graph.lists.insert(owner, added);
                graph.degrees[owner as usize] += 1;
            }
        }
    }
    graph.remove(merged);
}
