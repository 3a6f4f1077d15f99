//! A quick independent set. It is what a stop falls back on, so it cannot itself be stopped.

use super::Finding;
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::{Vertex, Weight};

/// The vertices by their keys, and otherwise as they come. Each key is worked out only once.
pub fn in_order<Key: Ord + Copy>(keyed: impl Iterator<Item = (Key, Vertex)>) -> Vec<Vertex> {
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_by_key(|&(key, _)| key);
    keyed.into_iter().map(|(_, vertex)| vertex).collect()
}

/// A maximal set of `candidates`, which come with their degrees and are below `len`. They are taken
/// in order of weight for each vertex blocked.
pub fn among<Row: Iterator<Item = Vertex>>(
    len: usize,
    candidates: impl Iterator<Item = (Vertex, usize)>,
    weights: Weights<'_>,
    neighbours: impl Fn(Vertex) -> Row,
) -> Vec<Vertex> {
    // Positive floats are in the order of their bits.
    let cost = |vertex, degree: usize| ((degree + 1) as f32 / weights.of(vertex) as f32).to_bits();
    let order = in_order(candidates.map(|(vertex, degree)| (cost(vertex, degree), vertex)));
    let (mut is_blocked, mut set, mut free) = (vec![false; len], Vec::new(), Vec::new());
    for batch in order.chunks(4 * CompressedRows::BATCH) {
        free.clear();
        free.extend(batch.iter().copied().filter(|&vertex| !is_blocked[vertex as usize]));
        // Touching the rows together lets their cache misses overlap.
        std::hint::black_box(free.iter().filter_map(|&vertex| neighbours(vertex).next()).max());
        for &vertex in &free {
            if !is_blocked[vertex as usize] {
                set.push(vertex);
                neighbours(vertex).for_each(|other| is_blocked[other as usize] = true);
            }
        }
    }
    set
}

pub fn of_rows(graph: &CompressedRows, weights: Weights<'_>) -> Vec<Vertex> {
    let all = (0..graph.len() as Vertex).map(|vertex| (vertex, graph.row(vertex).len()));
    among(graph.len(), all, weights, |vertex| graph.row(vertex).iter().copied())
}

/// The answer for a graph that there was no time to reduce.
pub fn unreduced(adjacency: &Adjacency, weights: Weights<'_>) -> Finding {
    let all = adjacency.vertices().map(|vertex| (vertex, adjacency.degree(vertex)));
    let members = among(adjacency.len(), all, weights, |vertex| adjacency.neighbours(vertex));
    let total: Weight = adjacency.vertices().map(|vertex| weights.of(vertex)).sum();
    let slack = total - weights.sum(&members);
    finding(members, weights, slack)
}

/// `slack` is the most that the best set may weigh beyond `members`.
pub fn finding(members: Vec<Vertex>, weights: Weights<'_>, slack: Weight) -> Finding {
    let value = weights.sum(&members);
    Finding { members, value, bound: value + slack, threads: 1, ..Finding::default() }
}
