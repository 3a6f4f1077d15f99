use maxclique_testkit::{conflict_graphs, seeded};
use proptest::prelude::*;

use super::annealing::Annealing;
use super::greedy;
use super::large_neighbourhood::{LargeNeighbourhoodSearch, Repair};
use super::recombination::recombine;
use crate::bound::clique_cover::clique_cover_bound;
use crate::graph::Weights;
use crate::testing::{conflicts_of, never_stop, rows_of};

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn recombination_finds_the_best_set_within_two(case in conflict_graphs(2..=26), seed: u64) {
        let (graph, weights, stop) = (rows_of(&case.graph), &case.weights, never_stop());
        let mut annealing = Annealing::new(&graph, weights, &[], 2, seed);
        while annealing.advance() {}
        let sets = [&annealing.best[..], &greedy::of_rows(&graph, Weights::Given(weights))];
        prop_assert!(sets.iter().all(|set| case.weight_of(set).is_some()));
        let within = (0..).zip(weights).map(|(vertex, &weight)| weight * u64::from(sets.iter().any(|set| set.contains(&vertex))));
        let expected = conflicts_of(&graph, &within.collect::<Vec<_>>()).optimum();
        prop_assert_eq!(case.weight_of(&recombine(&graph, weights, sets, &stop).unwrap()), Some(expected));
    }

    #[test]
    fn the_clique_cover_is_a_bound(case in conflict_graphs(2..=24)) {
        prop_assert!(clique_cover_bound(&rows_of(&case.graph), &case.weights, &never_stop()).unwrap() >= case.optimum());
    }

    #[test]
    fn a_repaired_ball_leaves_an_independent_set(case in conflict_graphs(100..=200), seed: u64) {
        let graph = rows_of(&case.graph);
        let mut search = LargeNeighbourhoodSearch::new(&graph, &case.weights, seed);
        for _ in 0..10 {
            search.step(&never_stop(), |ball, weights, needed, _| {
                let set = Some(greedy::of_rows(ball, Weights::Given(weights))).filter(|set| Weights::Given(weights).sum(set) >= needed);
                Repair { set, is_finished: true, work: 0 }
            });
        }
        prop_assert!(search.weight > 0 && case.weight_of(&search.set()) == Some(search.weight));
    }
}
