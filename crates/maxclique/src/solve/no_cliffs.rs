//! A small change to an easy graph leaves it easy. All of this is in counted work, so it repeats
//! exactly.

use maxclique_testkit::TestGraph;

use super::call::Call;
use super::plan::heaviest_set;
use crate::graph::Weights;
use crate::testing::never_stop;
use crate::{Graph, Options, Problem, Weight};

/// A changed graph may take this many times the work of its parts, and this much more: about 10 ms.
const FACTOR: u64 = 10;
const CONSTANT: u64 = 10_000_000;

/// `edges` are the conflicts if it is for an independent set.
#[derive(Clone)]
struct Case {
    edges: Vec<(usize, usize)>,
    weights: Vec<Weight>,
    problem: Problem,
}

impl Case {
    fn of_conflicts(len: usize, conflict: impl FnMut(usize, usize) -> bool) -> Self {
        let edges = TestGraph::from_fn(len, conflict).edges().collect();
        Self { edges, weights: vec![1000; len], problem: Problem::IndependentSet }
    }

    fn weighted(self, seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        Self { weights: self.weights.iter().map(|_| random.u64(1..=2000)).collect(), ..self }
    }

    /// The same question, put the other way round.
    fn complement(&self) -> Self {
        let graph = Graph::from_edges(self.weights.len(), self.edges.iter().copied()).unwrap();
        let edges =
            TestGraph::from_fn(self.weights.len(), |u, v| !graph.has_edge(u, v)).edges().collect();
        let problem =
            if self.problem == Problem::Clique { Problem::IndependentSet } else { Problem::Clique };
        Self { edges, weights: self.weights.clone(), problem }
    }

    /// Both graphs, with no edge between them.
    fn beside(&self, other: &Self) -> Self {
        let len = self.weights.len();
        let moved = other.edges.iter().map(|&(u, v)| (len + u, len + v));
        let edges = self.edges.iter().copied().chain(moved).collect();
        Self { edges, weights: [&self.weights[..], &other.weights].concat(), problem: self.problem }
    }

    /// A light vertex hangs from every tenth.
    fn with_pendants(&self) -> Self {
        let mut case = self.clone();
        for vertex in (0..self.weights.len()).step_by(10) {
            case.edges.push((vertex, case.weights.len()));
            case.weights.push(self.weights[vertex].min(1000));
        }
        case
    }

    /// The optimum, and the work of proving it.
    fn solve(&self, most_work: u64) -> Option<(Weight, u64)> {
        let graph = Graph::from_edges(self.weights.len(), self.edges.iter().copied()).unwrap();
        let (options, stop) = (Options::new().threads(1).problem(self.problem), never_stop());
        let call = Call { most_work: Some(most_work), ..Call::new(&options, &stop).unwrap() };
        let result =
            heaviest_set(graph.adjacency(), Weights::Given(&self.weights), &call, None).unwrap();
        (result.value == result.bound && result.work <= most_work)
            .then_some((result.value, result.work))
    }
}

fn easy_graphs(seed: u64) -> Vec<(&'static str, Case)> {
    let random = &mut fastrand::Rng::with_seed(seed);
    let points: Vec<[f64; 2]> = (0..400).map(|_| [random.f64(), random.f64()]).collect();
    let distance =
        |u: usize, v: usize| (points[u][0] - points[v][0]).hypot(points[u][1] - points[v][1]);
    let bids: Vec<[u8; 3]> = (0..300).map(|_| [(); 3].map(|()| random.u8(..60))).collect();
    let mut uniform = |len, density| Case::of_conflicts(len, |_, _| random.f64() < density);
    let mut graphs = vec![
        ("dense conflicts", uniform(100, 0.7)),
        ("middling", uniform(120, 0.3)),
        ("few conflicts", uniform(100, 0.15).weighted(seed)),
        ("sparse", uniform(500, 0.006)),
        ("disks", Case::of_conflicts(400, |u, v| distance(u, v) < 0.09)),
        ("weighted disks", Case::of_conflicts(400, |u, v| distance(u, v) < 0.11).weighted(seed)),
        (
            "auction",
            Case::of_conflicts(300, |u, v| bids[u].iter().any(|item| bids[v].contains(item)))
                .weighted(seed),
        ),
        ("code", Case::of_conflicts(128, |u, v| (u ^ v).count_ones() < 3)),
    ];
    // Each of 22 variables has 11 values, and the first values of all go together.
    let constraints =
        |u: usize, v: usize| u / 11 == v / 11 || u % 11 + v % 11 > 0 && random.f64() < 0.14;
    graphs.push(("constraints", Case::of_conflicts(22 * 11, constraints)));
    graphs
}

/// A ring with chords, whose cliques are small.
fn large_sparse_graph(seed: u64) -> Case {
    let (len, mut random) = (20_000, fastrand::Rng::with_seed(seed));
    let edges = (0..5 * len).map(|index| (index % len, random.usize(..len))).collect();
    Case { edges, weights: vec![1000; len], problem: Problem::Clique }
}

#[test]
fn a_small_change_costs_a_small_factor() {
    let seed = std::env::var("PROPTEST_RNG_SEED").map_or(1, |seed| seed.parse().unwrap());
    let solved = |case: &Case| case.solve(u64::MAX).unwrap();
    let (graphs, others) = (easy_graphs(seed), easy_graphs(seed + 1000));
    let surroundings = large_sparse_graph(seed);
    let (of_surroundings, mut cliffs) = (solved(&surroundings), Vec::new());
    for (index, (name, graph)) in graphs.iter().enumerate() {
        let other = &others[(index + seed as usize) % others.len()].1;
        let ((value, work), (other_value, other_work)) = (solved(graph), solved(other));
        let (as_clique, len) = (graph.complement(), graph.weights.len());
        let mut check =
            |change: &str, case: Case, work_of_parts: u64, expected: Option<Weight>| match case
                .solve(FACTOR * work_of_parts + CONSTANT)
            {
                Some((found, _)) => {
                    assert!(expected.is_none_or(|value| value == found), "{change} of {name}")
                }
                None => cliffs.push(format!("{change} of {name}")),
            };
        check("complement", as_clique.clone(), work, Some(value));

        let (union, join) = (graph.beside(other), as_clique.beside(&other.complement()));
        let (both, sum, most) =
            (work + other_work, Some(value + other_value), Some(value.max(other_value)));
        check("complement of a union", union.complement(), both, sum);
        check("union", union, both, sum);
        check("complement of a join", join.complement(), both, most);
        check("join", join, both, most);
        let copies = (1..8).fold(graph.clone(), |copies, _| copies.beside(graph));
        check("eight copies", copies, 8 * work, Some(8 * value));

        let mut changed = graph.clone();
        changed.weights[len / 2 + 1] += 1;
        check("one weight", changed, work, None);
        check("pendant conflicts", graph.with_pendants(), work, None);
        check("pendant compatibilities", as_clique.with_pendants(), work, Some(value));

        let mut hidden = as_clique.beside(&surroundings);
        hidden.edges.extend((0..len).map(|vertex| (vertex, len + vertex)));
        check("hiding", hidden, work + of_surroundings.1, Some(value.max(of_surroundings.0)));
    }
    assert!(cliffs.is_empty(), "{cliffs:#?}");
}
