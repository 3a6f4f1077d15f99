use maxclique_testkit::{ConflictGraph, TestGraph, conflict_graphs, seeded};
use proptest::prelude::*;

use super::probsat::ProbSat;
use super::{Answer, TransversalSearch, formula_of};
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
    fn a_set_that_meets_every_clique_is_found_if_there_is_one(case in conflict_graphs(1..=24), seed: u64) {
        let case = ConflictGraph { weights: vec![1; case.weights.len()], ..case };
        let (graph, stop) = (rows_of(&case.graph), never_stop());
        let cliques = clique_partition::find(&graph, &mut stop.poller()).unwrap();
        let clique_of = cliques.transposed(graph.len());
        for vertex in 0..graph.len() as u32 {
            let &[clique] = clique_of.row(vertex) else { panic!("{vertex} is not in one clique") };
            prop_assert!(cliques.row(clique).iter().all(|&other| other == vertex || graph.has_edge(vertex, other)));
        }

        let (formula, size) = (formula_of(&graph, &stop).unwrap(), cliques.len() as u64);
        match TransversalSearch::new(&formula, seed).take_turn() {
            Answer::Found(set) => {
                prop_assert_eq!(case.weight_of(&set), Some(size));
                let mut walk = ProbSat::new(&formula, seed);
                prop_assert!(walk.run(100_000_000));
                prop_assert_eq!(case.weight_of(&formula.set_of(|literal| walk.is_true(literal))), Some(size));
            }
            Answer::Impossible => prop_assert!(case.optimum() < size),
            Answer::Unknown => prop_assert!(false, "one turn is plenty"),
        }
    }
}

#[test]
fn the_graph_of_a_formula_gives_that_formula_back() {
    let formula = formula_of(&rows_of(&of_formula(30, 300, 1)), &never_stop()).unwrap();
    assert_eq!(
        (formula.clique_count(), formula.variable_count, formula.clauses.len()),
        (330, 30, 300)
    );
}
