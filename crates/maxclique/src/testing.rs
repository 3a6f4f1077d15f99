//! Set-up shared by the tests of the solver's insides.

use maxclique_testkit::TestGraph;

use crate::bitset::Detected;
use crate::engine::{self, Engine};
use crate::graph::Weights;
use crate::stop::StopCondition;
use crate::{Algorithm, Graph, Options, Simd};

pub fn build(graph: &TestGraph) -> Graph {
    Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap()
}

/// Such a graph is stored whole, so the engine's vertices are the graph's.
pub fn has_enough_edges(graph: &TestGraph) -> bool {
    2 * graph.edges().count() >= graph.vertex_count()
}

pub fn never_stop() -> StopCondition {
    StopCondition::start(&Options::new())
}

pub fn engine(graph: &Graph, algorithm: Algorithm) -> Box<dyn Engine + '_> {
    let backend = Detected::new(Simd::Auto).unwrap();
    engine::prepare(
        graph.adjacency(),
        Weights::Unit,
        algorithm,
        backend,
        engine::Goal::new(None),
        &never_stop(),
    )
    .unwrap()
    .unwrap()
}
