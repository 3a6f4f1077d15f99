//! Heuristics that find good solutions. They prove nothing, and only raise the incumbent.

pub mod common_neighbours;
pub mod elite;
pub mod exchanges;
pub mod greedy;
pub mod iterated;
pub mod large_neighbourhood;
pub mod min_conflicts;
pub mod phased;
pub mod recombination;
pub mod repacking;
pub mod tabu;
#[cfg(test)]
mod tests;

use crate::Vertex;
use crate::bitset::Backend;
use exchanges::Exchanges;

/// A search for cliques of a matrix, which can be run a little at a time.
pub trait MatrixSearch {
    /// Goes on for about `work` more.
    fn run(&mut self, backend: impl Backend, work: u64);

    /// The work done so far, in units of about a nanosecond.
    fn work(&self) -> u64;

    fn best(&self) -> &[Vertex];
}

/// The moves of a search for independent sets of lists or groups. It is used in runs of a known
/// length.
pub trait ListSearch {
    /// Starts a run from `set`, which has `size` members.
    fn start(&mut self, set: &mut Exchanges<'_>, size: usize);

    /// Adds to the set's work. The run has `part_left` of its length to go.
    fn step(&mut self, set: &mut Exchanges<'_>, part_left: f64);
}
