//! Groups give the answers that their edges do.

use maxclique::{
    Error, Graph, GraphBuilder, Options, Problem, Status, count_maximal, count_optima, solve,
    top_solutions,
};
use maxclique_testkit::{Packing, TestGraph, best_cliques, maximal_cliques, packings, seeded};
use proptest::prelude::*;

use crate::build;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn groups_and_their_edges_agree_with_brute_force(
        Packing { groups, conflicts } in packings(0..=20),
        problem in prop_oneof![1 => Just(Problem::Clique), 3 => Just(Problem::IndependentSet)],
        count in 1..12_usize,
    ) {
        let (edges, len) = (&conflicts.graph, conflicts.weights.len());
        let weights: Vec<i64> = conflicts.weights.iter().map(|&weight| weight as i64).collect();
        let compatible = TestGraph::from_fn(len, |u, v| edges.has_edge(u, v) == (problem == Problem::Clique));
        let (optimum, optima) = best_cliques(&compatible, &weights);
        let maximal = maximal_cliques(&compatible);
        let mut values: Vec<i64> = maximal.iter().map(|set| set.iter().map(|&vertex| weights[vertex]).sum()).collect();
        values.sort_by(|a, b| b.cmp(a));
        values.resize(values.len().clamp(1, count), 0);

        let options = Options::new().problem(problem).threads(1);
        for graph in [Graph::from_groups(len, groups.clone())?, build(edges)] {
            prop_assert!(graph.edges().eq(build(edges).edges()) && graph.edge_count() == edges.edges().count());
            let graph = graph.with_weights(weights.clone())?;
            let solution = solve(&graph, &options)?;
            prop_assert!(solution.value == optimum && optima.contains(&solution.vertices));
            prop_assert_eq!(count_optima(&graph, &options)?.count, optima.len() as u64);
            prop_assert_eq!(count_maximal(&graph, 1, &options)?.count(), maximal.len() as u64);
            let top = top_solutions(&graph, count, &options)?.solutions;
            prop_assert!(top.iter().map(|each| each.value).eq(values.iter().copied()), "{top:?} {values:?}");
        }
    }
}

#[test]
fn groups_mix_with_edges_among_any_number_of_vertices() {
    let mut builder = GraphBuilder::new(2_000_000).unwrap();
    builder.add_group([7, 1_000_000, 9, 7]).unwrap();
    builder.add_edge(9, 11).unwrap();
    assert!(matches!(builder.add_group([0, 2_000_000, 1]), Err(Error::VertexOutOfRange { .. })));
    let graph = builder.build().unwrap();
    assert!(graph.edges().eq([(7, 9), (7, 1_000_000), (9, 11), (9, 1_000_000)]));
    let cover = Options::new().problem(Problem::VertexCover).exclude([7]);
    assert_eq!(solve(&graph, &cover).unwrap().vertices, [9, 1_000_000]);
    let weights = (0..2_000_000).map(|vertex| if vertex == 9 { 5 } else { i32::from(vertex < 20) });
    let set = Options::new().problem(Problem::IndependentSet);
    assert_eq!(solve(&graph.with_weights(weights).unwrap(), &set).unwrap().value, 22);
}

#[test]
fn a_stop_while_the_edges_are_made_still_gives_a_bound() {
    let graph = Graph::from_groups(3000, [0..2000, 1000..3000]).unwrap();
    let hurried = Options::new().time_limit(std::time::Duration::ZERO);
    let solution = solve(&graph, &hurried).unwrap();
    assert!(solution.status == Status::TimeLimit && solution.bound >= 2000);
    assert_eq!(count_optima(&graph, &hurried).unwrap().solution.status, Status::TimeLimit);
    assert_eq!(count_maximal(&graph, 1, &hurried).unwrap().status, Status::TimeLimit);
}

#[test]
fn groups_whose_edges_would_not_fit_are_solved_without_them() {
    // Each vertex is a square of a board, and no two of a set share a row or a column.
    const ROWS: usize = 3;
    const COLUMNS: usize = 50_000;
    let rows = (0..ROWS).map(|row| (row * COLUMNS..(row + 1) * COLUMNS).collect::<Vec<_>>());
    let columns = (0..COLUMNS).map(|column| (0..ROWS).map(|row| row * COLUMNS + column).collect());
    let weights = (0..ROWS * COLUMNS).map(|square| square % COLUMNS + 1);
    let graph = Graph::from_groups(ROWS * COLUMNS, rows.chain(columns))
        .unwrap()
        .with_weights(weights)
        .unwrap();
    let options = Options::new().problem(Problem::IndependentSet);
    let solution = solve(&graph, &options).unwrap();
    assert_eq!((solution.status, solution.value), (Status::Optimal, (3 * COLUMNS - 3).into()));
    assert!(matches!(count_optima(&graph, &options), Err(Error::TooManyEdges { .. })));
}
