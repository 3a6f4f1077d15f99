//! The clique cover bound for independent sets, on adjacency lists. It is the colouring bound of the
//! complement, in the weighted form of Warren and Hicks (2006).
//!
//! An independent set has at most one vertex of each clique, so it weighs no more than the heaviest
//! vertices of the cliques of any cover.

use std::cmp::Reverse;

use crate::graph::{CompressedRows, in_order};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// The weight of a greedy cover by cliques, where each counts as its first and heaviest vertex. An
/// independent set has at most one vertex of each. `None` if `stop` is met first.
pub fn clique_cover_bound(
    graph: &CompressedRows,
    weights: &[Weight],
    stop: &StopCondition,
) -> Option<Weight> {
    if stop.has_stopped() {
        return None;
    }
    let key = |vertex: Vertex| (Reverse(weights[vertex as usize]), graph.row(vertex).len() as u32);
    let order = in_order((0..graph.len() as Vertex).map(|vertex| (key(vertex), vertex)));
    let (mut is_covered, mut bound, mut fitting) = (vec![false; graph.len()], 0, Vec::new());
    let mut poll = stop.poller();
    for first in order {
        if std::mem::replace(&mut is_covered[first as usize], true) {
            continue;
        }
        if poll.has_stopped_after(graph.row(first).len()) {
            return None;
        }
        bound += weights[first as usize];
        fitting.extend(graph.row(first).iter().filter(|&&other| !is_covered[other as usize]));
        while let Some(&member) = fitting.iter().min_by_key(|&&other| graph.row(other).len()) {
            if poll.has_stopped_after(fitting.len()) {
                return None;
            }
            is_covered[member as usize] = true;
            fitting.retain(|other: &Vertex| graph.row(member).binary_search(other).is_ok());
        }
    }
    Some(bound)
}
