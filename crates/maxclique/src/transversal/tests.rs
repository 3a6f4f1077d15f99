use maxclique_testkit::{ConflictGraph, TestGraph, conflict_graphs, seeded};
use proptest::prelude::*;

use super::{ClauseLearning, CoreGuided, Formula, ProbSat};
use crate::bound::clique_partition;
use crate::testing::{never_stop, rows_of};

/// Karp's graph of a random formula: a pair for each variable, and a triangle for each clause.
fn of_formula(variables: usize, clauses: usize, seed: u64) -> TestGraph {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut order, mut denied): (Vec<usize>, Vec<usize>) = ((0..variables).collect(), Vec::new());
    for _ in 0..clauses {
        random.shuffle(&mut order);
        denied.extend(order[..3].iter().map(|variable| 2 * variable + random.usize(..2)));
    }
    let first = denied.len();
    TestGraph::from_fn(first + 2 * variables, |u, v| match (u.min(v), u.max(v)) {
        (u, v) if v < first => u / 3 == v / 3,
        (u, v) if u < first => denied[u] == v - first,
        (u, v) => (u - first) / 2 == (v - first) / 2,
    })
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn a_set_that_meets_every_clique_is_found_or_its_misses_are_counted(case in conflict_graphs(1..=24), seed: u64) {
        let case = ConflictGraph { weights: vec![1; case.weights.len()], ..case };
        let (graph, stop) = (rows_of(&case.graph), never_stop());
        let cliques = clique_partition::find(&graph, &mut stop.poller()).unwrap();
        let mut vertices = cliques.order.clone();
        vertices.sort_unstable();
        prop_assert!(vertices.into_iter().eq(0..graph.len() as u32));
        for clique in cliques.classes() {
            prop_assert!(clique.iter().all(|&u| clique.iter().all(|&v| u == v || graph.has_edge(u, v))));
        }

        let (formula, size) = (Formula::new(&graph, &cliques, &mut stop.poller()).unwrap(), cliques.len() as u64);
        let mut solver = ClauseLearning::new(&formula, seed);
        prop_assert_eq!(solver.run(4_000_000, &[]), Some(case.optimum() == size));
        if case.optimum() == size {
            prop_assert_eq!(case.weight_of(&formula.set_of(|literal| solver.is_true(literal))), Some(size));
            let mut walk = ProbSat::new(&formula, seed);
            prop_assert!(walk.run(100_000_000));
            prop_assert_eq!(case.weight_of(&formula.set_of(|literal| walk.is_true(literal))), Some(size));
        }

        let relaxed = Formula::relaxed(&graph, &cliques, &mut stop.poller()).unwrap();
        let mut cores = CoreGuided::new(&relaxed);
        prop_assert!((0..=size).any(|_| cores.run(4_000_000)));
        prop_assert_eq!(size - cores.misses as u64, case.optimum());
        prop_assert_eq!(case.weight_of(&relaxed.set_of(|literal| cores.solver.is_true(literal))), Some(case.optimum()));
    }
}

#[test]
fn the_graph_of_a_formula_gives_that_formula_back() {
    let (graph, stop) = (rows_of(&of_formula(30, 300, 1)), never_stop());
    let cliques = clique_partition::find(&graph, &mut stop.poller()).unwrap();
    let formula = Formula::new(&graph, &cliques, &mut stop.poller()).unwrap();
    assert_eq!((cliques.len(), formula.variable_count, formula.clauses.len()), (330, 30, 300));
}
