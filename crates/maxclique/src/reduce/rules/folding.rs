//! Vertex folding (Chen, Kanj and Jia, 2001), with weights as in Lamm and others (2019).
//!
//! If `v` has two neighbours that are not adjacent, each no heavier than `v` but together heavier, some
//! best set has either `v` or both. So they fold into one vertex that stands for the neighbours and weighs
//! what they do beyond `v`, and the set gains the weight of `v`.

use crate::Vertex;
use crate::reduce::graph::ReducibleGraph;
use crate::reduce::lifting::StepKind;

pub fn apply(graph: &mut ReducibleGraph, middle: Vertex) -> bool {
    let &[a, b] = graph.list(middle) else { return false };
    let (weight, together) = (graph.weight(middle), graph.weight(a) + graph.weight(b));
    if graph.weight(a).max(graph.weight(b)) > weight || together <= weight || graph.has_edge(a, b) {
        return false;
    }
    let (kept, merged) = if graph.degree(a) >= graph.degree(b) { (a, b) } else { (b, a) };
    graph.lifting.push(StepKind::JoinsUnless, middle, [kept]);
    graph.lifting.push(StepKind::StandsFor, kept, [merged]);
    graph.remove(middle);
    graph.remove(merged);
    for index in 0..graph.list(merged).len() {
        let other = graph.list(merged)[index];
        if graph.has(other) && !graph.has_edge(kept, other) {
            graph.add_edge(kept, other);
        }
    }
    graph.set_weight(kept, together - weight);
    true
}
