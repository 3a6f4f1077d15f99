//! A file for each kind of inequality, which finds those that a solution violates.

mod cliques;
pub mod gomory;
mod odd_cycles;
pub mod separation;
pub mod subset_rows;
pub mod zero_half;
