//! Engines for tests: each technique by itself, with no local search to hide an unsound bound.

use super::{Auto, Techniques, Weighted};
use crate::bitset::{Detected, with_backend};
use crate::engine::{Engine, Sought};
use crate::graph::{Adjacency, Weights};
use crate::testing::endless_watch;

const NONE: Techniques = Techniques {
    local_search: false,
    propagation: false,
    sieve: false,
    domination: false,
    partition: false,
    tight: false,
    blocks: false,
    symmetry: false,
    is_listing: false,
    is_sparse: false,
    is_forced: true,
};

const TOGETHER: Techniques = Techniques { local_search: false, ..Techniques::ALL };

pub const SET_UPS: [Techniques; 12] = [
    NONE,
    Techniques { propagation: true, ..NONE },
    Techniques { sieve: true, ..NONE },
    Techniques { domination: true, ..NONE },
    Techniques { partition: true, ..NONE },
    Techniques { tight: true, ..NONE },
    Techniques { blocks: true, ..NONE },
    Techniques { symmetry: true, ..NONE },
    Techniques { is_forced: true, ..TOGETHER },
    Techniques { is_sparse: true, ..NONE },
    Techniques { is_sparse: true, ..TOGETHER },
    TOGETHER,
];

/// `seed` picks the back end.
pub fn set_up<'a>(
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    techniques: Techniques,
    sought: Sought,
    seed: u64,
) -> Box<dyn Engine + 'a> {
    let (back_ends, watch) = (Detected::all().collect::<Vec<_>>(), &endless_watch());
    let techniques = if sought.is_listing { techniques.for_listing() } else { techniques };
    with_backend!(back_ends[seed as usize % back_ends.len()], |backend| match weights {
        Weights::Unit =>
            Box::new(Auto::new(backend, adjacency, techniques, sought, watch).unwrap().unwrap()),
        Weights::Given(_) => Box::new(
            Weighted::new(backend, adjacency, weights, sought, techniques, watch).unwrap().unwrap()
        ),
    })
}
