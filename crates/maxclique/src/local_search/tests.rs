use maxclique_testkit::{TestGraph, conflict_graphs, packings, seeded};
use proptest::prelude::*;

use super::exchanges::Exchanges;
use super::iterated::IteratedSearch;
use super::large_neighbourhood::{LargeNeighbourhoodSearch, Repair};
use super::min_conflicts::MinConflicts;
use super::recombination::recombine;
use super::tabu::TabuSearch;
use super::{ListSearch, MatrixSearch, common_neighbours, greedy};
use crate::bitset::Portable;
use crate::bound::clique_cover::clique_cover_bound;
use crate::bound::partition::Partition;
use crate::graph::{Conflicts, Submatrix, Weights};
use crate::testing::{build, conflicts_of, groups_of, never_stop, rows_of};

fn searched<'a, Search: ListSearch + Default>(
    graph: Conflicts<'a>,
    weights: &'a [u64],
    steps: u32,
    seed: u64,
) -> Exchanges<'a> {
    let (mut set, mut search) = (Exchanges::new(graph, weights, seed), Search::default());
    set.move_to(&[]);
    search.start(&mut set, 1);
    (0..steps).rev().for_each(|left| search.step(&mut set, f64::from(left) / f64::from(steps)));
    set
}

#[test]
fn a_sample_of_edges_shows_a_planted_clique() {
    for (len, density) in [(3000, 0.02), (1500, 0.08)] {
        let random = TestGraph::random(len, density, 1);
        let graph =
            TestGraph::from_fn(len, |u, v| u % 50 == 7 && v % 50 == 7 || random.has_edge(u, v));
        let (clique, _) =
            common_neighbours::clique(build(&graph).adjacency(), Weights::Unit, 2_000_000);
        let clique: Vec<usize> = clique.into_iter().map(|vertex| vertex as usize).collect();
        assert!(graph.is_clique(&clique) && clique.len() == len / 50, "{clique:?}");
    }
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn recombination_finds_the_best_set_within_two(case in conflict_graphs(2..=26), seed: u64) {
        let (graph, weights, stop) = (rows_of(&case.graph), &case.weights, never_stop());
        let other = searched::<TabuSearch>((&graph).into(), weights, 6, seed).members();
        let sets = [&other[..], &greedy::of_rows(&graph, Weights::Given(weights))];
        prop_assert!(sets.iter().all(|set| case.weight_of(set).is_some()));
        let within = (0..).zip(weights).map(|(vertex, &weight)| weight * u64::from(sets.iter().any(|set| set.contains(&vertex))));
        let expected = conflicts_of(&graph, &within.collect::<Vec<_>>()).optimum();
        prop_assert_eq!(case.weight_of(&recombine((&graph).into(), weights, sets, &stop).unwrap()), Some(expected));
    }

    #[test]
    fn the_searches_on_lists_and_groups_keep_true_accounts(packing in packings(1..=16), has_lists: bool, seed: u64) {
        let (case, groups, lists) = (&packing.conflicts, groups_of(&packing), rows_of(&packing.conflicts.graph));
        let graph = if has_lists { (&lists).into() } else { Conflicts::Groups(&groups) };
        let iterated = searched::<IteratedSearch>(graph, &case.weights, 3000, seed);
        prop_assert!(iterated.best_weight as f64 >= 0.9 * case.optimum() as f64);
        for set in [iterated, searched::<TabuSearch>(graph, &case.weights, 100, seed)] {
            prop_assert_eq!(case.weight_of(&set.best()), Some(set.best_weight));
            prop_assert_eq!(case.weight_of(&set.members()), Some(set.weight));
            for (row, (standing, &weight)) in lists.rows().zip(set.standings.iter().zip(&case.weights)) {
                let blockers: Vec<u32> = row.iter().copied().filter(|&other| set.is_member[other as usize]).collect();
                let gain = weight as i64 - Weights::Given(&case.weights).sum(&blockers) as i64;
                prop_assert_eq!((standing.gain, standing.blockers, standing.blocker_sum), (gain, blockers.len() as u32, blockers.iter().sum()));
            }
        }
    }

    #[test]
    fn min_conflicts_finds_a_planted_solution(variables in 2..12usize, values in 8..20usize, seed: u64) {
        let mut random = fastrand::Rng::with_seed(seed);
        let is_planted = |vertex: usize| vertex.is_multiple_of(values);
        let graph = TestGraph::from_fn(variables * values, |u, v| {
            u / values != v / values && (is_planted(u) && is_planted(v) || random.f64() < 0.7)
        });
        let built = build(&graph);
        let matrix_in = |order| Submatrix::of_graph(Portable, built.adjacency(), order, &never_stop()).unwrap().unwrap();
        let partition = Partition::find(&matrix_in((0..graph.vertex_count() as u32).collect()), 1 << 24, variables);
        let matrix = matrix_in(partition.order.clone());
        let mut search = MinConflicts::new(&matrix, &partition, seed);
        search.run(Portable, if partition.len() == variables { 1 << 28 } else { 1 << 16 });

        let clique: Vec<usize> = search.best().iter().map(|&vertex| vertex as usize).collect();
        prop_assert!(graph.is_clique(&clique));
        prop_assert!(partition.len() > variables || clique.len() == variables);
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
