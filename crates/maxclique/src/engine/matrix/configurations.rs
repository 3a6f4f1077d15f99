//! Engines for tests: each technique by itself, with no local search to hide an unsound bound.

use super::prepared::MatrixEngine;
use super::techniques::Usage::{Always, Never};
use super::techniques::{Techniques, Thresholds};
use crate::bitset::{Detected, with_backend};
use crate::engine::goal::Goal;
use crate::engine::traits::Engine;
use crate::graph::{Adjacency, Weights};
use crate::testing::never_stop;

/// These leave every technique some work, even in a tiny graph.
const LOW: Thresholds =
    Thresholds { trial_work: 0, branches_to_examine: 2, first_sifted_size: 2.5, core_rows: 8 };

const NONE: Techniques = Techniques {
    local_search: false,
    sieve: false,
    arc_consistency: false,
    propagation: Never,
    class_lists: Never,
    domination: Never,
    partition: Never,
    symmetry: Never,
    core: Never,
    is_listing: false,
    thresholds: LOW,
};

const EVERYWHERE: Techniques = Techniques {
    sieve: true,
    arc_consistency: true,
    propagation: Always,
    class_lists: Always,
    domination: Always,
    partition: Always,
    symmetry: Always,
    ..NONE
};

const AS_RELEASED: Techniques = Techniques { local_search: false, ..Techniques::ALL };

pub const CONFIGURATIONS: [Techniques; 13] = [
    NONE,
    Techniques { propagation: Always, ..NONE },
    Techniques { sieve: true, ..NONE },
    Techniques { class_lists: Always, ..NONE },
    Techniques { domination: Always, ..NONE },
    Techniques { partition: Always, ..NONE },
    Techniques { arc_consistency: true, ..NONE },
    Techniques { symmetry: Always, ..NONE },
    EVERYWHERE,
    Techniques { class_lists: Never, ..EVERYWHERE },
    Techniques { core: Always, ..NONE },
    Techniques {
        core: Always,
        thresholds: Thresholds { core_rows: 8, ..AS_RELEASED.thresholds },
        ..AS_RELEASED
    },
    AS_RELEASED,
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
