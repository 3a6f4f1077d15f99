//! The greedy independent set GWMIN of Sakai, Togasaki and Yamazaki (2003), with the degrees fixed at the
//! start. It is what a stop falls back on, so it cannot itself be stopped.

use crate::Vertex;
use crate::graph::{CompressedRows, Weights, in_order};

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
