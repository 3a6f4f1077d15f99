//! Between the caller's graph and values, and the vertices and whole numbers of the search.

mod fixings;
mod instance;
mod measure;

pub use fixings::Fixings;
pub use instance::{Instance, Scope};
pub use measure::Measure;
