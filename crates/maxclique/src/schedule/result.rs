use crate::{Vertex, Weight};

/// The heaviest set found.
#[derive(Debug, Default)]
pub struct SearchResult {
    pub members: Vec<Vertex>,
    pub value: Weight,
    /// No set is heavier.
    pub bound: Weight,
    pub nodes: u64,
    /// That of a portfolio, as its account has it.
    #[cfg_attr(not(test), allow(dead_code, reason = "only tests ask"))]
    pub work: u64,
    pub threads: usize,
    /// If it was stopped, a guess at what the clock would have shown at its end.
    pub estimated_seconds: Option<f64>,
    /// Whether the linear programme has done better than colouring, on the graph as a whole.
    #[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only the prover asks"))]
    pub suits_programme: bool,
    /// For a listing, how many sets it has had, and whether that is all.
    pub listed: u64,
    pub is_exhausted: bool,
}
