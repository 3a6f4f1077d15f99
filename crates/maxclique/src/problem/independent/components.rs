//! Connected components, and a quick bound for one.

use std::cmp::Reverse;

use crate::graph::CompressedRows;
use crate::{Error, Vertex, Weight};

/// Each component's vertices and its graph, smallest first.
pub fn split(graph: CompressedRows) -> Result<Vec<(Vec<Vertex>, CompressedRows)>, Error> {
    const UNSEEN: Vertex = Vertex::MAX;
    let mut local = vec![UNSEEN; graph.len()];
    let mut components = Vec::new();
    for start in 0..graph.len() as Vertex {
        if local[start as usize] != UNSEEN {
            continue;
        }
        let (mut vertices, mut next) = (vec![start], 0);
        local[start as usize] = 0;
        while let Some(&vertex) = vertices.get(next) {
            next += 1;
            for &other in graph.row(vertex) {
                if local[other as usize] == UNSEEN {
                    local[other as usize] = 0;
                    vertices.push(other);
                }
            }
        }
        vertices.sort_unstable();
        vertices.iter().zip(0..).for_each(|(&vertex, number)| local[vertex as usize] = number);
        let rows =
            vertices.iter().map(|&v| graph.row(v).iter().map(|&other| local[other as usize]));
        let component = CompressedRows::from_rows(rows)?;
        components.push((vertices, component));
    }
    components.sort_by_key(|(vertices, _)| vertices.len());
    Ok(components)
}

/// The weight of a greedy cover by cliques, where each counts as its first and heaviest vertex. An
/// independent set has at most one vertex of each.
pub fn clique_cover_bound(graph: &CompressedRows, weights: &[Weight]) -> Weight {
    let mut order: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    order.sort_by_key(|&vertex| (Reverse(weights[vertex as usize]), graph.row(vertex).len()));
    let (mut is_covered, mut bound, mut fitting) = (vec![false; graph.len()], 0, Vec::new());
    for first in order {
        if std::mem::replace(&mut is_covered[first as usize], true) {
            continue;
        }
        bound += weights[first as usize];
        fitting.extend(graph.row(first).iter().filter(|&&other| !is_covered[other as usize]));
        while let Some(&member) = fitting.iter().min_by_key(|&&other| graph.row(other).len()) {
            is_covered[member as usize] = true;
            fitting.retain(|other: &Vertex| graph.row(member).binary_search(other).is_ok());
        }
    }
    bound
}
