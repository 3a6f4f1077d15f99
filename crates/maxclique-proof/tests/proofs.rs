//! The tests that need VeriPB are ignored unless asked for.

use std::fs;
use std::time::Duration;

use maxclique::{CancelToken, Graph, Options, Problem, Status, solve};
use maxclique_proof::{Error, Proof, Prover};
use maxclique_testkit::{
    TestGraph, conflict_graphs, graphs, heaviest_clique, packings, seeded, verified_bounds,
};
use proptest::prelude::*;
use tempfile::{TempDir, tempdir};

const PROBLEMS: [Problem; 3] = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover];

fn build(graph: &TestGraph) -> Graph {
    Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap()
}

fn complement(graph: &TestGraph) -> TestGraph {
    TestGraph::from_fn(graph.vertex_count(), |u, v| !graph.has_edge(u, v))
}

fn prove(graph: &Graph, options: &Options) -> (Proof, TempDir) {
    let folder = tempdir().unwrap();
    let prover = Prover::new(graph, options, folder.path().join("proof")).unwrap();
    (prover.prove(&solve(graph, options).unwrap()).unwrap(), folder)
}

fn check(graph: &Graph, options: &Options) -> [i64; 2] {
    let (proof, _folder) = prove(graph, options);
    let bounds = verified_bounds(&proof.model, &proof.derivation).unwrap();
    assert_eq!(bounds[0], -proof.bound);
    bounds
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    #[ignore = "needs VeriPB"]
    fn veripb_accepts_every_family_and_problem(
        compatible in graphs(0..=32), problem in 0..3_usize, kind in 0..3_usize,
        weights in prop::collection::vec(-3_i64..40, 32),
    ) {
        let (len, problem) = (compatible.vertex_count(), PROBLEMS[problem]);
        let weights: Vec<i64> = weights[..len].iter().map(|&weight| [1, weight, 1 + weight.abs() % 3][kind]).collect();
        let graph = build(&if problem == Problem::Clique { compatible.clone() } else { complement(&compatible) });
        let graph = if kind == 0 { graph } else { graph.with_weights(weights.clone()).unwrap() };
        let (optimum, options) = (heaviest_clique(&compatible, &weights), Options::new().problem(problem));
        prop_assert_eq!(check(&graph, &options), [-optimum; 2]);

        let needed = optimum + 1 + len as i64 % 3;
        let target = if problem == Problem::VertexCover { weights.iter().sum::<i64>() - needed } else { needed };
        prop_assert!(-check(&graph, &options.target(target))[0] < needed);
    }

    #[test]
    #[ignore = "needs VeriPB"]
    fn veripb_accepts_graphs_that_need_reductions_and_cuts(conflicts in conflict_graphs(1..=130)) {
        let graph = build(&conflicts.graph).with_weights(conflicts.weights.clone()).unwrap();
        let options = Options::new().problem(Problem::IndependentSet);
        let [lower, upper] = check(&graph, &options);
        prop_assert!(lower == upper && solve(&graph, &options).unwrap().value == -lower);
    }

    #[test]
    #[ignore = "needs VeriPB"]
    fn veripb_accepts_a_model_with_a_constraint_for_each_group(packing in packings(1..=36), problem in 0..3_usize) {
        let weights = &packing.conflicts.weights;
        let graph = Graph::from_groups(weights.len(), packing.groups.clone())?.with_weights(weights.clone())?;
        let [lower, upper] = check(&graph, &Options::new().problem(PROBLEMS[problem]));
        prop_assert!(lower == upper && (problem == 0 || -lower == packing.conflicts.optimum() as i64));
    }

    #[test]
    fn a_solution_that_can_be_bettered_is_called_a_fault(conflicts in conflict_graphs(2..=60)) {
        let graph = build(&conflicts.graph).with_weights(conflicts.weights.clone()).unwrap();
        let (options, folder) = (Options::new().problem(Problem::IndependentSet), tempdir().unwrap());
        let best = solve(&graph, &options).unwrap();
        let worse = solve(&graph, &options.clone().exclude(best.vertices.iter().copied().step_by(5))).unwrap();
        let outcome = Prover::new(&graph, &options, folder.path().join("proof")).unwrap().prove(&worse);
        prop_assert_eq!(matches!(outcome, Err(Error::SolverFault)), worse.value < best.value);
        prop_assert_eq!(fs::read_dir(&folder).unwrap().count(), if outcome.is_ok() { 2 } else { 0 });
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_symmetry_and_deep_trees() {
    let hamming = TestGraph::from_fn(128, |u, v| (u ^ v).count_ones() >= 3);
    assert_eq!(check(&build(&hamming), &Options::new()), [-16; 2]);
    let random = build(&TestGraph::random(100, 0.85, 1));
    for graph in [random.clone(), random.with_weights(1..=100).unwrap()] {
        let [lower, upper] = check(&graph, &Options::new());
        assert_eq!(lower, upper);
    }
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_rounded_cuts_and_trees_on_the_programme() {
    let mut derivations = String::new();
    for seed in 0..8 {
        let mut random = fastrand::Rng::with_seed(seed);
        let bundles: Vec<[u8; 3]> = (0..260).map(|_| [(); 3].map(|()| random.u8(..40))).collect();
        let packing =
            TestGraph::from_fn(260, |u, v| bundles[u].iter().any(|item| bundles[v].contains(item)));
        for graph in [packing, TestGraph::random(200, 0.0225, seed)] {
            let weights: Vec<u64> =
                (0..graph.vertex_count()).map(|_| random.u64(50..100)).collect();
            let graph = build(&graph).with_weights(weights).unwrap();
            let (proof, _folder) = prove(&graph, &Options::new().problem(Problem::IndependentSet));
            assert_eq!(verified_bounds(&proof.model, &proof.derivation), Ok([-proof.bound; 2]));
            derivations += &fs::read_to_string(&proof.derivation).unwrap();
        }
    }
    assert!(derivations.contains("rup 1 ~over") && derivations.contains(" 720720 d"));
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_rejects_a_wrong_bound_a_cut_proof_and_a_changed_model() {
    let (proof, _folder) = prove(&build(&TestGraph::random(60, 0.6, 1)), &Options::new());
    let verdict = || verified_bounds(&proof.model, &proof.derivation);
    assert_eq!(verdict(), Ok([-proof.bound; 2]));
    let [model, derivation] =
        [&proof.model, &proof.derivation].map(|path| fs::read_to_string(path).unwrap());
    let bound = |bound: i64| format!("BOUNDS {}", -bound);
    let last_step = derivation.rfind("\npol ").unwrap();
    let spoilt = [
        (
            &proof.derivation,
            derivation.replace(&bound(proof.bound), &bound(proof.bound - 1)),
            &derivation,
        ),
        (&proof.derivation, derivation[..=last_step].to_owned(), &derivation),
        (
            &proof.derivation,
            derivation.replacen(
                &derivation[last_step..derivation.rfind("\noutput").unwrap()],
                "\npol 1;",
                1,
            ),
            &derivation,
        ),
        (&proof.model, model.replace(">= -1 ;", ">= -2 ;"), &model),
        (&proof.model, model.replacen("min: -1 x1 ", "min: -99 x1 ", 1), &model),
    ];
    for (path, text, original) in spoilt {
        assert_ne!(&text, original);
        fs::write(path, text).unwrap();
        assert!(verdict().is_err());
        fs::write(path, original).unwrap();
    }
}

#[test]
fn the_model_has_the_weights_and_a_constraint_for_each_conflict() {
    let path = Graph::from_edges(3, [(0, 1), (1, 2)]).unwrap().with_weights([2, 3, -4]).unwrap();
    let model = |problem| {
        fs::read_to_string(&prove(&path, &Options::new().problem(problem)).0.model).unwrap()
    };
    let objective = "min: -2 x1 -3 x2 4 x3 ;";
    assert_eq!(
        model(Problem::Clique),
        format!("* #variable= 3 #constraint= 1\n{objective}\n-1 x1 -1 x3 >= -1 ;\n")
    );
    assert!(
        model(Problem::VertexCover)
            .ends_with(&format!("{objective}\n-1 x1 -1 x2 >= -1 ;\n-1 x2 -1 x3 >= -1 ;\n"))
    );
}

#[test]
fn what_cannot_be_proven_is_refused_and_changes_no_file() {
    let (edge, folder) = (Graph::from_edges(2, [(0, 1)]).unwrap(), tempdir().unwrap());
    fs::write(folder.path().join("proof.pbp"), "earlier").unwrap();
    let refusal = |graph: &Graph, options: Options| {
        Prover::new(graph, &options, folder.path().join("proof")).unwrap_err()
    };
    assert!(matches!(
        refusal(&edge.clone().with_weights([0.5, 1.0]).unwrap(), Options::new()),
        Error::FractionalWeights
    ));
    assert!(matches!(refusal(&edge, Options::new().include([0])), Error::FixedVertices));
    assert!(matches!(
        refusal(&Graph::from_edges(7000, []).unwrap(), Options::new()),
        Error::ModelTooLarge { .. }
    ));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}

#[test]
fn a_stop_in_the_middle_leaves_no_file() {
    let (graph, folder, token) =
        (build(&TestGraph::random(250, 0.7, 1)), tempdir().unwrap(), CancelToken::new());
    let (stem, solution) = (folder.path().join("proof"), solve(&graph, &Options::new()).unwrap());
    fs::write(folder.path().join("proof.pbp"), "earlier").unwrap();
    let prover = Prover::new(&graph, &Options::new().cancel_token(token.clone()), &stem).unwrap();
    let outcome = prover
        .on_progress(|bytes| {
            if bytes > 1_000_000 {
                token.cancel()
            }
        })
        .prove(&solution);
    assert!(matches!(outcome, Err(Error::Stopped(Status::Interrupted))));
    let outcome = Prover::new(&graph, &Options::new().time_limit(Duration::ZERO), &stem)
        .unwrap()
        .prove(&solution);
    assert!(matches!(outcome, Err(Error::Stopped(Status::TimeLimit))));
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

#[test]
#[ignore = "needs VeriPB"]
fn veripb_accepts_a_symmetry_that_the_groups_lack() {
    let words: Vec<u32> = (0..512_u32).filter(|word| word.count_ones() == 4).collect();
    let conflicts = TestGraph::from_fn(words.len(), |u, v| (words[u] ^ words[v]).count_ones() == 2);
    let triangle = (0..words.len()).filter(|&vertex| words[vertex] & 7 == 7).take(3).collect();
    let groups = conflicts.edges().map(|(u, v)| vec![u, v]).chain([triangle]);
    let graph = Graph::from_groups(words.len(), groups).unwrap();
    assert_eq!(check(&graph, &Options::new().problem(Problem::IndependentSet)), [-18; 2]);
}

#[test]
fn the_model_of_groups_has_no_pairs() {
    let graph = Graph::from_groups(5, [vec![0, 1, 2, 3], vec![3, 4]]).unwrap();
    let (proof, _folder) = prove(&graph, &Options::new().problem(Problem::IndependentSet));
    let model = fs::read_to_string(proof.model).unwrap();
    let terms: Vec<usize> = model.lines().skip(2).map(|line| line.matches('x').count()).collect();
    assert_eq!(terms, [4, 2], "{model}");
}
