//! Formats that are rows of fields, as spreadsheets and scripts write them.

pub mod adjacency_list;
mod cell;
pub mod columns;
mod dialect;
pub mod edge_list;
mod header;
pub mod lgl;
pub mod margins;
pub mod matrix;
mod pair_names;
mod rows;
mod sample;
pub mod sif;
mod vertices;
mod weight_list;

pub use dialect::split_quoted;
#[cfg(feature = "internals")]
pub use pair_names::ends_by_name;
pub use sample::Sample;
