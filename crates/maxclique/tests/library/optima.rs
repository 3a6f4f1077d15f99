use std::ops::ControlFlow;
use std::time::Duration;

use maxclique::{
    Algorithm, Error, Graph, Options, Problem, Split, Status, Value, count_optima, for_each_optimum,
};
use maxclique_testkit::{TestGraph, best_cliques, graphs, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use crate::build;

fn listed(graph: &Graph, options: &Options) -> Vec<Vec<usize>> {
    let mut all = Vec::new();
    let optima = for_each_optimum(graph, options, |vertices| {
        all.push(vertices.to_vec());
        ControlFlow::Continue(())
    });
    for optima in [optima.unwrap(), count_optima(graph, options).unwrap()] {
        assert_eq!((optima.solution.status, optima.count), (Status::Optimal, all.len() as u64));
    }
    all.sort();
    all
}

fn assert_every_problem_lists(
    graph: &TestGraph,
    built: &Graph,
    weights: &[i64],
    options: &Options,
) {
    let len = graph.vertex_count();
    let sets = best_cliques(&TestGraph::from_fn(len, |u, v| !graph.has_edge(u, v)), weights).1;
    let mut covers: Vec<Vec<usize>> =
        sets.iter().map(|set| (0..len).filter(|v| !set.contains(v)).collect()).collect();
    covers.sort();
    for (problem, expected) in [
        (Problem::Clique, best_cliques(graph, weights).1),
        (Problem::IndependentSet, sets),
        (Problem::VertexCover, covers),
    ] {
        assert_eq!(listed(built, &options.clone().problem(problem)), expected, "{problem}");
    }
}

fn small_graphs(most: usize) -> impl Strategy<Value = TestGraph> {
    let sparse = (0..=most, 0.0..0.2, any::<u64>())
        .prop_map(|(len, p, seed)| TestGraph::random(len, p, seed));
    prop_oneof![sparse, graphs(0..=most)]
}

/// Each maximum clique takes one vertex of each triple.
fn triples(count: usize) -> Graph {
    build(&maxclique_testkit::entangled_triples(count))
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn the_list_agrees_with_brute_force(graph in small_graphs(24), algorithm in select(&crate::ALGORITHMS[..])) {
        assert_every_problem_lists(&graph, &build(&graph), &vec![1; graph.vertex_count()], &Options::new().algorithm(algorithm));
    }

    #[test]
    fn the_weighted_list_agrees_with_brute_force(
        graph in small_graphs(14),
        weights in prop_oneof![Just(-1..1_i64), Just(-1..3), Just(0..2), Just(3..4), Just(1..5)].prop_flat_map(|range| prop::collection::vec(range, 14)),
    ) {
        let weights = &weights[..graph.vertex_count()];
        assert_every_problem_lists(&graph, &build(&graph).with_weights(weights.iter().copied())?, weights, &Options::new());
        let tenths = build(&graph).with_weights(weights.iter().map(|&weight| weight as f64 / 10.0))?;
        assert_every_problem_lists(&graph, &tenths, weights, &Options::new());
    }

    #[test]
    fn the_solutions_within_a_distance_agree_with_brute_force(
        graph in small_graphs(11),
        weights in prop_oneof![Just(1..2_i64), Just(-3..4), Just(0..2), Just(1..9)].prop_flat_map(|range| prop::collection::vec(range, 11)),
        distance in prop_oneof![1..4_i64, 1..60_i64],
        problem in select(&[Problem::Clique, Problem::IndependentSet, Problem::VertexCover][..]),
        form in 0..4_u8,
        algorithm in select(&[Algorithm::Auto, Algorithm::Paper][..]),
    ) {
        let (len, is_cover) = (graph.vertex_count(), problem == Problem::VertexCover);
        let (weights, excluded) = (&weights[..len], (form & 2 == 2 && len > 0).then_some(0));
        let is_solution = |set: &Vec<usize>| match problem {
            _ if excluded.is_some_and(|vertex| set.contains(&vertex)) => false,
            Problem::Clique => graph.is_clique(set),
            Problem::IndependentSet => graph.edges().all(|(u, v)| !set.contains(&u) || !set.contains(&v)),
            _ => graph.edges().all(|(u, v)| set.contains(&u) || set.contains(&v)),
        };
        let subsets = (0..1 << len).map(|bits| (0..len).filter(|v| bits >> v & 1 == 1).collect());
        let worth = |set: &[usize]| set.iter().map(|&v| weights[v]).sum::<i64>() * if is_cover { -1 } else { 1 };
        let mut expected: Vec<Vec<usize>> = subsets.filter(is_solution).collect();
        expected.sort_by_key(|set| -worth(set));
        let best = worth(&expected[0]);
        expected.retain(|set| worth(set) >= best - distance);

        let is_real = form & 1 == 1;
        let value = |weight: i64| if is_real { Value::Real(weight as f64 / 10.0) } else { weight.into() };
        let by_value = expected.chunk_by(|a, b| worth(a) == worth(b));
        let by_value: Vec<_> = by_value.map(|sets| (value(sets[0].iter().map(|&v| weights[v]).sum()), sets.len() as u64)).collect();
        let mut built = build(&graph);
        if is_real || weights.iter().any(|&weight| weight != 1) {
            built = built.with_weights(weights.iter().copied().map(value))?;
        }
        let options = Options::new().problem(problem).within(value(distance)).exclude(excluded);
        // The paper's algorithm takes no weights, and leaves nothing to the dynamic programme.
        let options = if built.weights().is_none() { options.algorithm(algorithm) } else { options };
        expected.sort();
        prop_assert_eq!(listed(&built, &options), expected);
        prop_assert_eq!(&count_optima(&built, &options)?.by_value, &by_value);
        prop_assert_eq!(for_each_optimum(&built, &options, |_| ControlFlow::Continue(()))?.by_value, by_value);
    }
}

#[test]
fn every_way_of_splitting_lists_each_optimum_once() {
    for &split in Split::ALL {
        for algorithm in [Algorithm::Auto, Algorithm::Paper] {
            let mut all =
                listed(&triples(9), &Options::new().threads(4).split(split).algorithm(algorithm));
            all.dedup();
            assert_eq!(all.len(), 3_usize.pow(9), "{split}");
        }
    }
}

#[test]
fn a_large_sparse_graph_lists_its_triangles() {
    let graph = TestGraph::random(1500, 0.006, 1);
    assert_eq!(listed(&build(&graph), &Options::new()), best_cliques(&graph, &[1; 1500]).1);
}

#[test]
fn a_list_that_is_cut_short_says_so() {
    let mut seen = 0;
    let ten = for_each_optimum(&triples(20), &Options::new(), |_| {
        seen += 1;
        if seen < 10 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    assert_eq!(
        ten.map(|optima| (optima.solution.status, optima.count, seen)),
        Ok((Status::Interrupted, 10, 10))
    );
    let brief =
        count_optima(&triples(30), &Options::new().time_limit(Duration::from_millis(20))).unwrap();
    assert_eq!(brief.solution.status, Status::TimeLimit);
}

fn independent_sets() -> Options {
    Options::new().problem(Problem::IndependentSet)
}

#[test]
fn counts_multiply_over_components_and_never_wrap() {
    let count = |edges: usize| {
        let graph =
            Graph::from_edges(2 * edges, (0..edges).map(|edge| (2 * edge, 2 * edge + 1))).unwrap();
        count_optima(&graph, &independent_sets()).map(|optima| optima.count)
    };
    assert_eq!((count(40), count(63)), (Ok(1 << 40), Ok(1 << 63)));
    let Err(Error::CountTooLarge { count, is_complete: true, .. }) = count(100) else {
        panic!("it fits")
    };
    assert_eq!(count, (1_u128 << 100).to_string());
}

#[test]
fn a_long_cycle_is_counted_and_listed() {
    let cycle = |len: usize| Graph::from_edges(len, (0..len).map(|v| (v, (v + 1) % len))).unwrap();
    assert_eq!(count_optima(&cycle(50_001), &independent_sets()).unwrap().count, 50_001);
    let mut all = listed(&cycle(301), &independent_sets());
    all.dedup();
    assert_eq!(all.len(), 301);
}

#[test]
fn wide_and_narrow_components_combine() {
    // Two cliques that are too large for a table, and three edges.
    let part = |vertex: usize| if vertex < 140 { vertex / 70 } else { vertex / 2 };
    let graph = build(&TestGraph::from_fn(2000, |u, v| u.max(v) < 146 && part(u) == part(v)));
    let weights = |first: i64| {
        (0..2000)
            .map(move |vertex| if vertex < 70 { first } else { i64::from(vertex < 146) * 3 - 1 })
    };
    for (first, expected) in [(5, 70 * 70 * 8), (0, 71 * 70 * 8)] {
        let mut all =
            listed(&graph.clone().with_weights(weights(first)).unwrap(), &independent_sets());
        all.dedup();
        assert_eq!(all.len(), expected);
    }
}

/// Each clique is one of a triangle's, and there are too many conflicts for anything but a search.
#[test]
fn a_search_finds_the_solutions_that_are_not_maximal() {
    let triangles = build(&TestGraph::from_fn(99, |u, v| u / 3 == v / 3));
    let by_value = |graph: &Graph, distance: Value| {
        count_optima(graph, &Options::new().within(distance)).unwrap().by_value
    };
    assert_eq!(by_value(&triangles, 1.into()), [(3.into(), 33), (2.into(), 99)]);
    let weighted = |weights: [i64; 3]| {
        triangles.clone().with_weights((0..99).map(|vertex| weights[vertex % 3])).unwrap()
    };
    assert_eq!(by_value(&weighted([2, 2, 2]), 3.into()), [(6.into(), 33), (4.into(), 99)]);
    assert_eq!(by_value(&weighted([5, 1, -1]), 0.5.into()), [(6.into(), 33)]);
    assert_eq!(by_value(&weighted([5, 1, -1]), 1.into()), [(6.into(), 33), (5.into(), 66)]);
    assert_eq!(
        by_value(&weighted([5, 0, -1]), 6.into()),
        [(5, 66), (4, 66), (0, 34), (-1, 66)].map(|(value, count)| (value.into(), count))
    );
}

#[test]
fn a_distance_may_be_huge_but_not_negative() {
    let pair = Graph::from_edges(2, []).unwrap().with_weights([0.123_456_7, 1e-9]).unwrap();
    let all = count_optima(&pair, &Options::new().within(f64::INFINITY)).unwrap().by_value;
    assert_eq!(all, [0.123_456_7, 1e-9, 0.0].map(|value| (value.into(), 1)));
    for distance in [-1.0, f64::NAN] {
        assert_eq!(
            count_optima(&pair, &Options::new().within(distance)),
            Err(Error::InvalidDistance)
        );
    }
}
