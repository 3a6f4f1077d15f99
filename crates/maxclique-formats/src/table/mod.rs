//! Formats that are rows of fields, as spreadsheets and scripts write them.

pub mod adjacency_list;
mod columns;
pub mod edge_list;
pub mod matrix;
mod rows;
mod sample;
mod vertices;

pub use rows::{Rows, split_quoted};
pub use sample::Sample;
