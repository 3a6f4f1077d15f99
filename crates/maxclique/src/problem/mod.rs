//! Brings each problem down to searches for cliques.

pub mod clique;
mod context;
pub mod independent;
mod instance;
pub mod journal;
mod measure;
pub mod record;
#[cfg(all(test, not(loom)))]
mod resuming_tests;
pub mod search;
#[cfg(all(test, not(loom)))]
mod stopping_tests;

pub use context::{Context, Setting};
pub use instance::{Instance, Scope};
pub use measure::Measure;

use crate::{Vertex, Weight};

/// The heaviest set found.
#[derive(Debug, Default)]
pub struct Finding {
    pub members: Vec<Vertex>,
    pub value: Weight,
    /// No set is heavier.
    pub bound: Weight,
    pub nodes: u64,
    pub threads: usize,
    /// For a listing, how many sets it has had, and whether that is all.
    pub listed: u64,
    pub is_exhausted: bool,
}
