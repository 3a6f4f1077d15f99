use maxclique_testkit::{TestGraph, clique_number, graphs, seeded};
use proptest::prelude::*;

use super::crown;
use super::kernel::Component;
use super::reducer::Reducer;
use crate::Vertex;
use crate::bound::clique_cover::clique_cover_bound;
use crate::graph::{CompressedRows, Weights};
use crate::local_search::annealing::Annealing;
use crate::local_search::greedy;
use crate::testing::{build, never_stop};

fn alpha(len: usize, has_edge: impl Fn(Vertex, Vertex) -> bool) -> usize {
    clique_number(&TestGraph::from_fn(len, |u, v| !has_edge(u as Vertex, v as Vertex)))
}

fn alpha_of(graph: &CompressedRows) -> usize {
    alpha(graph.len(), |u, v| graph.row(u).contains(&v))
}

fn sparse_graphs() -> impl Strategy<Value = TestGraph> {
    let random = (2..30usize, 1.0..6.0, any::<u64>()).prop_map(|(len, degree, seed)| {
        TestGraph::random(len, f64::min(degree / len as f64, 1.0), seed)
    });
    prop_oneof![random, graphs(2..=24)]
}

fn rows_of(graph: &TestGraph) -> CompressedRows {
    let all: Vec<usize> = (0..graph.vertex_count()).collect();
    let row =
        |&vertex: &usize| graph.neighbours_among(vertex, &all).into_iter().map(|v| v as Vertex);
    CompressedRows::from_rows(all.iter().map(row)).unwrap()
}

fn is_independent(graph: &CompressedRows, set: &[Vertex]) -> bool {
    set.iter().all(|&vertex| graph.row(vertex).iter().all(|other| !set.contains(other)))
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn reducing_keeps_the_independence_number(graph in sparse_graphs()) {
        let built = build(&graph);
        let adjacency = built.adjacency();
        let mut reducer = Reducer::new(adjacency, Weights::Unit, &never_stop()).unwrap();
        let components = reducer.reduce(&never_stop())?.unwrap();
        let expected = alpha(adjacency.len(), |u, v| adjacency.has_edge(u, v));
        prop_assert_eq!(reducer.graph.lifting.lift(adjacency.len(), std::iter::empty()).len() + components.iter().map(|component| alpha_of(&component.graph)).sum::<usize>(), expected);
        for Component { graph: component, .. } in components {
            prop_assert!(2 * alpha_of(&component) <= component.len());
        }
    }

    #[test]
    fn a_crown_is_part_of_a_maximum_set(graph in sparse_graphs()) {
        let rows = rows_of(&graph);
        let crown = crown::find(&rows, &never_stop()).unwrap();
        let is_left = |v: &Vertex| !crown.contains(v) && rows.row(*v).iter().all(|u| !crown.contains(u));
        let rest: Vec<Vertex> = (0..rows.len() as Vertex).filter(is_left).collect();
        let of_rest = alpha(rest.len(), |u, v| rows.row(rest[u as usize]).contains(&rest[v as usize]));
        prop_assert!(is_independent(&rows, &crown) && 2 * of_rest <= rest.len());
        prop_assert_eq!(crown.len() + of_rest, alpha_of(&rows));
    }

    #[test]
    fn annealing_and_the_cover_lie_on_either_side_of_the_optimum(graph in sparse_graphs()) {
        let rows = rows_of(&graph);
        let mut best = greedy::of_rows(&rows, Weights::Unit);
        let weights = vec![1; rows.len()];
        let mut annealing = Annealing::new(&rows, &weights, &best, 50);
        while annealing.advance(&mut best) {}
        prop_assert!(is_independent(&rows, &best));
        prop_assert!((best.len()..=clique_cover_bound(&rows, &weights, &never_stop()).unwrap() as usize).contains(&alpha_of(&rows)));
    }
}

#[test]
fn a_stop_is_noticed_while_hubs_fold() {
    // Each middle vertex lies between two hubs of its own, and all hubs have the same other neighbours.
    let (middles, shared) = (500, 200);
    let spokes = (0..2 * middles).map(|hub| (hub / 2, middles + hub));
    let rim =
        (middles..3 * middles).flat_map(|hub| (0..shared).map(move |v| (hub, 3 * middles + v)));
    let graph = crate::Graph::from_edges(3 * middles + shared, spokes.chain(rim)).unwrap();
    let stop = never_stop();
    let mut reducer = Reducer::new(graph.adjacency(), Weights::Unit, &stop).unwrap();
    stop.halt();
    assert!(reducer.reduce(&stop).unwrap().is_none());
    let folds = reducer.graph.lifting.folds.len();
    assert!((1..100).contains(&folds), "{folds} folds after the stop");
}
