use maxclique::{Algorithm, Error, Graph, Options, Problem, Status, Value, count_optima, solve};
use maxclique_testkit::{TestGraph, graphs, heaviest_clique, seeded};
use proptest::prelude::*;

use crate::{back_ends, build};

fn weighted_graphs() -> impl Strategy<Value = (TestGraph, Vec<i64>)> {
    let sparse = (0..26usize, 0.0..0.25, any::<u64>())
        .prop_map(|(len, p, seed)| TestGraph::random(len, p, seed));
    let weight = prop_oneof![Just(1..4_i64), Just(-5..20), Just(7..8), Just(1..1 << 57)];
    (prop_oneof![sparse, graphs(0..=24)], weight).prop_flat_map(|(graph, weight)| {
        let weights = prop::collection::vec(weight, graph.vertex_count());
        (Just(graph), weights)
    })
}

/// The optimum of each problem, by brute force.
fn optima(graph: &TestGraph, weights: &[i64]) -> [(Problem, i64); 3] {
    let complement = TestGraph::from_fn(graph.vertex_count(), |u, v| !graph.has_edge(u, v));
    let set = heaviest_clique(&complement, weights);
    let cover = weights.iter().sum::<i64>() - set;
    [
        (Problem::Clique, heaviest_clique(graph, weights)),
        (Problem::IndependentSet, set),
        (Problem::VertexCover, cover),
    ]
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_problem_agrees_with_brute_force((graph, weights) in weighted_graphs()) {
        let built = build(&graph).with_weights(weights.iter().copied())?;
        for ((problem, optimum), simd) in optima(&graph, &weights).into_iter().zip(back_ends().collect::<Vec<_>>().repeat(3)) {
            let solution = solve(&built, &Options::new().problem(problem).simd(simd))?;
            prop_assert_eq!(solution.vertices.iter().map(|&vertex| weights[vertex]).sum::<i64>(), optimum);
            prop_assert!(solution.status == Status::Optimal && solution.value == optimum && solution.bound == optimum);
        }
    }

    #[test]
    fn a_target_is_met_exactly_when_the_optimum_meets_it((graph, weights) in weighted_graphs(), slack in -2..3_i64) {
        let built = build(&graph).with_weights(weights.iter().copied())?;
        for (problem, optimum) in optima(&graph, &weights) {
            let is_possible = if problem == Problem::VertexCover { slack >= 0 } else { slack <= 0 };
            let status = solve(&built, &Options::new().problem(problem).target(optimum + slack))?.status;
            prop_assert_eq!(status, if is_possible { Status::TargetReached } else { Status::TargetImpossible });
        }
    }

    #[test]
    fn real_weights_are_within_the_tolerance((graph, weights) in weighted_graphs(), exponent in -280..280) {
        let unit = 10_f64.powi(exponent);
        let built = build(&graph).with_weights(weights.iter().map(|&weight| weight as f64 * unit))?;
        let tolerance = 1e-12 * weights.iter().map(|weight| weight.abs() as f64 * unit).sum::<f64>();
        for (problem, optimum) in optima(&graph, &weights) {
            let solution = solve(&built, &Options::new().problem(problem))?;
            prop_assert!((solution.value.to_f64() - optimum as f64 * unit).abs() <= tolerance);
        }
    }
}

#[test]
fn a_real_target_is_not_missed_by_rounding() {
    let graph = Graph::from_edges(2, [(0, 1)]).unwrap().with_weights([0.1, 0.7]).unwrap();
    assert_eq!(solve(&graph, &Options::new().target(0.8)).unwrap().status, Status::TargetReached);
}

#[test]
fn heavy_real_weights_do_not_blur_a_light_cover() {
    let cover = Options::new().problem(Problem::VertexCover);
    let two_edges = |weights: [f64; 4]| {
        Graph::from_edges(4, [(0, 1), (2, 3)]).unwrap().with_weights(weights).unwrap()
    };
    let reached = solve(&two_edges([1e6, 0.1, 1e6, 0.3]), &cover.clone().target(0.4));
    assert_eq!(reached.unwrap().status, Status::TargetReached);
    for weights in [[1e9, 0.5, 1.5, 1.5005], [1e13, 0.5, 1.5, 2.5]] {
        assert_eq!(count_optima(&two_edges(weights), &cover).unwrap().count, 1);
    }
    assert_eq!(solve(&two_edges([1e30, 0.5, 1.5, 2.5]), &cover), Err(Error::WeightsTooSpread));
}

#[test]
fn a_forbidding_negative_weight_leaves_the_others_their_digits() {
    let path =
        Graph::from_edges(3, [(0, 1), (1, 2)]).unwrap().with_weights([-1e30, 1.5, 2.5]).unwrap();
    for (problem, expected) in [
        (Problem::Clique, &[1, 2][..]),
        (Problem::IndependentSet, &[2]),
        (Problem::VertexCover, &[0, 1]),
    ] {
        assert_eq!(solve(&path, &Options::new().problem(problem)).unwrap().vertices, expected);
    }
}

#[test]
fn real_ties_survive_the_rounding_of_a_large_graph() {
    let weights = [0.1, 0.2, 0.3].into_iter().chain(std::iter::repeat_n(0.25, 2_000_000));
    let graph = Graph::from_edges(2_000_003, [(0, 1)]).unwrap().with_weights(weights).unwrap();
    assert_eq!(count_optima(&graph, &Options::new()).unwrap().count, 2);
}

#[test]
fn integers_are_exact_up_to_63_bits_and_refused_beyond() {
    let edge = || Graph::from_edges(2, [(0, 1)]).unwrap();
    let graph = edge().with_weights([i64::MAX - 1, 1]).unwrap();
    assert!(matches!(solve(&graph, &Options::new()).unwrap().value, Value::Integer(i64::MAX)));
    assert_eq!(
        solve(&graph, &Options::new().algorithm(Algorithm::Paper)).unwrap_err(),
        Error::PaperHasNoWeights
    );
    assert_eq!(edge().with_weights([i64::MAX, 1]).unwrap_err(), Error::WeightsTooLarge);
    assert!(matches!(
        edge().with_weights([1.0, f64::NAN]),
        Err(Error::WeightNotFinite { vertex: 1, .. })
    ));
    assert!(matches!(edge().with_weights([1]), Err(Error::WrongWeightCount { .. })));
}

proptest! {
    #![proptest_config(seeded(3000))]

    /// Whole tenths are the oracle, since their sums are exact.
    #[test]
    fn a_target_in_tenths_is_met_exactly_when_whole_numbers_meet_it(graph in graphs(2..=7), tenths in prop::collection::vec(-9..10_i64, 7)) {
        let tenths = &tenths[..graph.vertex_count()];
        let whole = build(&graph).with_weights(tenths.iter().copied()).unwrap();
        let real = build(&graph).with_weights(tenths.iter().map(|&tenths| tenths as f64 / 10.0)).unwrap();
        for (problem, better) in [(Problem::Clique, 1.0), (Problem::IndependentSet, 1.0), (Problem::VertexCover, -1.0)] {
            let options = Options::new().threads(1).problem(problem);
            let best = solve(&whole, &options).unwrap().value.to_f64();
            let status = |tenths: f64| solve(&real, &options.clone().target(tenths / 10.0)).unwrap().status;
            prop_assert_eq!([status(best), status(best + better)], [Status::TargetReached, Status::TargetImpossible]);
        }
    }
}
