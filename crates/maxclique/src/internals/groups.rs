//! What the readers, the writers and the prover need of a graph that may be groups.

use crate::{Error, Graph};

/// The groups that the graph holds, if it was given any of more than two vertices. Its other edges
/// are groups of two among them.
pub fn groups(
    graph: &Graph,
) -> Option<impl Iterator<Item: ExactSizeIterator<Item = usize> + Clone> + Clone> {
    let rows = graph.adjacency().groups()?.members.rows();
    Some(rows.map(|members| members.iter().map(|&row| graph.vertex_of(row))))
}

/// Its groups, or else its edges as groups of two.
pub fn groups_or_edges(graph: &Graph) -> impl Iterator<Item = Vec<usize>> {
    let edges = groups(graph).is_none().then(|| graph.edges().map(|(u, v)| vec![u, v]));
    groups(graph).into_iter().flatten().map(Iterator::collect).chain(edges.into_iter().flatten())
}

/// In increasing order, and in time that follows the graph's memory and not its count of vertices.
pub fn vertices_with_edges(graph: &Graph) -> impl Iterator<Item = usize> {
    let rows = graph.adjacency().vertices().filter(|&row| !graph.adjacency().is_isolated(row));
    rows.map(|row| graph.vertex_of(row))
}

/// It takes constant time with groups too.
pub fn is_isolated(graph: &Graph, vertex: usize) -> bool {
    graph.row_of(vertex).is_none_or(|row| graph.adjacency().is_isolated(row))
}

/// The graph's edge count, unless it has groups whose edges would take long to count.
pub fn quick_edge_count(graph: &Graph) -> Option<usize> {
    match graph.adjacency().groups() {
        Some(groups) if groups.has_few_edges() => Some(graph.with_edges().ok()?.edge_count()),
        Some(_) => None,
        None => Some(graph.edge_count()),
    }
}

/// The same graph with edges in place of any groups.
pub fn with_edges(graph: &Graph) -> Result<Graph, Error> {
    graph.with_edges()
}

/// The graph without its weights, and with each vertex at its `place` among `count`.
pub fn renumbered(
    graph: &Graph,
    count: usize,
    place: impl Fn(usize) -> usize,
) -> Result<Graph, Error> {
    match groups(graph) {
        Some(groups) => Graph::from_groups(count, groups.map(|members| members.map(&place))),
        None => Graph::from_edges(count, graph.edges().map(|(u, v)| (place(u), place(v)))),
    }
}
