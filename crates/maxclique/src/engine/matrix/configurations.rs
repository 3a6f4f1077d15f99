//! Engines for tests: each technique by itself, with no local search to hide an unsound bound.

use super::prepared::MatrixEngine;
use super::techniques::Techniques;
use crate::bitset::{Detected, with_backend};
use crate::engine::goal::Goal;
use crate::engine::traits::Engine;
use crate::graph::{Adjacency, Weights};
use crate::testing::never_stop;

const NONE: Techniques = Techniques {
    local_search: false,
    propagation: false,
    sieve: false,
    class_lists: false,
    domination: false,
    partition: false,
    arc_consistency: false,
    blocks: false,
    symmetry: false,
    is_listing: false,
    is_sparse: false,
    is_forced: true,
};

const TOGETHER: Techniques = Techniques { local_search: false, ..Techniques::ALL };

pub const CONFIGURATIONS: [Techniques; 14] = [
    NONE,
    Techniques { propagation: true, ..NONE },
    Techniques { sieve: true, ..NONE },
    Techniques { class_lists: true, ..NONE },
    Techniques { domination: true, ..NONE },
    Techniques { partition: true, ..NONE },
    Techniques { arc_consistency: true, ..NONE },
    Techniques { blocks: true, ..NONE },
    Techniques { symmetry: true, ..NONE },
    Techniques { is_forced: true, ..TOGETHER },
    Techniques { is_forced: true, class_lists: false, ..TOGETHER },
    Techniques { is_sparse: true, ..NONE },
    Techniques { is_sparse: true, ..TOGETHER },
    TOGETHER,
];

/// `seed` picks the back end.
pub fn configured<'a>(
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    techniques: Techniques,
    goal: Goal,
    seed: u64,
) -> Box<dyn Engine + 'a> {
    let (back_ends, stop) = (Detected::all().collect::<Vec<_>>(), &never_stop());
    with_backend!(back_ends[seed as usize % back_ends.len()], |backend| {
        Box::new(
            MatrixEngine::new(backend, adjacency, weights, goal, techniques, stop)
                .unwrap()
                .unwrap(),
        )
    })
}
