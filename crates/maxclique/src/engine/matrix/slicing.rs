//! Which nodes suit the bit-sliced sieve. None of it affects soundness.

use crate::bitset::{Backend, Lanes, vectorised};
use crate::graph::Submatrix;

/// The sieve lists only so many classes for each vertex, so it needs a node of this density.
const LEAST_DENSITY: f32 = 0.78;

/// Greedy colouring costs more with each class, so from this many on, a slightly lower density will do.
const MANY_CLASSES: u32 = 30;
const LEAST_DENSITY_WITH_MANY_CLASSES: f32 = 0.76;

/// With 64 lanes the greedy sieve is twice as fast, and stays the better up to a density this much higher.
const DENSITY_FOR_WIDE_LANES: f32 = 0.035;

/// With fewer conflicts for each vertex, domination and unit propagation prune more than the sieve.
const LEAST_CONFLICTS: f32 = 3.5;

/// It lists classes of up to four vertices, so the greedy ones must on average be no larger than this.
const LARGEST_MEAN_CLASS: f32 = 4.2;

/// Below a node whose colouring misses its bound by fewer classes, too few nodes lie to repay a list for this
/// many conflicts. Those nodes double with every few classes more.
const LEAST_MISSED_CLASSES: usize = 17;
const FEW_CONFLICTS: f32 = 1200.0;
const CLASSES_PER_DOUBLING: f32 = 3.0;

/// The fewest greedy colours with which a node suits the sieve, if any could. Its first `to_beat` colours have
/// left `left_over` of the candidates, which are about all the rows of `matrix`.
pub fn suitable_colours<B: Backend>(
    backend: B,
    matrix: &Submatrix,
    to_beat: u32,
    left_over: usize,
) -> Option<usize> {
    if left_over < LEAST_MISSED_CLASSES {
        return None;
    }
    let (rows, density) = (matrix.vertices.len() as f32, vectorised!(backend, matrix.density()));
    let least_density =
        if to_beat >= MANY_CLASSES { LEAST_DENSITY_WITH_MANY_CLASSES } else { LEAST_DENSITY };
    let has_wide_lanes = backend.lanes().is_some() && B::Lanes::COUNT >= 64;
    let least_density = least_density + if has_wide_lanes { DENSITY_FOR_WIDE_LANES } else { 0.0 };
    let doublings = ((1.0 - density) * rows * rows / 2.0 / FEW_CONFLICTS).log2().max(0.0);
    let missed = LEAST_MISSED_CLASSES + (CLASSES_PER_DOUBLING * doublings) as usize;
    let for_small_classes = (rows / LARGEST_MEAN_CLASS) as usize;
    (density >= least_density && (1.0 - density) * rows >= LEAST_CONFLICTS && left_over >= missed)
        .then_some(for_small_classes.max(to_beat as usize + missed))
}
