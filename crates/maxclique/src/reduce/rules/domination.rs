//! Domination (Fomin, Grandoni and Kratsch, 2009), in its weighted form, the single-edge rule.
//!
//! A set with `u`, a neighbour of `v`, can take `v` instead, and loses at most `u` and the neighbours of
//! `v` that are not adjacent to `u`. If those weigh no more than `v`, then `u` is dropped.

use crate::graph::Marks;
use crate::reduce::graph::ReducibleGraph;
use crate::{Vertex, Weight};

/// Looking up one edge costs as much as reading this many list entries.
const STEPS_PER_LOOKUP: usize = 8;

/// After this many steps the other neighbours wait for another turn, so that a stop is not held up.
const MAX_STEPS: usize = 1 << 20;

#[derive(Default)]
pub struct Domination {
    is_neighbour: Marks,
    /// The position of the neighbour that last spoilt a test. It is likely to spoil the next too.
    obstacle: usize,
}

impl Domination {
    pub fn apply(&mut self, graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
        self.is_neighbour.set(graph.limit(), graph.list(vertex));
        self.obstacle = 0;
        let (weight, degree) = (graph.weight(vertex), graph.degree(vertex));
        let mut total = graph.weights().sum(graph.list(vertex));
        let last_step = graph.steps + MAX_STEPS;
        for index in 0..degree {
            let other = graph.list(vertex)[index];
            let Some(spare) = weight.checked_sub(graph.weight(other)) else { continue };
            if spare == 0 && graph.degree(other) < graph.degree(vertex) {
                continue;
            }
            let is_dominated =
                self.test_by_lookups(graph, vertex, other, spare).unwrap_or_else(|| {
                    let common = graph
                        .list(other)
                        .iter()
                        .filter(|&&third| self.is_neighbour.contains(third));
                    total - common.map(|&third| graph.weight(third)).sum::<Weight>() <= weight
                });
            if is_dominated {
                total -= graph.weight(other);
                graph.remove(other);
                if graph.steps > last_step {
                    graph.worklist.add(vertex);
                    break;
                }
            }
        }
        graph.degree(vertex) < degree
    }

    /// Whether the neighbours of `vertex` that are not adjacent to `other` weigh at most `spare`. Most
    /// tests fail within a few lookups. `None` once reading the list of `other` would be cheaper.
    fn test_by_lookups(
        &mut self,
        graph: &mut ReducibleGraph,
        vertex: Vertex,
        other: Vertex,
        mut spare: Weight,
    ) -> Option<bool> {
        let (degree, most_lookups) =
            (graph.list(vertex).len(), graph.list(other).len() / (2 * STEPS_PER_LOOKUP));
        for (position, lookups) in (self.obstacle..degree).chain(0..self.obstacle).zip(0..) {
            if lookups == most_lookups {
                graph.steps += graph.list(other).len();
                return None;
            }
            graph.steps += STEPS_PER_LOOKUP;
            let third = graph.list(vertex)[position];
            if third != other && !graph.has_edge(other, third) {
                let Some(left) = spare.checked_sub(graph.weight(third)) else {
                    self.obstacle = position;
                    return Some(false);
                };
                spare = left;
            }
        }
        Some(true)
    }
}
