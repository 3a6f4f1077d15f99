//! Connected components, and a quick bound for one.

use std::cmp::Reverse;
use std::collections::VecDeque;

use super::greedy::in_order;
use crate::graph::CompressedRows;
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};

/// A component's vertices, and its graph.
type Piece = (Vec<Vertex>, CompressedRows);

/// Smallest first. `None` if `watch` stops first.
pub fn split(graph: CompressedRows, watch: &Watch) -> Result<Option<Vec<Piece>>, Error> {
    let Some(mut components) = vertices_by_component(&graph, watch) else { return Ok(None) };
    if components.len() == 1 {
        return Ok(Some(vec![(components.remove(0), graph)]));
    }
    components.sort_by_key(Vec::len);
    let (mut local, mut pieces, mut poll) = (vec![0; graph.len()], Vec::new(), watch.poller());
    for vertices in components {
        vertices.iter().zip(0..).for_each(|(&vertex, number)| local[vertex as usize] = number);
        let rows = vertices.iter().map(|&vertex| graph.row(vertex));
        let rows = rows.take_while(|row| !poll.has_stopped_after(row.len()));
        let component =
            CompressedRows::from_rows(rows.map(|row| row.iter().map(|&v| local[v as usize])))?;
        if component.len() < vertices.len() {
            return Ok(None);
        }
        pieces.push((vertices, component));
    }
    Ok(Some(pieces))
}

/// Each list is increasing.
fn vertices_by_component(graph: &CompressedRows, watch: &Watch) -> Option<Vec<Vec<Vertex>>> {
    const UNSEEN: u32 = u32::MAX;
    let (mut component_of, mut components) = (vec![UNSEEN; graph.len()], Vec::new());
    let (mut reached, mut poll) = (VecDeque::new(), watch.poller());
    for start in 0..graph.len() {
        if component_of[start] == UNSEEN {
            component_of[start] = components.len() as u32;
            components.push(Vec::new());
            reached.push_back(start as Vertex);
        }
        while let Some(vertex) = reached.pop_front() {
            if poll.has_stopped_after(graph.row(vertex).len()) {
                return None;
            }
            for &other in graph.row(vertex) {
                if component_of[other as usize] == UNSEEN {
                    component_of[other as usize] = component_of[start];
                    reached.push_back(other);
                }
            }
        }
        components[component_of[start] as usize].push(start as Vertex);
    }
    Some(components)
}

/// The weight of a greedy cover by cliques, where each counts as its first and heaviest vertex. An
/// independent set has at most one vertex of each. `None` if `watch` stops first.
pub fn clique_cover_bound(
    graph: &CompressedRows,
    weights: &[Weight],
    watch: &Watch,
) -> Option<Weight> {
    if watch.has_stopped() {
        return None;
    }
    let key = |vertex: Vertex| (Reverse(weights[vertex as usize]), graph.row(vertex).len() as u32);
    let order = in_order((0..graph.len() as Vertex).map(|vertex| (key(vertex), vertex)));
    let (mut is_covered, mut bound, mut fitting) = (vec![false; graph.len()], 0, Vec::new());
    let mut poll = watch.poller();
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
