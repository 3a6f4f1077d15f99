//! Set-up shared by the tests of the solver's insides.

use maxclique_testkit::TestGraph;

use crate::bitset::Detected;
use crate::engine::{self, Engine};
use crate::watch::Watch;
use crate::{Algorithm, Graph, Options, Simd};

pub fn build(graph: &TestGraph) -> Graph {
    Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap()
}

pub fn endless_watch() -> Watch {
    Watch::start(&Options::new())
}

pub fn engine(graph: &Graph, algorithm: Algorithm) -> Box<dyn Engine + '_> {
    let backend = Detected::new(Simd::Auto).unwrap();
    engine::prepare(
        graph.adjacency(),
        algorithm,
        backend,
        engine::Sought::new(None),
        &endless_watch(),
    )
    .unwrap()
    .unwrap()
}
