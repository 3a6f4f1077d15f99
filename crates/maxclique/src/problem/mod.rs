//! Between the caller's graph and values, and the vertices and whole numbers of the search.

mod fixed_vertices;
mod instance;
mod measure;
mod start;

pub use fixed_vertices::FixedVertices;
pub use instance::{Instance, Scope};
pub use measure::Measure;
#[cfg(feature = "internals")]
pub use start::is_start_valid;
