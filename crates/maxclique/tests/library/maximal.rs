use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::time::Duration;

use maxclique::{
    CancelToken, Error, Graph, Options, Problem, Status, count_maximal, for_each_maximal,
};
use maxclique_testkit::{TestGraph, graphs, maximal_cliques, seeded};
use proptest::prelude::*;

use crate::build;

fn listed(graph: &Graph, min_size: usize, options: &Options) -> Vec<Vec<usize>> {
    let mut sets = Vec::new();
    let summary = for_each_maximal(graph, min_size, options, |set| {
        sets.push(set.to_vec());
        ControlFlow::Continue(())
    })
    .unwrap();
    let counted = count_maximal(graph, min_size, options).unwrap();
    assert!(summary.is_complete() && counted.is_complete());
    assert_eq!((summary.count(), &summary.by_size), (sets.len() as u64, &counted.by_size));
    sets.sort();
    sets
}

fn moon_moser(len: usize) -> Graph {
    build(&TestGraph::from_fn(len, |u, v| u / 3 != v / 3))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn sets_with_fixed_vertices_agree_with_brute_force(
        graph in graphs(0..=24), is_clique: bool, min_size in 0_usize..5, excluded: u32, included in 0_usize..3,
    ) {
        let len = graph.vertex_count();
        let exclude: Vec<usize> = (0..len).filter(|v| (excluded & excluded >> 3) >> v & 1 == 1).collect();
        let kept: Vec<usize> = (0..len).filter(|vertex| !exclude.contains(vertex)).collect();
        let compatible = TestGraph::from_fn(kept.len(), |u, v| graph.has_edge(kept[u], kept[v]) == is_clique);
        let mut expected = maximal_cliques(&compatible);
        expected.iter_mut().flatten().for_each(|vertex| *vertex = kept[*vertex]);
        let include: Vec<usize> = expected.last().into_iter().flatten().copied().take(included).collect();
        expected.retain(|set| set.len() >= min_size && include.iter().all(|vertex| set.contains(vertex)));

        let problem = if is_clique { Problem::Clique } else { Problem::IndependentSet };
        let options = Options::new().problem(problem).include(include).exclude(exclude);
        prop_assert_eq!(listed(&build(&graph), min_size, &options), expected);
    }
}

#[test]
fn any_number_of_threads_lists_the_same_sets() {
    for (len, density) in [(60, 0.7), (200, 0.3), (1500, 0.02)] {
        let graph = TestGraph::random(len, density, 5);
        let expected = maximal_cliques(&graph);
        for threads in [1, 2, 7] {
            assert_eq!(listed(&build(&graph), 1, &Options::new().threads(threads)), expected);
        }
    }
}

#[test]
fn moon_and_mosers_graph_has_a_power_of_three() {
    let counted = count_maximal(&moon_moser(45), 1, &Options::new().threads(7)).unwrap();
    assert_eq!(counted.by_size, BTreeMap::from([(15, 3_u64.pow(15))]));
}

#[test]
fn a_least_size_prunes_what_could_never_be_listed() {
    let counted = count_maximal(&moon_moser(300), 101, &Options::new()).unwrap();
    assert!(counted.is_complete() && counted.count() == 0);
}

#[test]
fn isolated_vertices_are_cliques_and_in_every_independent_set() {
    let graph = Graph::from_edges(7, [(2, 4)]).unwrap();
    let options = Options::new().exclude([6]);
    assert_eq!(listed(&graph, 1, &options), [vec![0], vec![1], vec![2, 4], vec![3], vec![5]]);
    assert_eq!(listed(&graph, 1, &options.clone().include([5])), [[5]]);
    assert_eq!(
        listed(&graph, 1, &options.problem(Problem::IndependentSet)),
        [[0, 1, 2, 3, 5], [0, 1, 3, 4, 5]]
    );
}

#[test]
fn independent_sets_of_a_graph_too_large_for_a_matrix_are_listed() {
    let stars = Graph::from_edges(300_000, (5..300_000).map(|leaf| (leaf % 5, leaf))).unwrap();
    let counted =
        count_maximal(&stars, 1, &Options::new().problem(Problem::IndependentSet)).unwrap();
    assert_eq!(counted.by_size.into_values().collect::<Vec<_>>(), [1, 5, 10, 10, 5, 1]);
}

#[test]
fn a_break_or_a_time_limit_leaves_the_list_incomplete() {
    let (endless, mut shown) = (moon_moser(150), 0);
    let broken = for_each_maximal(&endless, 1, &Options::new().threads(3), |_| {
        shown += 1;
        if shown < 1000 { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    })
    .unwrap();
    assert_eq!((broken.status, broken.count(), shown), (Status::Interrupted, 1000, 1000));
    let limited = count_maximal(&endless, 1, &Options::new().time_limit(Duration::from_millis(20)));
    assert_eq!(limited.unwrap().status, Status::TimeLimit);
}

#[test]
fn a_cancel_is_noticed_within_a_subtree_of_large_sets() {
    let triangles = (0..30).map(|vertex| (vertex, vertex / 3 * 3 + (vertex + 1) % 3));
    let (graph, token) = (Graph::from_edges(100_000, triangles).unwrap(), CancelToken::new());
    let options = Options::new().problem(Problem::IndependentSet).cancel_token(token.clone());
    let sets = for_each_maximal(&graph, 1, &options, |_| {
        token.cancel();
        ControlFlow::Continue(())
    })
    .unwrap();
    assert_eq!((sets.status, sets.count()), (Status::Interrupted, 1));
}

#[test]
fn covers_are_refused() {
    let refused = count_maximal(&moon_moser(6), 1, &Options::new().problem(Problem::VertexCover));
    assert_eq!(refused, Err(Error::CoversAreNotListed));
}
