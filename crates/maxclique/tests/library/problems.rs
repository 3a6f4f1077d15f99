//! Independent sets, vertex covers, and graphs that are large, sparse or nearly complete.

use std::time::Duration;

use maxclique::{Algorithm, Graph, Options, Problem, Solution, Status, solve};
use maxclique_testkit::{TestGraph, clique_number, graphs, seeded};
use proptest::prelude::*;

use crate::{ALGORITHMS, build};

fn complement(graph: &TestGraph) -> TestGraph {
    TestGraph::from_fn(graph.vertex_count(), |u, v| !graph.has_edge(u, v))
}

fn solve_as(graph: &Graph, problem: Problem, options: Options) -> Solution {
    solve(graph, &options.problem(problem)).unwrap()
}

fn copies(graph: &TestGraph, count: usize) -> Graph {
    let len = graph.vertex_count();
    let edges = (0..count)
        .flat_map(|copy| graph.edges().map(move |(u, v)| (u * count + copy, v * count + copy)));
    Graph::from_edges(len * count, edges).unwrap()
}

fn small_graphs() -> impl Strategy<Value = TestGraph> {
    let sparse = (0..32usize, 0.0..0.3, any::<u64>())
        .prop_map(|(len, p, seed)| TestGraph::random(len, p, seed));
    prop_oneof![sparse, graphs(0..=28)]
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn sets_and_covers_agree_with_brute_force(graph in small_graphs(), count in 1..4usize) {
        let (alpha, built) = (count * clique_number(&complement(&graph)), copies(&graph, count));
        for algorithm in ALGORITHMS.into_iter().filter(|&algorithm| count == 1 || algorithm == Algorithm::Auto) {
            let set = solve_as(&built, Problem::IndependentSet, Options::new().algorithm(algorithm));
            prop_assert_eq!((set.status, set.vertices.len(), set.bound), (Status::Optimal, alpha, alpha.into()));
            prop_assert!(built.edges().all(|(u, v)| !set.vertices.contains(&u) || !set.vertices.contains(&v)));
            let cover = solve_as(&built, Problem::VertexCover, Options::new().algorithm(algorithm));
            prop_assert_eq!([cover.vertices.len().into(), cover.bound], [built.vertex_count() - alpha; 2]);
            prop_assert!(built.edges().all(|(u, v)| cover.vertices.contains(&u) || cover.vertices.contains(&v)));
        }
    }

    #[test]
    fn a_target_is_met_or_refuted_across_components(graph in small_graphs(), count in 1..4usize, slack in -3i64..=3) {
        let (alpha, built) = ((count * clique_number(&complement(&graph))) as u64, copies(&graph, count));
        let least_cover = built.vertex_count() as u64 - alpha;
        let (size, cover_size) = (alpha.saturating_add_signed(slack), least_cover.saturating_add_signed(slack));
        let set = solve_as(&built, Problem::IndependentSet, Options::new().target(size));
        let cover = solve_as(&built, Problem::VertexCover, Options::new().target(cover_size));
        let status = |is_possible| if is_possible { Status::TargetReached } else { Status::TargetImpossible };
        prop_assert_eq!((set.status, cover.status), (status(size <= alpha), status(cover_size >= least_cover)));
        prop_assert!(set.bound >= alpha && cover.bound <= least_cover);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn large_sparse_graphs_agree_with_the_papers_engine(len in 600..2500usize, density in 0.0..0.09, seed: u64, hub in graphs(5..=50)) {
        let noise = TestGraph::random(len, density, seed);
        let built = Graph::from_edges(len, noise.edges().chain(hub.edges().map(|(u, v)| (11 * u, 11 * v))))?;
        let omega = solve(&built, &Options::new().algorithm(Algorithm::Paper))?.bound;
        for threads in [1, 3] {
            let solution = solve(&built, &Options::new().threads(threads))?;
            prop_assert_eq!((solution.value, solution.bound), (omega, omega));
        }
    }

    #[test]
    fn a_near_clique_is_the_sum_of_its_parts(part in graphs(8..=11)) {
        let conflicts = copies(&part, 40);
        let len = conflicts.vertex_count();
        let near_clique = build(&TestGraph::from_fn(len, |u, v| !conflicts.has_edge(u, v)));
        prop_assert_eq!(solve(&near_clique, &Options::new())?.vertices.len(), 40 * clique_number(&complement(&part)));
    }

    #[test]
    fn degeneracy_is_the_largest_least_degree(graph in graphs(0..=60)) {
        let (mut left, mut expected): (Vec<usize>, _) = ((0..graph.vertex_count()).collect(), 0);
        while let Some((degree, vertex)) = left.iter().map(|&v| (graph.neighbours_among(v, &left).len(), v)).min() {
            expected = degree.max(expected);
            left.retain(|&other| other != vertex);
        }
        prop_assert_eq!(build(&graph).degeneracy(), expected);
    }
}

/// No rule reduces it, and it is too large for a matrix.
fn torus(side: usize) -> Graph {
    let at = move |x: usize, y: usize| x % side * side + y % side;
    let cells = (0..side).flat_map(|x| (0..side).map(move |y| (x, y)));
    let edges = cells.flat_map(|(x, y)| [(at(x, y), at(x + 1, y)), (at(x, y), at(x, y + 1))]);
    Graph::from_edges(side * side, edges).unwrap()
}

#[test]
fn a_graph_too_large_for_a_matrix_has_its_clique_proven() {
    let solution = solve(&torus(601), &Options::new()).unwrap();
    assert_eq!((solution.status, solution.vertices.len()), (Status::Optimal, 2));
}

#[test]
fn a_stop_at_any_stage_leaves_a_set_and_a_true_bound() {
    let (graph, alpha) = (torus(201), 201 * 100);
    for milliseconds in [0, 1, 5, 20, 200] {
        let options = Options::new().time_limit(Duration::from_millis(milliseconds));
        let solution = solve_as(&graph, Problem::IndependentSet, options);
        assert!(solution.status == Status::TimeLimit && solution.bound >= alpha);
        assert!((alpha / 2..=alpha).contains(&(solution.vertices.len() as u64)));
    }
}
