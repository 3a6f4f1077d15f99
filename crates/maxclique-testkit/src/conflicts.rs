//! Conflict graphs with the local structure that reductions and cuts look for, and weights for them.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::{TestGraph, best_cliques, heaviest_clique};

/// A graph whose independent sets are sought. Its weights are positive, and their sum fits 63 bits.
#[derive(Debug, Clone)]
pub struct ConflictGraph {
    /// An edge is a conflict.
    pub graph: TestGraph,
    /// One for each vertex.
    pub weights: Vec<u64>,
}

impl ConflictGraph {
    /// The weight of a heaviest independent set, by brute force.
    pub fn optimum(&self) -> u64 {
        heaviest_clique(&self.complement(), &self.signed_weights()) as u64
    }

    /// Every such set.
    pub fn optima(&self) -> Vec<Vec<usize>> {
        best_cliques(&self.complement(), &self.signed_weights()).1
    }

    /// The weight of `set`, unless it repeats a vertex or is not independent.
    pub fn weight_of(&self, set: &[u32]) -> Option<u64> {
        let vertices: Vec<usize> = set.iter().map(|&vertex| vertex as usize).collect();
        let fits = |(index, &u): (usize, &usize)| {
            vertices[..index].iter().all(|&v| u != v && !self.graph.has_edge(u, v))
        };
        vertices
            .iter()
            .enumerate()
            .all(fits)
            .then(|| vertices.iter().map(|&vertex| self.weights[vertex]).sum())
    }

    fn complement(&self) -> TestGraph {
        TestGraph::from_fn(self.weights.len(), |u, v| !self.graph.has_edge(u, v))
    }

    fn signed_weights(&self) -> Vec<i64> {
        self.weights.iter().map(|&weight| weight as i64).collect()
    }
}

/// Graphs of every kind, with equal weights, ties, wide ranges and huge weights.
pub fn conflict_graphs(sizes: RangeInclusive<usize>) -> impl Strategy<Value = ConflictGraph> {
    (sizes, any::<u64>()).prop_map(|(len, seed)| {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let most = i64::MAX as u64 / len.max(1) as u64;
        let ranges = [
            1..=1,
            1..=1,
            1..=2,
            1..=5,
            1..=200,
            most / 16 - 3..=most / 16,
            1..=most,
            most - 2..=most,
        ];
        let range = &ranges[random.random_range(0..ranges.len())];
        ConflictGraph {
            weights: (0..len).map(|_| random.random_range(range.clone())).collect(),
            graph: any_kind(len, random),
        }
    })
}

fn any_kind(len: usize, random: &mut ChaCha8Rng) -> TestGraph {
    let density = (random.random_range(1.5..8.0) / len as f64).min(1.0);
    let base = TestGraph::random(len, density, random.random());
    let mut labels = |count: usize| -> Vec<usize> {
        (0..len).map(|_| random.random_range(0..count.max(1))).collect()
    };
    let (kind, class, x, y) =
        (labels(8).first().copied(), labels(len * 2 / 3), labels(1000), labels(1000));
    let third = len / 3;
    TestGraph::from_fn(len, |u, v| match kind {
        // Disks.
        Some(0) => {
            ((x[u].abs_diff(x[v]).pow(2) + y[u].abs_diff(y[v]).pow(2)) as f64) < density * 5e5
        }
        // Twins, some of them adjacent.
        Some(1) if class[u] == class[v] => class[u] % 3 == 0,
        Some(1) => base.has_edge(class[u], class[v]),
        // Nearly bipartite.
        Some(2) => base.has_edge(u, v) && (u % 2 != v % 2 || (x[u] + x[v]) % 16 == 0),
        // Pairs of items, which conflict if they share one.
        Some(3) => [x[u], y[u]]
            .iter()
            .any(|a| [x[v], y[v]].iter().any(|b| a % (third + 2) == b % (third + 2))),
        // Triangles with a few edges between them, as in a formula.
        Some(4) => u / 3 == v / 3 || base.has_edge(u, v) && (x[u] + x[v]) % 3 > 0,
        // Communities.
        Some(5) => (x[u] * y[v] + x[v] * y[u]) % 100 < if u % 3 == v % 3 { 45 } else { 1 },
        _ => base.has_edge(u, v),
    })
}
