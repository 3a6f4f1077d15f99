//! Connected components, of a graph and of its complement.

use std::collections::VecDeque;

use super::adjacency::Adjacency;
use super::rows::CompressedRows;
use crate::bitset::words;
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

/// The size of the largest component of the vertices that are kept, or of the graph if `stop` is
/// met first.
pub fn largest_among(
    graph: &CompressedRows,
    is_kept: impl Fn(Vertex) -> bool,
    stop: &StopCondition,
) -> usize {
    let components = vertices_by_component(graph, is_kept, stop);
    components.map_or(graph.len(), |components| components.iter().map(Vec::len).max().unwrap_or(0))
}

/// The vertices of each component of `adjacency`, or of its complement, in increasing order. `None`
/// if `stop` is met first.
pub fn vertex_sets(
    adjacency: &Adjacency,
    of_complement: bool,
    stop: &StopCondition,
) -> Option<Vec<Vec<Vertex>>> {
    let matrix = match adjacency {
        Adjacency::Sparse(rows) if of_complement => {
            return vertices_in_complement(rows.len(), |u, v| rows.has_edge(u, v), stop);
        }
        Adjacency::Sparse(rows) => return vertices_by_component(rows, |_| true, stop),
        Adjacency::Groups(groups) if of_complement => {
            return vertices_in_complement(groups.len(), |u, v| groups.has_edge(u, v), stop);
        }
        Adjacency::Groups(groups) => return groups.components(stop),
        Adjacency::Dense { matrix, .. } => matrix,
    };
    let (flip, mut poll) = (if of_complement { u64::MAX } else { 0 }, stop.poller());
    let (mut unseen, mut components) = (vec![0; matrix.width()], Vec::new());
    words::fill(&mut unseen, matrix.len());
    while let Some(start) = { words::elements(&unseen).next() } {
        words::remove(&mut unseen, start);
        let (mut component, mut next) = (Vec::with_capacity(64), 0);
        component.push(start as Vertex);
        while next < component.len() && !words::is_empty(&unseen) {
            let row = matrix.row(component[next] as usize);
            for (index, (unseen, row)) in unseen.iter_mut().zip(row).enumerate() {
                let reached = [*unseen & (row ^ flip)];
                *unseen &= !reached[0];
                component.extend(words::elements(&reached).map(|bit| (64 * index + bit) as Vertex));
            }
            next += 1;
            if poll.has_stopped_after(row.len()) {
                return None;
            }
        }
        if component.len() == matrix.len() {
            return Some(vec![adjacency.vertices().collect()]);
        }
        component.sort_unstable();
        components.push(component);
    }
    Some(components)
}

/// A vertex stays unseen only for an edge to it, so the time is linear in the edges.
fn vertices_in_complement(
    len: usize,
    has_edge: impl Fn(Vertex, Vertex) -> bool,
    stop: &StopCondition,
) -> Option<Vec<Vec<Vertex>>> {
    let (mut unseen, mut components): (Vec<_>, _) = ((0..len as Vertex).collect(), Vec::new());
    let mut poll = stop.poller();
    while let Some(start) = unseen.pop() {
        let (mut component, mut next) = (vec![start], 0);
        while next < component.len() && !unseen.is_empty() {
            let vertex = component[next];
            if poll.has_stopped_after(unseen.len()) {
                return None;
            }
            component.extend(unseen.extract_if(.., |&mut other| !has_edge(vertex, other)));
            next += 1;
        }
        component.sort();
        components.push(component);
    }
    Some(components)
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

#[cfg(test)]
mod tests {
    use maxclique_testkit::{graphs, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{never_stop, rows_of};

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn two_vertices_share_a_component_exactly_if_a_path_joins_them(graph in graphs(0..=70), of_complement: bool, is_matrix: bool) {
            let (len, lists) = (graph.vertex_count(), Adjacency::Sparse(rows_of(&graph)));
            let mut least: Vec<usize> = (0..len).collect();
            for (u, v) in (0..len).flat_map(|u| (0..u).map(move |v| (u, v))) {
                let (kept, merged) = (least[u].min(least[v]), least[u].max(least[v]));
                if graph.has_edge(u, v) != of_complement {
                    least.iter_mut().filter(|each| **each == merged).for_each(|each| *each = kept);
                }
            }
            let members = |first| (0..len as Vertex).filter(|&vertex| least[vertex as usize] == first).collect();
            let expected: Vec<Vec<Vertex>> = (0..len).filter(|&first| least[first] == first).map(members).collect();
            let adjacency = if is_matrix { lists.compacted().unwrap() } else { lists };
            let mut found = vertex_sets(&adjacency, of_complement, &never_stop()).unwrap();
            found.sort();
            prop_assert_eq!(found, expected);
        }
    }
}
