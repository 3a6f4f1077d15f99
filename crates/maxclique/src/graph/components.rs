//! Connected components.

use std::collections::VecDeque;

use super::rows::CompressedRows;
use crate::stop::StopCondition;
use crate::{Error, Vertex};

/// A component's vertices, and its graph.
type Piece = (Vec<Vertex>, CompressedRows);

/// Smallest first. `None` if `stop` is met first.
pub fn split(graph: CompressedRows, stop: &StopCondition) -> Result<Option<Vec<Piece>>, Error> {
    let Some(mut components) = vertices_by_component(&graph, |_| true, stop) else {
        return Ok(None);
    };
    if components.len() == 1 {
        return Ok(Some(vec![(components.remove(0), graph)]));
    }
    components.sort_by_key(Vec::len);
    let (mut local, mut pieces, mut poll) = (vec![0; graph.len()], Vec::new(), stop.poller());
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

/// The size of the largest component of the vertices that are kept, or of the graph if `stop` is met first.
pub fn largest_among(
    graph: &CompressedRows,
    is_kept: impl Fn(Vertex) -> bool,
    stop: &StopCondition,
) -> usize {
    let components = vertices_by_component(graph, is_kept, stop);
    components.map_or(graph.len(), |components| components.iter().map(Vec::len).max().unwrap_or(0))
}

/// Each list is increasing.
fn vertices_by_component(
    graph: &CompressedRows,
    is_kept: impl Fn(Vertex) -> bool,
    stop: &StopCondition,
) -> Option<Vec<Vec<Vertex>>> {
    const UNSEEN: u32 = u32::MAX;
    let (mut component_of, mut components) = (vec![UNSEEN; graph.len()], Vec::new());
    let (mut reached, mut poll) = (VecDeque::new(), stop.poller());
    for start in (0..graph.len()).filter(|&start| is_kept(start as Vertex)) {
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
                if component_of[other as usize] == UNSEEN && is_kept(other) {
                    component_of[other as usize] = component_of[start];
                    reached.push_back(other);
                }
            }
        }
        components[component_of[start] as usize].push(start as Vertex);
    }
    Some(components)
}
