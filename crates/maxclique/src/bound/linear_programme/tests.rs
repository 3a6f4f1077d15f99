use maxclique_testkit::{ConflictGraph, conflict_graphs, seeded};
use proptest::prelude::*;

use super::{Constraints, Cut, ExactBound, Fixing, LinearProgramme, gomory, zero_half};
use crate::Vertex;
use crate::graph::CompressedRows;
use crate::testing::{conflicts_of, never_stop, rows_of};

/// Solves and cuts until no cut is left, and shows `inspect` each solution.
fn cut_rounds(
    graph: &CompressedRows,
    case: &ConflictGraph,
    is_exact: bool,
    mut inspect: impl FnMut(&mut LinearProgramme, &[Fixing]),
) {
    let most_exact_rows = if is_exact { usize::MAX } else { 0 };
    let mut programme =
        LinearProgramme::new(graph, &case.weights, most_exact_rows, &never_stop()).unwrap();
    programme.is_wide |= graph.len().is_multiple_of(2);
    let fixings = vec![Fixing::Free; graph.len()];
    for _ in 0..10 {
        programme.restart(&fixings);
        while !programme.solve(&fixings, 0, 1000) {}
        inspect(&mut programme, &fixings);
        programme.start_separation(graph);
        if !graph.len().is_multiple_of(3) {
            programme.separate_zero_half(&never_stop());
        }
        if !std::iter::repeat_with(|| programme.separate(graph, 500)).flatten().next().unwrap()
            && !programme.make_exact(&case.weights)
        {
            break;
        }
    }
}

/// By brute force. A vertex counts as often as it is in `row`.
fn assert_holds(graph: &CompressedRows, row: &[Vertex], limit: u32) {
    let runs = row.chunk_by(|a, b| a == b);
    let (members, counts): (Vec<_>, Vec<_>) = runs.map(|run| (run[0], run.len() as u64)).unzip();
    let own = conflicts_of(&graph.subgraph(&members, &never_stop()).unwrap(), &counts);
    assert!(own.optimum() <= u64::from(limit), "{row:?} has more than {limit}");
}

/// The vertices are the edges of a complete graph on five points, of which a matching has two.
#[test]
fn a_blossom_is_found_as_a_zero_half_cut() {
    let pairs: Vec<[u32; 2]> = (0..5).flat_map(|a| (0..a).map(move |b| [a, b])).collect();
    let star = |point| {
        (0..10)
            .filter(|&vertex: &Vertex| pairs[vertex as usize].contains(&point))
            .collect::<Vec<_>>()
    };
    let stars = CompressedRows::from_rows((0..5).map(|point| star(point).into_iter())).unwrap();
    let cuts = zero_half::separate(
        &Constraints::of_cliques(10, stars),
        &[0.25; 10],
        &mut never_stop().poller(),
    );
    assert_eq!(cuts, Some(vec![Cut::new((0..10).collect(), 2)]));
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn no_row_cuts_off_an_independent_set(case in conflict_graphs(5..=22), is_exact: bool) {
        let graph = rows_of(&case.graph);
        cut_rounds(&graph, &case, is_exact, |programme, fixings| {
            programme.prove(&case.weights, fixings, 0);
            for (&limit, row) in programme.constraints.limits.iter().zip(0..) {
                assert_holds(&graph, programme.constraints.rows.row(row), limit);
            }
        });
    }

    #[test]
    fn any_multipliers_give_a_true_cut(case in conflict_graphs(5..=20), seed: u64) {
        let (graph, mut random) = (rows_of(&case.graph), fastrand::Rng::with_seed(seed));
        cut_rounds(&graph, &case, true, |programme, _| {
            let values: Vec<f64> = (0..graph.len()).map(|_| f64::from(random.u8(..3)) / 2.0).collect();
            let suggested = (0..programme.constraints.len() as u32).map(|row| (row, f64::from(random.i8(-6..6)) / 6.0 + 1e-9));
            if let Some(cut) = gomory::round_down(&programme.constraints, &values, suggested, &mut 0) {
                assert_holds(&graph, &cut.vertices, cut.limit);
            }
            let rows: Vec<u32> = (0..programme.constraints.len() as u32).filter(|_| random.bool()).collect();
            let cut = zero_half::halved(&programme.constraints, &rows, &values);
            assert_holds(&graph, &cut.vertices, cut.limit);
        });
    }

    #[test]
    fn any_prices_give_a_true_bound_and_true_fixings(case in conflict_graphs(3..=18), is_exact: bool, seed: u64) {
        let (optimum, optima, mut random) = (case.optimum(), case.optima(), fastrand::Rng::with_seed(seed));
        cut_rounds(&rows_of(&case.graph), &case, is_exact, |programme, fixings| {
            programme.prove(&case.weights, fixings, optimum + 1);
            let mut spoil = |price: f64| match random.u8(..8) {
                0 => random.choice([f64::NAN, f64::INFINITY, -1e300, -1.0]).unwrap(),
                _ => price * (0.9 + 0.2 * random.f64_inclusive()),
            };
            let spoilt: Vec<[f64; 2]> = programme.prices.iter().map(|parts| parts.map(&mut spoil)).collect();
            let mut other = ExactBound::default();
            other.compute(&programme.constraints, &case.weights, fixings, &spoilt);
            for exact in [&programme.exact, &other] {
                assert!(exact.bound() >= optimum);
                for (set, vertex) in optima.iter().flat_map(|set| (0..fixings.len()).map(move |vertex| (set, vertex))) {
                    let wrong = if set.contains(&vertex) { Fixing::Out } else { Fixing::In };
                    assert_ne!(exact.implied_fixing(vertex as Vertex, optimum), wrong);
                }
            }
        });
    }

    /// A feasible solution as heavy as the bound shows that both are optimal.
    #[test]
    fn the_simplex_method_reaches_the_optimum(case in conflict_graphs(5..=150)) {
        cut_rounds(&rows_of(&case.graph), &case, true, |programme, fixings| {
            programme.prove(&case.weights, fixings, 0);
            let LinearProgramme { constraints, values, exact, .. } = programme;
            assert!(values.iter().all(|value| (-1e-6..1.0 + 1e-6).contains(value)));
            assert!(constraints.limits.iter().zip(0..).all(|(&limit, row)| constraints.sum(row, values) < f64::from(limit) + 1e-6));
            let weight: f64 = values.iter().zip(&case.weights).map(|(value, &weight)| value * weight as f64).sum();
            assert!(exact.estimate() < weight * (1.0 + 1e-6) + 0.1, "{} is above {weight}", exact.estimate());
        });
    }
}
