//! Reductions: rules that shrink a problem and keep one of its best solutions. They know nothing of
//! engines.
//!
//! [`reducer`] applies the [`rules`] for independent sets to a graph of lists.
//! [`matrix_domination`] and [`symmetry`] work on the candidates of one node of a search.

mod blow_up;
pub mod division;
mod graph;
pub mod kernel;
pub mod lifting;
mod local_rules;
pub mod matrix_domination;
pub mod reducer;
pub mod rules;
pub mod symmetry;
#[cfg(test)]
mod tests;
mod worklist;

pub use local_rules::Rules;
