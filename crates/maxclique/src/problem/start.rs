//! The caller's starting solution, which may have become invalid since it was found.

use std::cmp::Reverse;

use super::instance::Instance;
use crate::graph::in_order;
use crate::{Problem, Vertex};

impl Instance<'_> {
    /// A clique or an independent set that has as much of `start` as a greedy choice can keep.
    pub fn repaired(&self, problem: Problem, start: &[usize]) -> Vec<Vertex> {
        let (graph, weights) = (&*self.adjacency, self.weights());
        let members = self.members(problem, start).into_iter();
        let (mut kept, mut is_barred) = (Vec::new(), vec![false; graph.len()]);
        for vertex in in_order(members.map(|vertex| (Reverse(weights.of(vertex)), vertex))) {
            if problem == Problem::Clique {
                let is_compatible = kept.iter().all(|&other| graph.has_edge(vertex, other));
                kept.extend(is_compatible.then_some(vertex));
            } else if !is_barred[vertex as usize] {
                kept.push(vertex);
                graph.neighbours(vertex).for_each(|other| is_barred[other as usize] = true);
            }
        }
        kept
    }
}

/// Whether the start in `options` is a solution that obeys them.
#[cfg(feature = "internals")]
pub fn is_start_valid(
    graph: &crate::Graph,
    options: &crate::Options,
) -> Result<bool, crate::Error> {
    let fixed = super::FixedVertices::new(graph, options)?;
    let Some(start) = &options.start else { return Ok(true) };
    let set = match options.problem {
        Problem::VertexCover => graph.vertices_but(start)?,
        _ => start.to_vec(),
    };
    let has = |vertex: &usize| set.binary_search(vertex).is_ok();
    let rows: Vec<Vertex> = set.iter().filter_map(|&vertex| graph.row_of(vertex)).collect();
    Ok(fixed.chosen.iter().all(has)
        && !fixed.barred.iter().any(has)
        && if options.problem == Problem::Clique {
            graph.is_clique(&set)
        } else {
            graph.adjacency().is_independent(&rows)
        })
}
