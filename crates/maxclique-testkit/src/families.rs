use std::ops::RangeInclusive;

use proptest::prelude::{Strategy, any};
use rand::rngs::ChaCha8Rng;
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};

use crate::TestGraph;

/// A kind of structure that some pruning rule looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    /// One density throughout.
    Random,
    /// Random, with a clique hidden in it.
    Planted,
    /// Independent sets, densely joined.
    Partite,
    /// A few edges short of complete.
    NearComplete,
    /// A circulant graph or a Cayley graph of a cube, sometimes with a flaw.
    Symmetric,
    /// Small random graphs, almost fully joined.
    Blocks,
}

impl Family {
    /// Every family.
    pub const ALL: [Self; 6] = [
        Self::Random,
        Self::Planted,
        Self::Partite,
        Self::NearComplete,
        Self::Symmetric,
        Self::Blocks,
    ];

    /// A member with its vertices shuffled. The seed also picks the family's parameters.
    pub fn graph(self, vertex_count: usize, seed: u64) -> TestGraph {
        let random = &mut ChaCha8Rng::seed_from_u64(seed);
        let graph = self.in_natural_order(vertex_count, random);
        let mut order: Vec<usize> = (0..vertex_count).collect();
        order.shuffle(random);
        TestGraph::from_fn(vertex_count, |u, v| graph.has_edge(order[u], order[v]))
    }

    fn in_natural_order(self, count: usize, random: &mut ChaCha8Rng) -> TestGraph {
        let density: f64 = random.random_range(0.05..0.95);
        let part = random.random_range(2..=(count / 3).max(2));
        match self {
            Self::Random => TestGraph::from_fn(count, |_, _| random.random_bool(density)),
            Self::Planted => {
                TestGraph::from_fn(count, |_, v| v < part || random.random_bool(density))
            }
            Self::Partite => {
                let is_planted = random.random_bool(0.5);
                TestGraph::from_fn(count, |u, v| {
                    let is_in_clique = is_planted && u % part == 0 && v % part == 0;
                    u / part != v / part && (is_in_clique || random.random_bool(density.sqrt()))
                })
            }
            Self::NearComplete => {
                let missing = (6.0 * density / count as f64).min(1.0);
                TestGraph::from_fn(count, |_, _| !random.random_bool(missing))
            }
            Self::Symmetric => {
                let steps: Vec<bool> =
                    (0..2 * count).map(|_| random.random_bool(density)).collect();
                let (is_cube, is_flawed) = (random.random_bool(0.5), random.random_bool(0.3));
                TestGraph::from_fn(count, |u, v| {
                    let step = if is_cube { u ^ v } else { (v - u).min(count + u - v) };
                    steps[step] != (is_flawed && v == 1)
                })
            }
            Self::Blocks => {
                let joined = random.random_range(0.9..1.05_f64).min(1.0);
                TestGraph::from_fn(count, |u, v| {
                    random.random_bool(if u / part == v / part { density * 0.6 } else { joined })
                })
            }
        }
    }
}

/// Graphs of every family, with a number of vertices in `sizes`.
pub fn graphs(sizes: RangeInclusive<usize>) -> impl Strategy<Value = TestGraph> {
    (0..Family::ALL.len(), sizes, any::<u64>())
        .prop_map(|(family, size, seed)| Family::ALL[family].graph(size, seed))
}

/// A graph whose maximum cliques take one vertex of each of `count` triples. Its 70 other vertices conflict
/// with nearly all, so the cliques can only be counted one by one.
pub fn entangled_triples(count: usize) -> TestGraph {
    let len = 3 * count;
    TestGraph::from_fn(len + 70, |u, v| match (u.checked_sub(len), v.checked_sub(len)) {
        (None, None) => u / 3 != v / 3,
        (Some(u), Some(v)) => u / 2 == v / 2,
        _ => false,
    })
}
