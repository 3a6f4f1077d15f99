//! Formats that are rows of fields, as spreadsheets and scripts write them.

pub mod adjacency_list;
mod columns;
pub mod edge_list;
pub mod matrix;
mod rows;
mod sample;
mod vertices;
mod weight_list;

pub use rows::split_quoted;
pub use sample::Sample;
