use std::fmt;

use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

/// A plain adjacency matrix.
#[derive(Clone, PartialEq, Eq)]
pub struct TestGraph {
    rows: Vec<Vec<bool>>,
}

impl TestGraph {
    /// Asks `is_edge(u, v)` once for each pair `u < v`.
    pub fn from_fn(vertex_count: usize, mut is_edge: impl FnMut(usize, usize) -> bool) -> Self {
        let mut rows = vec![vec![false; vertex_count]; vertex_count];
        for (u, v) in pairs(vertex_count) {
            rows[u][v] = is_edge(u, v);
            rows[v][u] = rows[u][v];
        }
        Self { rows }
    }

    /// Each pair is an edge with probability `density`.
    pub fn random(vertex_count: usize, density: f64, seed: u64) -> Self {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        Self::from_fn(vertex_count, |_, _| random.random_bool(density))
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.rows.len()
    }

    /// Whether `u` and `v` are adjacent.
    pub fn has_edge(&self, u: usize, v: usize) -> bool {
        self.rows[u][v]
    }

    /// Every edge once, as `(u, v)` with `u < v`, in increasing order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        pairs(self.vertex_count()).filter(|&(u, v)| self.rows[u][v])
    }

    /// Whether every two of `vertices` are adjacent, and so distinct.
    pub fn is_clique(&self, vertices: &[usize]) -> bool {
        pairs(vertices.len()).all(|(i, j)| self.rows[vertices[i]][vertices[j]])
    }

    /// Those of `vertices` that are adjacent to `vertex`.
    pub fn neighbours_among(&self, vertex: usize, vertices: &[usize]) -> Vec<usize> {
        vertices.iter().copied().filter(|&other| self.rows[vertex][other]).collect()
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |u| (u + 1..count).map(move |v| (u, v)))
}

impl fmt::Debug for TestGraph {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let edges: Vec<_> = self.edges().collect();
        let shown = &edges[..edges.len().min(200)];
        write!(formatter, "{} vertices, {} edges: {shown:?}", self.vertex_count(), edges.len())
    }
}
