//! The crown rule, which is the linear programming reduction of Nemhauser and Trotter (1975).
//!
//! Give each vertex a left and a right copy, and join copies across each edge. A maximum matching of
//! that bipartite graph gives an optimal fractional independent set, with values 0, 1/2 and 1, and
//! some maximum independent set has every vertex of value 1. If there is none, all values are 1/2,
//! so no independent set has more than half of a component.

use crate::Vertex;
use crate::graph::{CompressedRows, in_order};
use crate::stop::StopCondition;

const UNMATCHED: Vertex = Vertex::MAX;

/// A left copy on an alternating path, and the right one that the path leaves it by.
struct Step {
    left: Vertex,
    right: Vertex,
    tried: u32,
}

impl From<Vertex> for Step {
    fn from(left: Vertex) -> Self {
        Self { left, right: UNMATCHED, tried: 0 }
    }
}

/// The vertices of value 1. `None` if `stop` is met, or this takes half of the time left, which annealing
/// would put to better use.
pub fn find(graph: &CompressedRows, stop: &StopCondition) -> Option<Vec<Vertex>> {
    // For each right copy, its left partner.
    let mut partners = vec![UNMATCHED; graph.len()];
    let mut unmatched =
        in_order((0..graph.len() as Vertex).map(|v| (graph.row(v).len() as u32, v)));
    let (mut poll, mut path) = (stop.poller_for_half(), Vec::new());
    let mut is_backward = true;
    loop {
        // Reading the rows from either end in turn keeps a round from retracing the last.
        is_backward = !is_backward;
        // Searches in one round share their marks, so a round takes linear time.
        let (mut is_reached, mut failed) = (vec![false; graph.len()], Vec::new());
        for &start in &unmatched {
            path.push(Step::from(start));
            let is_matched = loop {
                let Some(Step { left, tried, right: last_right }) = path.last_mut() else {
                    break false;
                };
                let row = graph.row(*left);
                if poll.has_stopped_after(if *tried == 0 { row.len() } else { 1 }) {
                    return None;
                }
                let is_free = |right: &&Vertex| partners[**right as usize] == UNMATCHED;
                if let Some(&right) = (*tried == 0).then(|| row.iter().find(is_free)).flatten() {
                    *last_right = right;
                    path.drain(..).for_each(|step| partners[step.right as usize] = step.left);
                    break true;
                }
                let index = *tried as usize;
                if index == row.len() {
                    path.pop();
                    continue;
                }
                let right = row[if is_backward { row.len() - 1 - index } else { index }];
                (*tried, *last_right) = (*tried + 1, right);
                if !std::mem::replace(&mut is_reached[right as usize], true) {
                    path.push(Step::from(partners[right as usize]));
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
