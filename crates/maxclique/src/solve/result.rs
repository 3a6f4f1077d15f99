use crate::{Vertex, Weight};

/// The heaviest set found.
#[derive(Debug, Default)]
pub struct SearchResult {
    pub members: Vec<Vertex>,
    pub value: Weight,
    /// No set is heavier.
    pub bound: Weight,
    pub nodes: u64,
    pub threads: usize,
    /// If it was stopped, a guess at what the clock would have shown at its end.
    pub estimated_seconds: Option<f64>,
    /// For a listing, how many sets it has had, and whether that is all.
    pub listed: u64,
    pub is_exhausted: bool,
}
