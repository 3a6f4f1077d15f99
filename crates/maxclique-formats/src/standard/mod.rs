//! The formats that have a specification. Tables, which have none, are in [`table`](crate::table).

pub mod dimacs;
pub mod dot;
mod dot_tokens;
pub mod gexf;
pub mod gml;
pub mod graph6;
#[cfg(feature = "internals")]
pub mod graph6_stream;
pub mod graphml;
pub mod json;
pub mod lad;
pub mod matrix_market;
pub mod metis;
mod nodes;
pub mod packing;
pub mod pajek;
pub mod tgf;
mod xml;
