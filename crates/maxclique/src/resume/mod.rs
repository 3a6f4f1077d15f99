//! All saved state. The rest of the solver sees it through [`SavedState`].

#![cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only `internals` saves runs"))]

mod engine;
pub mod journal;
pub mod record;
#[cfg(all(test, not(loom)))]
mod tests;

pub use engine::Resumed;
pub use record::SavedSearch;

use std::sync::Arc;

use crate::Vertex;
use crate::reduce::kernel::Reduction;

/// Which of a run's searches is meant.
#[derive(Debug, Clone, Copy)]
pub enum Slot {
    /// That of a component, or as number 0 that of a graph that is not reduced.
    Search(usize),
    Count,
    /// The count of one component of the conflict graph, which is known by its first vertex.
    ComponentCount(Vertex),
}

/// The progress of earlier runs, and where this one keeps its own.
pub trait SavedState {
    /// `None` if no earlier run got far enough to choose, and `Some(None)` if it chose not to reduce.
    fn reduction(&self) -> Option<Option<Arc<Reduction>>>;

    fn set_reduction(&self, reduction: &Arc<Reduction>, searches: &[SavedSearch]);

    fn search(&self, slot: Slot) -> Option<SavedSearch>;

    fn set_search(&self, slot: Slot, search: SavedSearch);

    fn is_write_due(&self) -> bool;

    fn write(&self);
}
