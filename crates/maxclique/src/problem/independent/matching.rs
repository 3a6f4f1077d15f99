//! The linear-programming reduction of Nemhauser and Trotter.
//!
//! Give each vertex a left and a right copy, and join copies across each edge. A maximum matching of
//! that bipartite graph gives an optimal fractional independent set, with values 0, 1/2 and 1, and
//! some maximum independent set has every vertex of value 1. If there is none, all values are 1/2,
//! so no independent set has more than half of a component.

use crate::Vertex;
use crate::graph::CompressedRows;
use crate::watch::Watch;

const UNMATCHED: Vertex = Vertex::MAX;

/// The vertices of value 1. `None` if `watch` stops first.
pub fn crown(graph: &CompressedRows, watch: &Watch) -> Option<Vec<Vertex>> {
    // For each right copy, its left partner.
    let mut partners = vec![UNMATCHED; graph.len()];
    let mut unmatched: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    unmatched.sort_by_key(|&vertex| graph.row(vertex).len());
    let (mut poll, mut path) = (watch.poller(), Vec::new());
    loop {
        // Searches in one round share their marks, so a round takes linear time.
        let (mut is_reached, mut failed) = (vec![false; graph.len()], Vec::new());
        for &start in &unmatched {
            path.push((start, 0));
            let is_matched = loop {
                let Some((left, next)) = path.last_mut() else { break false };
                let row = graph.row(*left);
                if poll.has_stopped_after(1) {
                    return None;
                }
                let is_free = |right: &&Vertex| partners[**right as usize] == UNMATCHED;
                if let Some(&right) = (*next == 0).then(|| row.iter().find(is_free)).flatten() {
                    augment(graph, &mut partners, &mut path, right);
                    break true;
                }
                let Some(&right) = row.get(*next) else {
                    path.pop();
                    continue;
                };
                *next += 1;
                if !std::mem::replace(&mut is_reached[right as usize], true) {
                    path.push((partners[right as usize], 0));
                }
            };
            failed.extend((!is_matched).then_some(start));
        }
        if failed.len() == unmatched.len() {
            // By König's theorem, the left copies reached and the right ones not are independent.
            let reached = partners.iter().zip(&is_reached).filter(|(_, is_reached)| **is_reached);
            failed.extend(reached.map(|(&left, _)| left));
            failed.retain(|&vertex| !is_reached[vertex as usize]);
            return Some(failed);
        }
        unmatched = failed;
    }
}

/// Matches the end of `path` to `free`, and each earlier left copy to the right one that it left by.
fn augment(
    graph: &CompressedRows,
    partners: &mut [Vertex],
    path: &mut Vec<(Vertex, usize)>,
    free: Vertex,
) {
    if let Some((left, _)) = path.pop() {
        partners[free as usize] = left;
    }
    for (left, next) in path.drain(..) {
        partners[graph.row(left)[next - 1] as usize] = left;
    }
}
