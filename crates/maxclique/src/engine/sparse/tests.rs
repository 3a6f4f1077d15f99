use std::sync::atomic::AtomicU64;

use maxclique_testkit::{ConflictGraph, conflict_graphs, packings, seeded};
use proptest::prelude::*;

use super::{Settings, SharedCuts, SparseEngine};
use crate::engine::subproblem::Fork;
use crate::engine::traits::{Engine, Pause};
use crate::graph::{Conflicts, Weights};
use crate::reduce::Rules;
use crate::stop::StopCondition;
use crate::testing::{backend, conflicts_of, groups_of, never_stop, rows_of, rules_of};
use crate::{Vertex, Weight};

fn any_settings<'a>(random: &mut fastrand::Rng, stop: &'a StopCondition) -> Settings<'a> {
    Settings {
        rules: Rules { struction: false, blow_up: false, ..rules_of(random.u32(..)) },
        uses_matrix: random.u8(..4) == 0,
        uses_cuts: random.u8(..4) == 0,
        most_exact_rows: if random.u8(..4) == 0 { 0 } else { usize::MAX },
        most_made_arcs: if random.bool() { 0 } else { usize::MAX },
        ..Settings::new(backend(), stop)
    }
}

/// The best set of a fork's only branch, within its bound, by brute force.
fn best_in(case: &ConflictGraph, Fork { parent, .. }: &Fork) -> Weight {
    assert!(
        parent
            .candidates
            .iter()
            .all(|&vertex| case.weight_of(&[&parent.chosen[..], &[vertex]].concat()).is_some())
    );
    let weights: Vec<Weight> =
        parent.candidates.iter().map(|&vertex| case.weights[vertex as usize]).collect();
    let rest = conflicts_of(
        &rows_of(&case.graph).subgraph(&parent.candidates, &never_stop()).unwrap(),
        &weights,
    );
    parent.bound.min(case.weight_of(&parent.chosen).unwrap() + rest.optimum())
}

/// Searches a node at a time, and gives branches away at random, to itself. `inspect` sees the
/// floor and all the open work at each pause. Returns the last floor.
fn search(
    case: &ConflictGraph,
    graph: Conflicts<'_>,
    settings: Settings<'_>,
    mut floor: Weight,
    random: &mut fastrand::Rng,
    mut inspect: impl FnMut(Weight, &[Fork]),
) -> Weight {
    let cuts = SharedCuts::default();
    let engine = SparseEngine::new(graph, Weights::Given(&case.weights), &cuts, settings);
    let (mut searcher, mut given_away, split_rate) =
        (engine.searcher(), Vec::new(), random.u8(..3));
    searcher.start(&engine.root());
    loop {
        let nearest = searcher.nearest_branches().unwrap_or(u32::MAX);
        let pause = searcher.advance(&AtomicU64::new(floor), 1);
        assert!(searcher.nearest_branches().is_none_or(|now| now >= nearest));
        if pause == Pause::Found {
            floor = floor.max(case.weight_of(searcher.clique()).unwrap());
        }
        given_away.extend((random.u8(..4) < split_rate).then(|| searcher.split()).flatten());
        let own = searcher.open_work();
        assert!(own.iter().all(|fork| fork.parent.bound <= searcher.summary(floor).bound));
        inspect(floor, &[own, given_away.clone()].concat());
        if pause == Pause::Exhausted {
            let Some(fork) = given_away.pop() else { return floor };
            // Another worker takes up the cuts of the last one to give work away.
            if random.bool() {
                searcher = engine.searcher();
            }
            searcher.start(&engine.child(&fork, 0));
        }
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn branch_and_reduce_agrees_with_brute_force(case in conflict_graphs(1..=30), starts_just_below: bool, seed: u64) {
        let (optimum, random, stop) = (case.optimum(), &mut fastrand::Rng::with_seed(seed), never_stop());
        let floor = if starts_just_below { optimum - 1 } else { 0 };
        let holds_optimum = |floor, open: &[Fork]| assert!(floor == optimum || open.iter().any(|fork| best_in(&case, fork) == optimum));
        prop_assert_eq!(search(&case, (&rows_of(&case.graph)).into(), any_settings(random, &stop), floor, random, holds_optimum), optimum);
    }

    #[test]
    fn so_does_branching_on_groups(packing in packings(1..=30), has_lists: bool, starts_just_below: bool, seed: u64) {
        let (case, random, stop) = (&packing.conflicts, &mut fastrand::Rng::with_seed(seed), never_stop());
        let (optimum, groups, lists) = (case.optimum(), groups_of(&packing), rows_of(&case.graph));
        let graph = if has_lists { Conflicts::Lists(&lists, Some(&groups)) } else { Conflicts::Groups(&groups) };
        let floor = if starts_just_below { optimum - 1 } else { 0 };
        let holds_optimum = |floor, open: &[Fork]| assert!(floor == optimum || open.iter().any(|fork| best_in(case, fork) == optimum));
        let settings = Settings { uses_cuts: random.bool(), ..any_settings(random, &stop) };
        prop_assert_eq!(search(case, graph, settings, floor, random, holds_optimum), optimum);
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    /// These are large enough for trees within trees.
    #[test]
    fn branch_and_reduce_agrees_with_the_matrix_engine(case in conflict_graphs(60..=110), seed: u64) {
        let (random, stop) = (&mut fastrand::Rng::with_seed(seed), never_stop());
        let trial = crate::engine::matrix::Trial::of_independent_set(&rows_of(&case.graph), &case.weights, 1, 1 << 27, backend(), &stop).unwrap();
        let known = case.weight_of(&trial.set.unwrap()).unwrap();
        let settings = any_settings(random, &stop);
        let is_bounded = |floor: Weight, open: &[Fork]| assert!(open.iter().map(|fork| fork.parent.bound).fold(floor, Weight::max) >= known);
        let found = search(&case, (&rows_of(&case.graph)).into(), settings, 0, random, is_bounded);
        prop_assert!(found == known || found > known && !trial.is_finished);
    }

    #[test]
    fn a_branch_of_the_matrix_engine_keeps_the_compatible_candidates(case in conflict_graphs(2..=20)) {
        let (graph, cuts, stop) = (rows_of(&case.graph), SharedCuts::default(), never_stop());
        let engine = SparseEngine::new((&graph).into(), Weights::Unit, &cuts, Settings::new(backend(), &stop));
        let last = graph.len() as Vertex - 1;
        let child = engine.child(&Fork { choices: vec![crate::engine::Choice::Take(last)], ..Fork::whole(engine.root()) }, 0);
        let compatible = (0..last).filter(|&other| case.weight_of(&[other, last]).is_some());
        prop_assert_eq!((child.chosen, child.candidates), (vec![last], compatible.collect()));
    }
}
