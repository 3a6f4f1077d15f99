use std::collections::BTreeMap;
use std::ops::ControlFlow;

use maxclique_testkit::{ConflictGraph, TestGraph, conflict_graphs, seeded};
use num_bigint::BigUint;
use proptest::prelude::*;

use super::{DynamicProgramme, MOST_BYTES, RankedSets, Wanted};
use crate::Vertex;
use crate::engine::sparse::{Settings, root_prices};
use crate::testing::{backend, never_stop, rows_of};

/// Returns the sets, and whether it has had to branch.
fn solve(graph: &TestGraph, weights: &[i64], wanted: Wanted, bytes: usize) -> (RankedSets, bool) {
    finish(DynamicProgramme::new(&rows_of(graph), weights.to_vec(), wanted, bytes))
}

fn finish(mut programme: DynamicProgramme<'_>) -> (RankedSets, bool) {
    let (stop, mut has_branched) = (never_stop(), false);
    loop {
        if let Some(sets) = programme.advance(3000, &mut stop.poller()) {
            return (sets, has_branched);
        }
        has_branched |=
            programme.attempt.as_ref().is_some_and(|attempt| !attempt.branches.is_empty());
    }
}

fn signed(case: &ConflictGraph) -> Vec<i64> {
    case.weights.iter().map(|&weight| weight as i64).collect()
}

fn counts_of(sets: &RankedSets) -> Vec<(i64, BigUint)> {
    sets.counts(&mut never_stop().poller()).unwrap()
}

/// How many independent sets have each weight, if no edge is longer than `width`. It keeps every
/// set of the last so many vertices, and prunes nothing.
fn counts_of_strip(graph: &TestGraph, weights: &[i64], width: usize) -> BTreeMap<i64, BigUint> {
    let mut counts = BTreeMap::from([((0_u32, 0), BigUint::from(1_u8))]);
    for (vertex, &own) in weights.iter().enumerate() {
        let conflicts =
            (1..=width.min(vertex)).filter(|back| graph.has_edge(vertex, vertex - back));
        let conflicts: u32 = conflicts.map(|back| 1 << back).sum();
        let mut next = BTreeMap::<_, BigUint>::new();
        for ((recent, weight), count) in counts {
            let recent = recent % (1 << width) * 2;
            if recent & conflicts == 0 {
                *next.entry((recent + 1, weight + own)).or_default() += &count;
            }
            *next.entry((recent, weight)).or_default() += count;
        }
        counts = next;
    }
    let mut by_weight = BTreeMap::<_, BigUint>::new();
    counts
        .into_iter()
        .for_each(|((_, weight), count)| *by_weight.entry(weight).or_default() += count);
    by_weight
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_best_set_agrees_with_brute_force(case in conflict_graphs(1..=34), is_cramped: bool) {
        let (sets, _) = solve(&case.graph, &signed(&case), Wanted::OneBest, if is_cramped { 4000 } else { MOST_BYTES });
        prop_assert_eq!(case.weight_of(&sets.best()), Some(case.optimum()));
    }

    /// Prices from a short search are loose, and those from a long one tight.
    #[test]
    fn prices_lose_no_set_that_is_heavy_enough(case in conflict_graphs(10..=32), margin in 0..3_u64, work in 0..300_000_u64, is_cramped: bool) {
        let (rows, optimum, stop) = (rows_of(&case.graph), case.optimum(), never_stop());
        let prices = root_prices(&rows, &case.weights, optimum, work, Settings::new(backend(), &stop));
        let within = Wanted::Within { margin, tie: 0 };
        let with_prices = |wanted, least| {
            let mut programme = DynamicProgramme::new(&rows, signed(&case), wanted, if is_cramped { 20_000 } else { MOST_BYTES });
            prices.iter().for_each(|prices| programme.prune_by(prices.clone(), least));
            finish(programme).0
        };
        prop_assert_eq!(case.weight_of(&with_prices(Wanted::OneBest, optimum as i64).best()), Some(optimum));
        prop_assert!(case.weight_of(&with_prices(Wanted::OneBest, optimum as i64 + 1).best()).is_some());
        let counts = counts_of(&with_prices(within, optimum as i64 - margin as i64));
        prop_assert_eq!(&counts[0], &(optimum as i64, case.optima().len().into()));
        prop_assert_eq!(counts, counts_of(&solve(&case.graph, &signed(&case), within, MOST_BYTES).0));
    }

    #[test]
    fn the_sets_within_a_margin_agree_with_brute_force(
        len in 0..=13_usize, density in 0.0..0.6, weights in prop::collection::vec(-2..6_i64, 13),
        margin in 0..6_u64, is_cramped: bool, seed: u64,
    ) {
        let (graph, weights) = (TestGraph::random(len, density, seed), &weights[..len]);
        let weight_of = |set: &[Vertex]| set.iter().map(|&vertex| weights[vertex as usize]).sum::<i64>();
        let is_independent = |bits: &u32| graph.edges().all(|(u, v)| bits >> u & bits >> v & 1 == 0);
        let as_set = |bits: u32| (0..len as Vertex).filter(|vertex| bits >> vertex & 1 == 1).collect();
        let mut expected: Vec<Vec<Vertex>> = (0..1 << len).filter(is_independent).map(as_set).collect();
        let best = expected.iter().map(|set| weight_of(set)).max().unwrap();
        expected.retain(|set| best.abs_diff(weight_of(set)) <= margin);
        expected.sort();

        let (sets, _) = solve(&graph, weights, Wanted::Within { margin, tie: 0 }, if is_cramped { 3000 } else { MOST_BYTES });
        let mut listed = Vec::new();
        _ = sets.for_each(margin, |set| {
            listed.push(set.to_vec());
            ControlFlow::<()>::Continue(())
        });
        listed.iter_mut().for_each(|set| set.sort());
        listed.sort();
        prop_assert_eq!(&listed, &expected);
        for (weight, count) in counts_of(&sets) {
            prop_assert_eq!(count, expected.iter().filter(|set| weight_of(set) == weight).count().into());
        }
    }
}

proptest! {
    #![proptest_config(seeded(24))]

    /// These have tables that are pruned by windows, and enough families for those to be collected.
    #[test]
    fn a_shuffled_strip_agrees_with_a_plain_sweep(heaviest in 1..4_i64, margin in 0..3_u64, seed: u64) {
        let (len, width, mut random) = (150, 10, fastrand::Rng::with_seed(seed));
        let strip = TestGraph::from_fn(len, |u, v| u.abs_diff(v) <= width && random.f64() < 0.4);
        let weights: Vec<i64> = (0..len).map(|_| random.i64(1..=heaviest)).collect();
        let all = counts_of_strip(&strip, &weights, width);
        let best = *all.keys().last().unwrap();
        let expected: Vec<_> = all.into_iter().rev().filter(|(weight, _)| best.abs_diff(*weight) <= margin).collect();

        let mut names: Vec<usize> = (0..len).collect();
        random.shuffle(&mut names);
        let graph = TestGraph::from_fn(len, |u, v| strip.has_edge(names[u], names[v]));
        let weights: Vec<i64> = names.iter().map(|&name| weights[name]).collect();
        prop_assert_eq!(counts_of(&solve(&graph, &weights, Wanted::Within { margin, tie: 0 }, MOST_BYTES).0), expected);
        prop_assert_eq!(counts_of(&solve(&graph, &weights, Wanted::OneBest, MOST_BYTES).0)[0].0, best);
    }

    /// Each vertex becomes a clique of twins, so that a frontier takes several words.
    #[test]
    fn wide_frontiers_agree_with_brute_force(case in conflict_graphs(6..=12), twins in 10..45_usize) {
        let len = case.weights.len() * twins;
        let graph = TestGraph::from_fn(len, |u, v| u / twins == v / twins || case.graph.has_edge(u / twins, v / twins));
        let weights = (0..len).map(|vertex| case.weights[vertex / twins] / (1 + (vertex % twins) as u64)).collect();
        let blown_up = ConflictGraph { graph, weights };
        prop_assume!(len < super::MOST_SLOTS && blown_up.weights.iter().try_fold(0_i64, |sum, &weight| sum.checked_add(weight as i64)).is_some());
        let (sets, _) = solve(&blown_up.graph, &signed(&blown_up), Wanted::OneBest, MOST_BYTES);
        prop_assert_eq!(blown_up.weight_of(&sets.best()), Some(case.optimum()));
    }
}

#[test]
fn too_little_memory_leads_to_branches_and_the_same_counts() {
    let (graph, wanted) = (TestGraph::random(45, 0.12, 1), Wanted::Within { margin: 1, tie: 0 });
    let [(roomy, has_branched), (cramped, has_had_to)] =
        [MOST_BYTES, 10_000].map(|bytes| solve(&graph, &[1; 45], wanted, bytes));
    assert!(!has_branched && has_had_to);
    assert_eq!(counts_of(&roomy), counts_of(&cramped));
}

#[test]
fn tight_prices_save_work_on_a_kings_graph() {
    let (side, stop) = (14, never_stop());
    let graph = TestGraph::from_fn(side * side, |u, v| {
        (u / side).abs_diff(v / side) <= 1 && (u % side).abs_diff(v % side) <= 1
    });
    let (rows, mut random) = (rows_of(&graph), fastrand::Rng::with_seed(1));
    let case =
        ConflictGraph { graph, weights: (0..side * side).map(|_| random.u64(1..50)).collect() };
    let optimum = case
        .weight_of(&solve(&case.graph, &signed(&case), Wanted::OneBest, MOST_BYTES).0.best())
        .unwrap();
    let prices =
        root_prices(&rows, &case.weights, optimum, u64::MAX, Settings::new(backend(), &stop));
    let [(plain, plain_work), (pruned, pruned_work)] = [None, prices].map(|prices| {
        let mut programme = DynamicProgramme::new(
            &rows,
            signed(&case),
            Wanted::Within { margin: 3, tie: 0 },
            MOST_BYTES,
        );
        prices.into_iter().for_each(|prices| programme.prune_by(prices, optimum as i64 - 3));
        let poll = &mut stop.poller();
        let sets = std::iter::repeat_with(|| programme.advance(100_000, poll)).flatten().next();
        (counts_of(&sets.unwrap()), poll.total_steps())
    });
    assert_eq!(plain, pruned);
    assert!(2 * pruned_work < plain_work, "{pruned_work} against {plain_work}");
}
