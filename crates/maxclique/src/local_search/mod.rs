//! Heuristics that find good solutions. They prove nothing, and only raise the incumbent.

pub mod annealing;
pub mod greedy;
pub mod large_neighbourhood;
pub mod min_conflicts;
pub mod phased;
pub mod recombination;
pub mod repacking;
#[cfg(test)]
mod tests;

use crate::Vertex;
use crate::bitset::Backend;

/// A search for cliques of a matrix, which can be run a little at a time.
pub trait LocalSearch {
    /// Goes on for about `work` more.
    fn run(&mut self, backend: impl Backend, work: u64);

    /// The work done so far, in units of about a nanosecond.
    fn work(&self) -> u64;

    fn best(&self) -> &[Vertex];
}
