use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeCompactIndexable};

use super::Graph;
use crate::Error;

impl Graph {
    /// Copies a petgraph graph. A vertex's number is its index there, and an arc in either
    /// direction makes an edge. This needs the `petgraph` feature.
    ///
    /// ```
    /// let friends = petgraph::graph::UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 1)]);
    /// let graph = maxclique::Graph::from_petgraph(&friends)?;
    /// assert_eq!(maxclique::solve(&graph, &Default::default())?.vertices, [1, 2, 3]);
    /// # Ok::<(), maxclique::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if the graph is too large.
    pub fn from_petgraph(
        graph: impl IntoEdgeReferences + NodeCompactIndexable,
    ) -> Result<Self, Error> {
        let edges = graph.edge_references();
        let ends = edges.map(|edge| (graph.to_index(edge.source()), graph.to_index(edge.target())));
        Self::from_edges(graph.node_count(), ends)
    }
}
