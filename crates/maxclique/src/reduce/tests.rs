use std::cell::Cell;

use maxclique_testkit::{ConflictGraph, TestGraph, conflict_graphs, seeded};
use proptest::prelude::*;
use proptest::test_runner::TestRunner;

use super::Rules;
use super::kernel::{KernelComponent, Reduction};
use super::reducer::Reducer;
use crate::Vertex;
use crate::graph::{Adjacency, Weights};
use crate::testing::{conflicts_of, never_stop, rows_of, rules_of};

fn reduced(case: &ConflictGraph, rules: Rules) -> Reduction {
    let stop = never_stop();
    let rows = rows_of(&case.graph);
    // Only large graphs are renumbered of themselves.
    let reducer = if case.weights.len().is_multiple_of(2) {
        Reducer::renumbering(&Adjacency::Sparse(rows), Weights::Given(&case.weights), &stop)
    } else {
        Reducer::of_rows(&rows, &case.weights, &stop)
    };
    reducer.unwrap().reduction(rules).unwrap().unwrap()
}

/// Checks the optimum, and the lifting of a best set and of a random one. Returns whether the graph
/// shrank.
fn check(case: &ConflictGraph, rules: Rules, seed: u64) -> bool {
    let (reduction, len) = (reduced(case, rules), case.weights.len());
    assert!(reduction.fits(len));
    let gain = case.weight_of(&reduction.lifting.lift(len, [])).unwrap();
    let mut random = fastrand::Rng::with_seed(seed);
    let mut sets = [(Vec::new(), gain), (Vec::new(), gain)];
    for KernelComponent { vertices, weights, graph } in &reduction.components {
        let best =
            conflicts_of(graph, weights).optima().swap_remove(0).into_iter().map(|v| v as Vertex);
        let mut any: Vec<Vertex> = Vec::new();
        for vertex in (0..graph.len() as Vertex).filter(|_| random.bool()) {
            any.extend(any.iter().all(|&member| !graph.has_edge(vertex, member)).then_some(vertex));
        }
        for ((members, weight), own) in sets.iter_mut().zip([best.collect(), any]) {
            *weight += Weights::Given(weights).sum(&own);
            members.extend(own.iter().map(|&vertex| vertices[vertex as usize]));
        }
    }
    assert_eq!(sets[0].1, case.optimum());
    for (members, weight) in sets {
        let lifted = reduction.lifting.lift(len, members.iter().copied());
        assert_eq!(case.weight_of(&lifted), Some(weight));
        // Branches are handed on by this.
        let mut left = reduction.components.iter().flat_map(|component| &component.vertices);
        assert!(
            rules.struction
                || rules.blow_up
                || left.all(|vertex| lifted.contains(vertex) == members.contains(vertex))
        );
    }
    reduction.kernel_len() < len
}

#[test]
fn each_rule_alone_fires_and_keeps_the_optimum() {
    for rules in (0..9).map(|bit| rules_of(1 << bit)) {
        let (cases, fired) = (Cell::new(0), Cell::new(0));
        let outcome = TestRunner::new(seeded(1500)).run(
            &(conflict_graphs(1..=18), any::<u64>()),
            |(case, seed)| {
                cases.set(cases.get() + 1);
                fired.set(fired.get() + u32::from(check(&case, rules, seed)));
                Ok(())
            },
        );
        assert!(
            outcome.is_ok() && 5 * fired.get() > cases.get(),
            "{rules:?} fired {fired:?} times: {outcome:?}"
        );
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn every_combination_of_rules_keeps_the_optimum(cases in prop::collection::vec(conflict_graphs(8..=24), 1 << 10), seed: u64) {
        for (case, bits) in cases.iter().zip(0..) {
            check(case, rules_of(bits), seed);
        }
    }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_critical_set_solves_a_bipartite_graph(case in conflict_graphs(2..=26)) {
        let graph = TestGraph::from_fn(case.weights.len(), |u, v| case.graph.has_edge(u, v) && u % 2 != v % 2);
        let (case, rules) = (ConflictGraph { graph, ..case }, Rules { critical_set: true, ..Rules::NONE });
        check(&case, rules, 0);
        prop_assert_eq!(reduced(&case, rules).kernel_len(), 0);
    }

    #[test]
    fn equal_weights_stay_equal_if_asked(case in conflict_graphs(10..=60)) {
        let case = ConflictGraph { weights: vec![7; case.weights.len()], ..case };
        let reduction = reduced(&case, Rules { keeps_weights_equal: true, ..Rules::ALL });
        prop_assert!(reduction.components.iter().flat_map(|component| &component.weights).all(|&weight| weight == 7));
    }
}

#[test]
fn a_struction_removes_a_funnel() {
    // In a prism, two of each vertex's three neighbours are adjacent.
    let prism = TestGraph::from_fn(6, |u, v| u / 3 == v / 3 || u % 3 == v % 3);
    let case = ConflictGraph { graph: prism, weights: vec![1; 6] };
    assert_eq!(reduced(&case, Rules::REMOVING).kernel_len(), 6);
    assert_eq!(
        reduced(&case, Rules { struction: true, keeps_weights_equal: true, ..Rules::NONE })
            .kernel_len(),
        0
    );
}

#[test]
fn a_stop_is_noticed_while_hubs_fold() {
    // Each middle vertex lies between two hubs of its own, and all hubs have the same other
    // neighbours.
    let (middles, shared) = (500, 200);
    let spokes = (0..2 * middles).map(|hub| (hub / 2, middles + hub));
    let rim =
        (middles..3 * middles).flat_map(|hub| (0..shared).map(move |v| (hub, 3 * middles + v)));
    let graph = crate::Graph::from_edges(3 * middles + shared, spokes.chain(rim)).unwrap();
    let stop = never_stop();
    let mut reducer = Reducer::new(graph.adjacency(), Weights::Unit, &stop).unwrap();
    stop.halt();
    assert!(!reducer.reduce(Rules::ALL).unwrap());
    let folds = reducer.graph.lifting.step_count() / 2;
    assert!((1..100).contains(&folds), "{folds} folds after the stop");
}
