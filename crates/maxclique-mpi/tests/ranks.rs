//! Real MPI jobs on this machine alone, over shared memory and loopback. They need Open MPI.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::thread::sleep;
use std::time::Duration;

use maxclique::{Graph, Options, Problem};
use maxclique_testkit::TestGraph;
use serde_json::{Value, json};
use tempfile::TempDir;

struct Job {
    folder: TempDir,
    graph: Graph,
}

impl Job {
    fn new(graph: &TestGraph, weights: Option<Vec<usize>>) -> Self {
        let mut text = format!("p edge {} {}\n", graph.vertex_count(), graph.edges().count());
        weights
            .iter()
            .flatten()
            .zip(1..)
            .for_each(|(weight, v)| writeln!(text, "n {v} {weight}").unwrap());
        graph.edges().for_each(|(u, v)| writeln!(text, "e {} {}", u + 1, v + 1).unwrap());
        let folder = TempDir::new().unwrap();
        fs::write(folder.path().join("graph.clq"), text).unwrap();
        let graph = Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap();
        Self { folder, graph: weights.into_iter().try_fold(graph, Graph::with_weights).unwrap() }
    }

    /// Each maximum clique takes one vertex of each triple.
    fn of_triples(count: usize) -> Self {
        Self::new(&maxclique_testkit::entangled_triples(count), None)
    }

    fn optimum(&self, problem: Problem) -> Value {
        json!(
            maxclique::solve(&self.graph, &Options::new().problem(problem)).unwrap().value.to_f64()
                as u64
        )
    }

    fn start(&self, ranks: usize, options: &str) -> Child {
        let mut command = Command::new("mpirun");
        if Command::new("id").arg("-u").output().unwrap().stdout == b"0\n" {
            command.arg("--allow-run-as-root");
        }
        let local = format!(
            "--host localhost:{ranks} -n {ranks} --mca btl self,vader --mca oob_tcp_if_include lo --oversubscribe"
        );
        command.args(local.split(' ')).arg(env!("CARGO_BIN_EXE_maxclique-mpi"));
        // Jobs that start together would race to make one shared folder.
        command.env("TMPDIR", self.folder.path()).current_dir(self.folder.path());
        command.args(format!("solve graph.clq --json {options}").split_whitespace());
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
    }

    fn answer(&self, ranks: usize, options: &str) -> Value {
        let output = self.start(ranks, options).wait_with_output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        last_object(&output.stdout)
    }

    fn checkpoint(&self) -> PathBuf {
        self.folder.path().join("run")
    }
}

fn last_object(stdout: &[u8]) -> Value {
    String::from_utf8_lossy(stdout)
        .lines()
        .filter_map(|line| serde_json::from_str(line).ok())
        .next_back()
        .unwrap_or_default()
}

fn wait_for_open_work(checkpoint: &Path) {
    let has_work =
        || fs::read_to_string(checkpoint).is_ok_and(|content| content.contains("candidates"));
    assert!((0..6000).inspect(|_| sleep(Duration::from_millis(10))).any(|_| has_work()));
}

fn signal_last_rank(mpirun: &Child, signal: &str) {
    let pkill = format!("--signal {signal} --newest --parent {}", mpirun.id());
    assert!(Command::new("pkill").args(pkill.split(' ')).status().unwrap().success());
}

#[test]
fn any_number_of_ranks_finds_the_optimum() {
    let job = Job::new(&TestGraph::random(300, 0.75, 1), None);
    let optimum = job.optimum(Problem::Clique);
    for (ranks, threads) in [(1, 1), (1, 2), (2, 1), (3, 2), (8, 1)] {
        let answer = job.answer(ranks, &format!("--threads {threads}"));
        assert_eq!(
            (&answer["status"], &answer["size"], &answer["threads"]),
            (&json!("optimal"), &optimum, &json!(ranks * threads))
        );
    }
}

#[test]
fn weights_sparse_graphs_and_lists_are_shared_too() {
    let weighted = Job::new(&TestGraph::random(170, 0.9, 2), Some((1..=170).collect()));
    assert_eq!(weighted.answer(3, "")["weight"], weighted.optimum(Problem::Clique));
    let sparse = Job::new(&TestGraph::random(4000, 0.09, 3), None);
    assert_eq!(sparse.answer(2, "")["size"], sparse.optimum(Problem::Clique));
    let cover = Job::new(&TestGraph::random(160, 0.06, 4), None);
    assert_eq!(
        cover.answer(2, "--problem vertex-cover")["size"],
        cover.optimum(Problem::VertexCover)
    );
    assert_eq!(Job::of_triples(11).answer(3, "--all")["count"], 3_u64.pow(11));
}

#[test]
fn groups_that_get_no_edges_are_shared_too() {
    const VERTICES: usize = 12_000;
    const GROUPS: usize = 90;
    let scattered = |vertex: usize, salt: usize| (vertex * salt % 10_007).pow(2) % 10_009;
    let weights: Vec<usize> =
        (0..VERTICES).map(|vertex| 100 + scattered(vertex, 7) % 900).collect();
    let members = |group| {
        (0..VERTICES).filter(move |&v| {
            [11, 13, 17, 19].iter().any(|&salt| scattered(v, salt) % GROUPS == group)
        })
    };
    let mut text = format!("{GROUPS} {VERTICES}\n");
    weights.iter().for_each(|weight| write!(text, "{weight} ").unwrap());
    for group in 0..GROUPS {
        writeln!(text, "\n{}", members(group).count()).unwrap();
        members(group).for_each(|vertex| write!(text, "{} ", vertex + 1).unwrap());
    }
    let graph = Graph::from_groups(VERTICES, (0..GROUPS).map(members))
        .unwrap()
        .with_weights(weights)
        .unwrap();
    let job = Job { folder: TempDir::new().unwrap(), graph };
    fs::write(job.folder.path().join("graph.clq"), text).unwrap();
    let answer = job.answer(2, "--format set-packing --time-limit 2");
    let alone = Options::new().problem(Problem::IndependentSet).time_limit(Duration::from_secs(1));
    let alone = maxclique::solve(&job.graph, &alone).unwrap();
    assert!(answer["graph"]["edges"].is_null());
    assert!(
        alone.value <= answer["bound"].as_u64().unwrap()
            && alone.bound >= answer["weight"].as_u64().unwrap()
    );
}

#[test]
fn a_time_limit_and_a_signal_give_the_answer_so_far() {
    let job = Job::new(&TestGraph::random(700, 0.9, 1), None);
    let limited = job.answer(3, "--time-limit 2");
    assert_eq!(limited["status"], "time-limit");
    let mpirun = job.start(3, "--checkpoint run --checkpoint-every 50ms");
    wait_for_open_work(&job.checkpoint());
    signal_last_rank(&mpirun, "TERM");
    let output = mpirun.wait_with_output().unwrap();
    let answer = last_object(&output.stdout);
    assert_eq!((output.status.code(), &answer["status"]), (Some(143), &json!("interrupted")));
    assert!(answer["bound"].as_u64() > answer["size"].as_u64());
}

#[test]
fn a_dead_rank_ends_the_job_and_a_restart_finishes_it() {
    let job = Job::of_triples(16);
    let mpirun = job.start(3, "--count --checkpoint run --checkpoint-every 50ms");
    wait_for_open_work(&job.checkpoint());
    signal_last_rank(&mpirun, "KILL");
    let output = mpirun.wait_with_output().unwrap();
    assert!(!output.status.success() && last_object(&output.stdout)["status"] != "optimal");
    let answer = job.answer(2, "--count --checkpoint run");
    assert_eq!((&answer["resumed"], &answer["count"]), (&json!(true), &json!(3_u64.pow(16))));
}

#[test]
fn bad_input_is_reported_once_and_ends_every_rank() {
    let job = Job::of_triples(2);
    for (options, code) in [("--format metis", 1), ("--threads 0", 2), ("--split stealing", 2)] {
        let output = job.start(3, options).wait_with_output().unwrap();
        let errors = String::from_utf8_lossy(&output.stderr).matches("error: ").count();
        assert_eq!((output.status.code(), errors), (Some(code), 1), "{options}");
    }
}
