//! Reductions: rules that shrink a problem and keep one of its best solutions. They know nothing of
//! engines.
//!
//! [`reducer`] applies those for independent sets to a graph of lists. [`matrix_domination`] and
//! [`symmetry`] work on the candidates of one node of a search.

mod crown;
mod domination;
mod folding;
mod graph;
pub mod kernel;
pub mod matrix_domination;
mod neighbourhood_removal;
pub mod reducer;
pub mod symmetry;
#[cfg(test)]
mod tests;
