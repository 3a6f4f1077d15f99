//! A partition of a graph into few cliques. An independent set has at most one vertex of each.
//!
//! Cliques of three or more are taken greedily, and the vertices left are paired by a matching.
//! That finds the variables and the clauses of a graph that encodes a constraint problem.

use std::cmp::Reverse;

use super::partition::Partition;
use crate::Vertex;
use crate::graph::{CompressedRows, Marks, in_order};
use crate::stop::Poller;

const UNMATCHED: Vertex = Vertex::MAX;

/// The rounds of searching for augmenting paths. Each takes linear time.
const MAX_ROUNDS: usize = 8;

/// `None` if `poll` says to stop.
pub fn find(graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<Partition> {
    let degree = |vertex: Vertex| graph.row(vertex).len() as u32;
    let mut order = in_order((0..graph.len() as Vertex).map(|vertex| (degree(vertex), vertex)));
    let (mut cliques, mut is_covered, mut marks) =
        (Vec::new(), vec![false; graph.len()], Marks::default());
    for &vertex in &order {
        if is_covered[vertex as usize] {
            continue;
        }
        let clique = greedy_clique(graph, vertex, &is_covered, &mut marks, poll)?;
        if clique.len() >= 3 {
            clique.iter().for_each(|&member| is_covered[member as usize] = true);
            cliques.push(clique);
        }
    }
    order.retain(|&vertex| !is_covered[vertex as usize]);
    let partners = matching(graph, &order, &is_covered, poll)?;
    for vertex in order {
        match partners[vertex as usize] {
            UNMATCHED => cliques.push(vec![vertex]),
            partner if vertex < partner => cliques.push(vec![vertex, partner]),
            _ => {}
        }
    }
    Some(Partition::of_classes(cliques.into_iter()))
}

/// It prefers the neighbours that are adjacent to most of the others.
fn greedy_clique(
    graph: &CompressedRows,
    vertex: Vertex,
    is_covered: &[bool],
    marks: &mut Marks,
    poll: &mut Poller<'_>,
) -> Option<Vec<Vertex>> {
    let mut candidates: Vec<Vertex> =
        graph.row(vertex).iter().copied().filter(|&other| !is_covered[other as usize]).collect();
    marks.set(graph.len(), &candidates);
    let mut keyed = Vec::with_capacity(candidates.len());
    for &other in &candidates {
        let row = graph.row(other);
        if poll.has_stopped_after(row.len().min(8 * candidates.len())) {
            return None;
        }
        let common = if row.len() > 8 * candidates.len() {
            candidates.iter().filter(|&&third| graph.has_edge(other, third)).count()
        } else {
            row.iter().filter(|&&third| marks.contains(third)).count()
        };
        keyed.push(((Reverse(common), row.len()), other));
    }
    candidates = in_order(keyed.into_iter());
    let mut clique = vec![vertex];
    for other in candidates {
        if clique[1..].iter().all(|&member| graph.has_edge(member, other)) {
            clique.push(other);
        }
    }
    Some(clique)
}

/// Each vertex's partner in a large matching of `vertices`. Its augmenting paths ignore blossoms.
fn matching(
    graph: &CompressedRows,
    vertices: &[Vertex],
    is_covered: &[bool],
    poll: &mut Poller<'_>,
) -> Option<Vec<Vertex>> {
    let neighbours =
        |vertex| graph.row(vertex).iter().copied().filter(|&other| !is_covered[other as usize]);
    let mut partners = vec![UNMATCHED; graph.len()];
    for &vertex in vertices {
        let free = neighbours(vertex).filter(|&other| partners[other as usize] == UNMATCHED);
        let partner = free.min_by_key(|&other| graph.row(other).len());
        if let Some(partner) = partner.filter(|_| partners[vertex as usize] == UNMATCHED) {
            (partners[vertex as usize], partners[partner as usize]) = (partner, vertex);
        }
    }
    let (mut is_reached, mut parents, mut queue) =
        (Marks::default(), vec![0; graph.len()], Vec::new());
    for _ in 0..MAX_ROUNDS {
        is_reached.clear(graph.len());
        let mut has_grown = false;
        for &root in vertices {
            if partners[root as usize] != UNMATCHED || !is_reached.insert(root) {
                continue;
            }
            queue.clear();
            queue.push(root);
            let (mut next, mut end) = (0, None);
            while let (None, Some(&vertex)) = (end, queue.get(next)) {
                next += 1;
                if poll.has_stopped_after(graph.row(vertex).len()) {
                    return None;
                }
                for other in neighbours(vertex) {
                    let partner = partners[other as usize];
                    if partner == UNMATCHED && other != root {
                        (parents[other as usize], end) = (vertex, Some(other));
                    } else if is_reached.insert(other) && is_reached.insert(partner) {
                        parents[other as usize] = vertex;
                        queue.push(partner);
                    }
                }
            }
            while let Some(vertex) = end {
                let parent = parents[vertex as usize];
                is_reached.insert(vertex);
                partners[vertex as usize] = parent;
                end = Some(std::mem::replace(&mut partners[parent as usize], vertex))
                    .filter(|&old| old != UNMATCHED);
                has_grown = true;
            }
        }
        if !has_grown {
            break;
        }
    }
    Some(partners)
}
