//! Formats that are rows of fields, as spreadsheets and scripts write them.

pub mod adjacency_list;
mod cell;
mod dialect;
pub mod edges;
mod findings;
pub mod groups;
pub mod lgl;
pub mod margins;
pub mod matrix;
mod neighbour_rows;
mod profile;
mod rows;
mod sample;
pub mod sif;
mod vertices;
mod weight_list;

pub use dialect::split_quoted;
pub use sample::Sample;
