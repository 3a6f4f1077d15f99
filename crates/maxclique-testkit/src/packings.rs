//! Set packings: vertices in groups, of which a set may have one vertex each.

use std::ops::RangeInclusive;

use proptest::prelude::*;
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::{ConflictGraph, TestGraph, conflict_graphs};

/// Some groups, and the conflicts that they stand for.
#[derive(Debug, Clone)]
pub struct Packing {
    /// A group may be empty, and may repeat a vertex or another group.
    pub groups: Vec<Vec<usize>>,
    /// The same as edges, with the weights.
    pub conflicts: ConflictGraph,
}

/// Few groups or many, small or large, with the weights of [`conflict_graphs`].
pub fn packings(sizes: RangeInclusive<usize>) -> impl Strategy<Value = Packing> {
    (conflict_graphs(sizes), any::<u64>()).prop_map(|(ConflictGraph { weights, .. }, seed)| {
        let (random, len) = (&mut ChaCha8Rng::seed_from_u64(seed), weights.len());
        let largest = random.random_range(2..=3 + len / 2);
        let count = random.random_range(0..=1 + 6 * len / largest);
        let mut group = |_| {
            let size = random.random_range(0..=largest).min(2 * len);
            (0..size).map(|_| random.random_range(0..len)).collect()
        };
        let groups: Vec<Vec<usize>> = (0..count).map(&mut group).collect();
        let shares_group =
            |u, v| groups.iter().any(|group| group.contains(&u) && group.contains(&v));
        let graph = TestGraph::from_fn(len, shares_group);
        Packing { groups, conflicts: ConflictGraph { graph, weights } }
    })
}
