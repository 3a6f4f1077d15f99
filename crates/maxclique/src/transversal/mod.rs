//! The search for a set with a vertex from every class of a partition, as a problem of
//! satisfiability.
//!
//! With equal weights such a set meets the partition's bound. If there is none, the bound falls.

mod clause_learning;
mod cores;
mod formula;
mod probsat;
#[cfg(test)]
mod tests;

pub use clause_learning::ClauseLearning;
pub use cores::CoreGuided;
pub use formula::Formula;
pub use probsat::ProbSat;
