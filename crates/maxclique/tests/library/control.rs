//! A gap, a start, a listener, and the best few solutions.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxclique::{Algorithm, Error, Graph, Options, Problem, Status, solve, top_solutions};
use maxclique_testkit::{TestGraph, graphs, maximal_cliques, seeded};
use proptest::prelude::*;
use proptest::sample::select;

use crate::{ALGORITHMS, build};

const PROBLEMS: [Problem; 3] = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover];

fn weighted(graph: &TestGraph, weights: std::ops::Range<i64>, seed: u64) -> Graph {
    let mut random = fastrand::Rng::with_seed(seed);
    build(graph)
        .with_weights((0..graph.vertex_count()).map(|_| random.i64(weights.clone())))
        .unwrap()
}

/// A cover is the better for being lighter.
fn merit(problem: Problem, value: maxclique::Value) -> f64 {
    if problem == Problem::VertexCover { -value.to_f64() } else { value.to_f64() }
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_gap_holds_and_so_does_its_bound(
        graph in graphs(13..=70), problem in select(&PROBLEMS[..]), gap in select(&[0.0, 0.05, 0.3, 1.0, 2.0][..]),
        algorithm in select(&ALGORITHMS[..]), seed: u64,
    ) {
        let graph = if algorithm == Algorithm::Paper { build(&graph) } else { weighted(&graph, -3..40, seed) };
        let optimum = solve(&graph, &Options::new().problem(problem))?.value;
        let near = solve(&graph, &Options::new().problem(problem).algorithm(algorithm).gap(gap))?;
        let [value, optimum, bound] = [near.value, optimum, near.bound].map(|value| merit(problem, value));
        prop_assert!(value <= optimum && optimum <= bound && bound - value <= gap * value.abs());
        prop_assert_eq!(near.status, if value == bound { Status::Optimal } else { Status::GapReached });
    }

    #[test]
    fn a_run_with_no_time_keeps_a_valid_start_and_repairs_any_other(
        graph in graphs(1..=60), problem in select(&PROBLEMS[..]), seed: u64,
    ) {
        let (graph, options) = (weighted(&graph, -3..40, seed), Options::new().problem(problem));
        let best = solve(&graph, &options)?;
        let hurried = options.clone().time_limit(Duration::ZERO);
        prop_assert_eq!(solve(&graph, &hurried.start(best.vertices))?.value, best.value);
        let any = (0..graph.vertex_count()).filter(|vertex| seed >> vertex & 1 == 1);
        prop_assert_eq!(solve(&graph, &options.start(any))?.value, best.value);
    }

    #[test]
    fn the_best_few_are_the_heaviest_maximal_sets_that_obey_the_options(
        edges in graphs(2..=16), problem in select(&PROBLEMS[..]), count in 1..20_usize, seed: u64,
        has_weights: bool, fixed in 0..3_usize,
    ) {
        let (len, is_cover) = (edges.vertex_count(), problem == Problem::VertexCover);
        let graph = if has_weights { weighted(&edges, -1..6, seed) } else { build(&edges) };
        let (chosen, barred) = ((fixed > 1).then_some(0), (fixed > 0).then_some(1));
        let options = if is_cover { Options::new().include(barred).exclude(chosen) } else { Options::new().include(chosen).exclude(barred) };
        let goes_with = |u, v| edges.has_edge(u, v) == (problem == Problem::Clique);
        let is_free = |&v: &usize| graph.weight_of(&[v]) > 0 && Some(v) != barred && chosen.is_none_or(|u| u != v && goes_with(u, v));
        let free: Vec<usize> = (0..len).filter(is_free).collect();
        let mut sets = maximal_cliques(&TestGraph::from_fn(free.len(), |u, v| goes_with(free[u], free[v])));
        sets.resize(sets.len().max(1), Vec::new());
        let as_solution = |set: &Vec<usize>| {
            let is_member = |vertex| Some(vertex) == chosen || set.iter().any(|&index| free[index] == vertex);
            (0..len).filter(|&vertex| is_member(vertex) != is_cover).collect()
        };
        let mut all: Vec<Vec<usize>> = sets.iter().map(as_solution).collect();
        all.sort_by_key(|set| -merit(problem, graph.weight_of(set)) as i64);

        let top = top_solutions(&graph, count, &options.problem(problem))?;
        let expected = all.iter().take(count).map(|set| graph.weight_of(set));
        prop_assert!(top.status == Status::Optimal && top.solutions.iter().map(|each| each.value).eq(expected));
        for solution in top.solutions {
            let place = all.iter().position(|set| *set == solution.vertices);
            prop_assert!(place.is_some() && solution.bound == solution.value);
            all.remove(place.unwrap());
        }
    }
}

#[test]
fn a_gap_past_the_whole_value_is_reached_as_a_cover_nears_zero() {
    let edges = TestGraph::random(150, 0.1, 1);
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let weights = (0..150)
            .map(|vertex| if vertex == 0 { -40.0 * (seed % 2) as f64 } else { random.f64() });
        let graph = build(&edges).with_weights(weights).unwrap();
        for gap in [1.0, 2.0] {
            let cover =
                solve(&graph, &Options::new().problem(Problem::VertexCover).gap(gap)).unwrap();
            let [value, bound] = [cover.value, cover.bound].map(maxclique::Value::to_f64);
            assert!(value - bound <= gap * value.abs() + 1e-9, "{cover:?}");
        }
    }
}

#[test]
fn a_reproducible_run_for_a_target_keeps_a_better_start() {
    let graph = build(&TestGraph::random(100, 0.7, 1));
    let best = solve(&graph, &Options::new()).unwrap();
    for target in [2, 40] {
        let options = Options::new().start(best.vertices.clone()).target(target).reproducible(true);
        assert_eq!(solve(&graph, &options).unwrap().value, best.value);
    }
}

#[test]
fn a_ranking_refuses_covers_that_rounding_hides() {
    let graph = Graph::from_edges(5, [(0, 1), (1, 2), (3, 4)]).unwrap();
    let graph = graph.with_weights([1.5, 10.5, 2.5, 1e30, 0.5]).unwrap();
    let covers = top_solutions(&graph, 3, &Options::new().problem(Problem::VertexCover));
    assert_eq!(covers, Err(Error::WeightsTooSpread));
}

#[test]
fn a_wide_gap_ends_a_search_that_a_proof_would_not() {
    let graph = build(&TestGraph::random(1000, 0.9, 1));
    let solution = solve(&graph, &Options::new().gap(5.0)).unwrap();
    assert!(solution.status == Status::GapReached && solution.bound > solution.value);
    assert_eq!(solve(&graph, &Options::new().gap(f64::NAN)), Err(Error::InvalidGap));
}

#[test]
fn a_listener_sees_ever_better_solutions_and_keeps_the_one_that_it_stops_at() {
    let graph = build(&TestGraph::random(1000, 0.9, 1));
    for (algorithm, threads) in [(Algorithm::Auto, 1), (Algorithm::Auto, 3), (Algorithm::Paper, 2)]
    {
        let (heard, caller) = (Arc::new(Mutex::new(Vec::new())), std::thread::current().id());
        let record = Arc::clone(&heard);
        let options =
            Options::new().algorithm(algorithm).threads(threads).on_solution(move |solution| {
                assert_eq!(std::thread::current().id(), caller);
                record.lock().unwrap().push(solution.vertices.clone());
                if solution.value >= 45 {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
        let (solution, heard) = (solve(&graph, &options).unwrap(), heard.lock().unwrap().clone());
        assert!(
            heard.is_sorted_by(|a, b| a.len() < b.len())
                && heard.iter().all(|set| graph.is_clique(set))
        );
        assert_eq!(
            (solution.status, Some(&solution.vertices)),
            (Status::Interrupted, heard.last())
        );
    }
}

#[test]
fn a_stopped_ranking_says_so_and_has_only_maximal_sets() {
    let graph = build(&TestGraph::random(1000, 0.9, 1));
    let top = top_solutions(&graph, 3, &Options::new().time_limit(Duration::ZERO)).unwrap();
    let set = &top.solutions[0].vertices;
    assert!(top.status == Status::TimeLimit && top.solutions[0].status == Status::TimeLimit);
    assert!(
        graph.is_clique(set)
            && (0..1000).all(|vertex| !graph.is_clique(&[set, &[vertex][..]].concat()))
    );
}
