use std::ops::ControlFlow;

use maxclique::{Error, Graph, Options, Problem, Status, count_optima, for_each_optimum, solve};
use maxclique_testkit::{TestGraph, graphs, seeded};
use proptest::prelude::*;

use crate::build;

const PROBLEMS: [Problem; 3] = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover];

fn is_solution(graph: &TestGraph, problem: Problem, set: &[usize]) -> bool {
    match problem {
        Problem::Clique => graph.is_clique(set),
        Problem::IndependentSet => {
            graph.edges().all(|(u, v)| !set.contains(&u) || !set.contains(&v))
        }
        _ => graph.edges().all(|(u, v)| set.contains(&u) || set.contains(&v)),
    }
}

fn members(bits: u32) -> Vec<usize> {
    (0..32).filter(|vertex| bits >> vertex & 1 == 1).collect()
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_problem_agrees_with_trying_every_set(
        graph in graphs(0..=10), problem in 0..3_usize, kind in 0..3, bits: [u32; 5],
        weights in prop::collection::vec(-2_i64..6, 10),
    ) {
        let (len, problem) = (graph.vertex_count(), PROBLEMS[problem]);
        let include = bits[0] & bits[1] & bits[2] & ((1 << len) - 1);
        let exclude = bits[3] & bits[4] & !include & ((1 << len) - 1);
        let weights = if kind == 0 { vec![1; len] } else { weights[..len].to_vec() };
        let (built, unit) = match kind {
            0 => (build(&graph), 1.0),
            1 => (build(&graph).with_weights(weights.clone()).unwrap(), 1.0),
            _ => (build(&graph).with_weights(weights.iter().map(|&w| w as f64 / 4.0)).unwrap(), 0.25),
        };
        let sign = if problem == Problem::VertexCover { -1 } else { 1 };
        let merit = |set: &Vec<usize>| sign * set.iter().map(|&vertex| weights[vertex]).sum::<i64>();
        let allowed = (0..1_u32 << len).filter(|set| set & include == include && set & exclude == 0);
        let mut expected: Vec<_> = allowed.map(members).filter(|set| is_solution(&graph, problem, set)).collect();
        let options = Options::new().problem(problem).include(members(include)).exclude(members(exclude));
        let Some(best) = expected.iter().map(merit).max() else {
            let Err(Error::Conflict { first, second, .. }) = solve(&built, &options) else { panic!("no conflict") };
            prop_assert_eq!(graph.has_edge(first, second), problem != Problem::Clique);
            return Ok(());
        };
        expected.retain(|set| merit(set) == best);
        expected.sort();

        let (solution, value) = (solve(&built, &options).unwrap(), (sign * best) as f64 * unit);
        prop_assert!(expected.contains(&solution.vertices));
        prop_assert!(solution.value == value && solution.bound == value);
        let status = |target: f64| solve(&built, &options.clone().target(target)).unwrap().status;
        prop_assert_eq!(status(value), Status::TargetReached);
        prop_assert_eq!(status(value + sign as f64 * unit), Status::TargetImpossible);
        let mut listed = Vec::new();
        for_each_optimum(&built, &options, |set| {
            listed.push(set.to_vec());
            ControlFlow::Continue(())
        }).unwrap();
        listed.sort();
        prop_assert_eq!(count_optima(&built, &options).unwrap().count, expected.len() as u64);
        prop_assert_eq!(listed, expected);
    }
}

#[test]
fn vertices_that_are_out_of_range_or_on_both_lists_are_refused() {
    let graph = Graph::from_edges(3, [(0, 1)]).unwrap();
    let error = |options: Options| solve(&graph, &options).unwrap_err().to_string();
    assert!(error(Options::new().exclude([3])).contains("vertex 3 is out of range"));
    assert!(error(Options::new().include([1]).exclude([1])).contains("both included and excluded"));
    assert!(error(Options::new().include([2, 0])).contains("0 and 2 are not adjacent"));
}

#[test]
fn a_huge_fixed_weight_does_not_round_the_others_away() {
    let star =
        Graph::from_edges(3, [(0, 1), (0, 2)]).unwrap().with_weights([1e30, 0.25, 0.5]).unwrap();
    assert_eq!(solve(&star, &Options::new().exclude([0])).unwrap().vertices, [2]);
    assert_eq!(solve(&star, &Options::new().include([0])).unwrap().vertices, [0, 2]);
}
