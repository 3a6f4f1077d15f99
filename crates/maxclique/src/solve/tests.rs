//! A stop at any step of reducing or preparing leaves a solution and a true bound.

use maxclique_testkit::{TestGraph, graphs, heaviest_clique, seeded};
use proptest::prelude::*;

use super::call::Call;
use super::plan::heaviest_set;
use crate::graph::{Adjacency, Weights};
use crate::problem::Scope;
use crate::schedule::SearchResult;
use crate::stop::{StopCondition, take_longest_stretch};
use crate::testing::build;
use crate::{Options, Problem, Vertex, Weight};

/// `are_compatible` gives the graph whose cliques are sought. Stops are `stride` steps apart.
fn check_every_stop(
    problem: Problem,
    adjacency: &Adjacency,
    weights: &[Weight],
    are_compatible: impl Fn(Vertex, Vertex) -> bool,
    stride: usize,
) {
    let weights = &weights[..adjacency.len()];
    let graph = TestGraph::from_fn(weights.len(), |u, v| are_compatible(u as Vertex, v as Vertex));
    let signed: Vec<i64> = weights.iter().map(|&weight| weight as i64).collect();
    let best = heaviest_clique(&graph, &signed) as Weight;
    for questions in (0..).step_by(stride) {
        let stop = StopCondition::stopping_after(questions);
        let call = Call::new(&Options::new().threads(1).problem(problem), &stop).unwrap();
        let SearchResult { members, value, bound, .. } =
            heaviest_set(adjacency, Weights::Given(weights), &call, None).unwrap();
        assert!(graph.is_clique(&members.iter().map(|&v| v as usize).collect::<Vec<_>>()));
        assert_eq!(value, Weights::Given(weights).sum(&members));
        assert!(0 < value && best <= bound, "{value}, {best} and {bound} after {questions}");
        if !stop.has_stopped() {
            return assert_eq!((value, bound), (best, best));
        }
    }
}

fn weights(len: usize) -> impl Strategy<Value = Vec<Weight>> {
    prop_oneof![Just(vec![1; len]), Just(vec![3; len]), prop::collection::vec(1..6_u64, len)]
}

/// Two sides of unequal size, with a few edges inside them, so that the matching has work to do.
fn lopsided(len: usize, seed: u64) -> TestGraph {
    let (across, inside) = (TestGraph::random(len, 0.6, seed), TestGraph::random(len, 0.02, !seed));
    TestGraph::from_fn(len, |u, v| {
        if (u % 3 == 0) == (v % 3 == 0) { inside.has_edge(u, v) } else { across.has_edge(u, v) }
    })
}

fn reducible_graphs() -> impl Strategy<Value = TestGraph> {
    let thin = |len, seed| TestGraph::random(len, 4.0 / len as f64, seed);
    let two_parts = move |(len, seed): (usize, u64)| {
        let whole = thin(len / 2, seed);
        TestGraph::from_fn(len / 2 * 2, |u, v| u % 2 == v % 2 && whole.has_edge(u / 2, v / 2))
    };
    prop_oneof![
        (8..28_usize, any::<u64>()).prop_map(move |(len, seed)| thin(len, seed)),
        (8..28_usize, any::<u64>()).prop_map(|(len, seed)| lopsided(len, seed)),
        (16..28_usize, any::<u64>()).prop_map(two_parts),
        graphs(2..=20),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn of_an_independent_set(graph in reducible_graphs(), weights in weights(28)) {
        let graph = build(&graph);
        let adjacency = graph.adjacency();
        check_every_stop(Problem::IndependentSet, adjacency, &weights, |u, v| !adjacency.has_edge(u, v), 1);
    }
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn of_a_clique_in_a_sparse_graph(seed: u64, weights in weights(700)) {
        let graph = build(&TestGraph::random(700, 0.02, seed));
        let adjacency = graph.adjacency();
        check_every_stop(Problem::Clique, adjacency, &weights, |u, v| adjacency.has_edge(u, v), 97);
    }
}

/// Structions on the light vertices raise the total weight, which one heavy vertex has brought to
/// its limit.
#[test]
fn a_stopped_bound_is_never_above_the_total_weight() {
    let core = TestGraph::random(60, 0.15, 1);
    let graph = TestGraph::from_fn(91, |u, v| match (u.min(v), u.max(v)) {
        (u, v) if v < 60 => core.has_edge(u, v),
        (u, v) => u < 60 && u / 2 == v - 60,
    });
    let mut weights: Vec<i64> = (0..90).map(|v| if v < 60 { 1000 + v } else { 1 }).collect();
    weights.push(i64::MAX - weights.iter().sum::<i64>());
    let graph = build(&graph).with_weights(weights).unwrap();
    for questions in (0..3000).step_by(7) {
        let stop = StopCondition::stopping_after(questions);
        let options = Options::new().threads(1).problem(Problem::IndependentSet);
        let call = Call::new(&options, &stop).unwrap();
        let solution = super::solve_in(&graph, &call, Scope::Quick).unwrap();
        assert!(solution.bound >= solution.value, "after {questions}: {solution:?}");
    }
}

/// What is read of the graph between two chances to stop must be far less than all of its pairs.
#[test]
fn no_stretch_of_work_goes_through_all_pairs() {
    const LEN: usize = 3000;
    let (dense, nearly_complete) =
        (TestGraph::random(LEN, 0.5, 1), TestGraph::from_fn(LEN, |u, v| u / 2 != v / 2));
    let with_isolated = TestGraph::from_fn(LEN, |u, v| u.min(v) > 0 && dense.has_edge(u, v));
    let sparse = TestGraph::random(LEN, 0.003, 2);
    let graphs = [
        ("dense", &dense),
        ("nearly complete", &nearly_complete),
        ("isolated", &with_isolated),
        ("sparse", &sparse),
    ];
    for (name, graph) in graphs {
        let plain = build(graph);
        let weighted =
            plain.clone().with_weights((0..LEN as i64).map(|vertex| vertex % 200)).unwrap();
        for (graph, problem) in [&plain, &weighted]
            .into_iter()
            .flat_map(|graph| [(graph, Problem::Clique), (graph, Problem::IndependentSet)])
        {
            for (scope, questions) in [
                (Scope::Quick, 0),
                (Scope::Recorded, 1),
                (Scope::Recorded, 4000),
                (Scope::Recorded, 20_000),
            ] {
                let stop = StopCondition::stopping_after(questions);
                // The search itself reads its own matrix, and is left out to keep this quick.
                let options = Options::new().threads(1).problem(problem).target(2);
                let call = Call::new(&options, &stop).unwrap();
                take_longest_stretch();
                super::solve_in(graph, &call, scope).unwrap();
                let stretch = take_longest_stretch();
                assert!(
                    stretch < LEN * LEN / 16,
                    "{stretch} steps for {problem} on {name} after {questions}"
                );
            }
        }
    }
}
