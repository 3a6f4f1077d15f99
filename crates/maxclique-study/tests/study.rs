//! Studies through their public interface.

use maxclique::{Algorithm, CancelToken, Graph, Options, Split};
use maxclique_study::{Error, Study, Trial};
use maxclique_testkit::{TestGraph, clique_number, graphs, paper_tree, seeded};
use proptest::prelude::*;

fn build(graph: &TestGraph) -> Graph {
    Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap()
}

fn paper() -> Options {
    Options::new().algorithm(Algorithm::Paper)
}

fn every_split(workers: usize) -> Vec<Trial> {
    Split::ALL.iter().map(|&split| Trial::new(split, workers)).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_tree_is_that_of_the_pseudocode(graph in graphs(0..=70)) {
        let (search, built) = (paper_tree(&graph, 0), build(&graph));
        let tree = Study::new(&built, &paper())?.tree()?;
        prop_assert_eq!((tree.omega, tree.total_nodes), (search.best as u64, search.nodes));
        prop_assert_eq!(tree.prove_nodes, paper_tree(&graph, search.best).nodes);
        prop_assert_eq!(&tree.location, &search.location);

        let root = tree.total_nodes.min(1);
        let unavoidable: u64 = tree.branches.iter().map(|branch| branch.unavoidable).sum();
        let avoidable: u64 = tree.branches.iter().map(|branch| branch.avoidable).sum();
        prop_assert_eq!((root + unavoidable, root + unavoidable + avoidable), (tree.prove_nodes, tree.total_nodes));
    }

    #[test]
    fn every_scheduler_finds_omega_with_every_engine(graph in graphs(0..=40), workers in 1..70usize) {
        let (omega, built) = (clique_number(&graph) as u64, build(&graph));
        for algorithm in [Algorithm::Paper, Algorithm::Auto] {
            let study = Study::new(&built, &Options::new().algorithm(algorithm))?;
            prop_assert_eq!(study.tree()?.omega, omega);
            for trial in every_split(workers) {
                let run = study.simulate(trial)?;
                prop_assert_eq!(run.omega, omega);
                prop_assert!(run.busy.len() == workers && run.busy.iter().all(|&busy| busy <= run.time));
                prop_assert!(run.incumbents.is_sorted_by(|a, b| a.size < b.size && a.at <= b.at));
                prop_assert_eq!(run.incumbents.last().map_or(0, |last| last.size), omega);
            }
        }
    }

    #[test]
    fn queues_stay_within_workers_times_vertices(graph in graphs(30..=80), workers in 1..20usize, depth in 1..9u32) {
        let built = build(&graph);
        let study = Study::new(&built, &paper().split_depth(depth))?;
        for (split, levels) in [(Split::Resplit, 1), (Split::Distance2, 2), (Split::Distance3, 3)] {
            let longest = study.simulate(Trial::new(split, workers))?.longest_queue;
            prop_assert!(longest <= levels * workers * graph.vertex_count());
        }
    }

    #[test]
    fn one_worker_is_the_sequential_search(graph in graphs(1..=60)) {
        let built = build(&graph);
        let study = Study::new(&built, &paper())?;
        for trial in every_split(1) {
            prop_assert_eq!(study.simulate(trial)?.speedup, 1.0, "{}", trial.split);
        }
    }
}

#[test]
fn every_scheduler_finds_omega_on_real_threads() {
    for seed in 0..4 {
        let graph = TestGraph::random(130, 0.7, seed);
        let (expected, built, trials) = (paper_tree(&graph, 0), build(&graph), every_split(3));
        for algorithm in [Algorithm::Paper, Algorithm::Auto] {
            let study = Study::new(&built, &Options::new().algorithm(algorithm)).unwrap();
            for run in study.measure(&trials, 2).unwrap().map(Result::unwrap) {
                assert_eq!((run.omega, run.busy.len()), (expected.best as u64, 3));
                assert_eq!(run.incumbents.last().unwrap().size, run.omega);
                assert!(algorithm == Algorithm::Auto || run.sequential_nodes == expected.nodes);
            }
        }
    }
}

#[test]
fn worker_k_starts_on_branch_k_only_when_splitting_at_the_root() {
    let graph = build(&TestGraph::random(150, 0.7, 3));
    let study = Study::new(&graph, &paper()).unwrap();
    let first_findings = |split| {
        let mut findings = study.simulate(Trial::new(split, 16)).unwrap().incumbents;
        findings.retain(|finding| finding.at < 100);
        findings
    };
    for split in [Split::Resplit, Split::Distance1, Split::Donation] {
        let findings = first_findings(split);
        assert!(findings.iter().any(|finding| finding.worker > 1));
        assert!(findings.iter().all(|finding| finding.location[0] as usize == finding.worker));
    }
    assert!(first_findings(Split::Distance3).iter().all(|finding| finding.location[0] == 1));
}

#[test]
fn resplitting_lifts_the_cap_of_a_few_large_branches() {
    // Ten five-cycles, fully joined: only a few of the root's branches have any work in them.
    let graph = build(&TestGraph::from_fn(50, |u, v| u / 5 != v / 5 || matches!(v - u, 1 | 4)));
    let study = Study::new(&graph, &paper()).unwrap();
    let speedup = |split| study.simulate(Trial::new(split, 64)).unwrap().speedup;
    assert!(speedup(Split::Resplit) > 3.0 * speedup(Split::Distance1));
    assert!(speedup(Split::Donation) > 3.0 * speedup(Split::Distance1));
}

#[test]
fn simulations_repeat_exactly_and_come_in_order() {
    let graph = build(&TestGraph::random(120, 0.7, 1));
    let study = Study::new(&graph, &paper()).unwrap();
    let trials = [every_split(1024), every_split(5)].concat();
    let mut runs = Vec::new();
    let keep = |run| {
        runs.push(run);
        Ok::<(), Error>(())
    };
    study.simulate_all(&trials, keep).unwrap();
    assert_eq!(
        runs,
        trials.iter().map(|&trial| study.simulate(trial).unwrap()).collect::<Vec<_>>()
    );

    let stealing =
        |seed| study.simulate(Trial::new(Split::Stealing, 16).with_seed(seed)).unwrap().busy;
    assert_ne!(stealing(1), stealing(2));
}

#[test]
fn a_bad_trial_or_a_cancelled_study_is_an_error() {
    let (graph, token) = (build(&TestGraph::random(500, 0.9, 1)), CancelToken::new());
    let study = Study::new(&graph, &paper().cancel_token(token.clone())).unwrap();
    assert!(matches!(study.simulate(Trial::new(Split::Resplit, 0)), Err(Error::Workers(0))));
    token.cancel();
    assert!(matches!(study.tree(), Err(Error::Stopped)));
    assert!(matches!(study.simulate(Trial::new(Split::Resplit, 4)), Err(Error::Stopped)));
    assert!(matches!(study.measure(&[], 1), Err(Error::Stopped)));
}
