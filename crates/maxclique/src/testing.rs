//! Set-up shared by the tests of the solver's insides.

use maxclique_testkit::{ConflictGraph, Packing, TestGraph};

use crate::bitset::Detected;
use crate::engine::{self, Engine};
use crate::graph::{CompressedRows, Group, Groups, Weights};
use crate::reduce::Rules;
use crate::stop::StopCondition;
use crate::{Algorithm, Graph, Options, Simd, Vertex, Weight};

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
    let backend = backend();
    engine::prepare_for_cliques(
        graph.adjacency(),
        Weights::Unit,
        algorithm,
        backend,
        engine::Goal::new(None),
        &never_stop(),
    )
    .unwrap()
    .unwrap()
    .engine
}

pub fn backend() -> Detected {
    Detected::new(Simd::Auto).unwrap()
}

pub fn rows_of(graph: &TestGraph) -> CompressedRows {
    let all: Vec<usize> = (0..graph.vertex_count()).collect();
    let row =
        |&vertex: &usize| graph.neighbours_among(vertex, &all).into_iter().map(|v| v as Vertex);
    CompressedRows::from_rows(all.iter().map(row)).unwrap()
}

/// Unlike a built graph, it stores every vertex, and is groups even if all are small.
pub fn groups_of(packing: &Packing) -> Groups {
    let len = packing.conflicts.weights.len();
    let own = |vertex| {
        (0..)
            .zip(&packing.groups)
            .filter(|(_, members)| members.contains(&vertex))
            .map(|(group, _)| group)
            .collect()
    };
    let memberships: Vec<Vec<Group>> = (0..len).map(own).collect();
    Groups::of_memberships(packing.groups.len(), memberships.iter().map(Vec::as_slice)).unwrap()
}

pub fn conflicts_of(rows: &CompressedRows, weights: &[Weight]) -> ConflictGraph {
    let graph =
        TestGraph::from_fn(rows.len(), |u, v| rows.row(u as Vertex).contains(&(v as Vertex)));
    ConflictGraph { graph, weights: weights.to_vec() }
}

/// A rule for each of the lowest ten `bits` that is set.
pub fn rules_of(bits: u32) -> Rules {
    let has = |bit: u32| bits >> bit & 1 == 1;
    Rules {
        neighbourhood_removal: has(0),
        domination: has(1),
        folding: has(2),
        weight_transfer: has(3),
        twins: has(4),
        unconfined: has(5),
        critical_set: has(6),
        struction: has(7),
        blow_up: has(8),
        keeps_weights_equal: has(9),
    }
}
