use maxclique::{Algorithm, Error, Graph, Options, solve};
use maxclique_testkit::{TestGraph, seeded};
use proptest::prelude::*;

proptest! {
    #![proptest_config(seeded(200))]

    /// The densities reach all three forms: a matrix, lists, and lists without isolated vertices.
    #[test]
    fn a_graph_holds_its_edges_once(size in 1..300usize, sparsity in 0..12, seed: u64) {
        let expected = TestGraph::random(size, 0.5_f64.powi(sparsity), seed);
        let noisy = expected.edges().flat_map(|(u, v)| [(v, u), (u, u), (u, v)]);
        let graph = Graph::from_edges(size, noisy).unwrap();

        prop_assert!(graph.edges().eq(expected.edges()));
        prop_assert_eq!(graph.edge_count(), expected.edges().count());
        let all: Vec<usize> = (0..size).collect();
        for u in 0..size {
            prop_assert!(graph.neighbours(u).eq(expected.neighbours_among(u, &all)));
            prop_assert!((0..size).all(|v| graph.has_edge(u, v) == expected.has_edge(u, v)));
            prop_assert!(!graph.has_edge(u, size));
        }
    }
}

#[test]
fn isolated_vertices_take_no_memory() {
    let last = Graph::MAX_VERTICES - 1;
    let graph = Graph::from_edges(last + 1, [(7, last), (7, 9), (9, last)]).unwrap();
    assert_eq!(solve(&graph, &Options::new()).unwrap().vertices, [7, 9, last]);
}

#[test]
fn bad_vertices_are_errors() {
    let out_of_range = Graph::from_edges(3, [(0, 3)]);
    assert!(matches!(out_of_range, Err(Error::VertexOutOfRange { vertex: 3, .. })));
    assert!(matches!(Graph::from_edges(usize::MAX, []), Err(Error::TooManyVertices { .. })));
}

#[test]
fn a_repeated_or_unknown_vertex_is_no_clique() {
    let graph = Graph::from_edges(3, [(0, 1)]).unwrap();
    assert!(graph.is_clique(&[1, 0]) && graph.is_clique(&[]));
    assert!(!graph.is_clique(&[0, 0]) && !graph.is_clique(&[3]) && !graph.is_clique(&[0, 2]));
}

#[test]
fn the_paper_algorithm_refuses_a_matrix_of_many_gigabytes() {
    let path = Graph::from_edges(1_000_000, (1..1_000_000).map(|v| (v - 1, v))).unwrap();
    let refusal = solve(&path, &Options::new().algorithm(Algorithm::Paper));
    assert!(matches!(refusal, Err(Error::MatrixTooLarge { .. })));
}
