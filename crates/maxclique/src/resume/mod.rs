//! All saved state. A run keeps it in a [`Journal`].

#![cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only `internals` saves runs"))]

mod engine;
mod journal;
mod record;
#[cfg(all(test, not(loom)))]
mod tests;

pub use engine::Resumed;
pub use journal::{Journal, Slot};
#[cfg(any(test, feature = "internals"))]
pub use record::SavedRun;
pub use record::{OpenWork, SavedComponent, SavedDivision, SavedSearch};
