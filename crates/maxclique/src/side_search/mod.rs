//! Two searches on snapshots of a tree's open work, which make a run useful if it is stopped. One
//! lowers the bound, and the other estimates the work of a proof.

mod estimate;
mod falling_bound;
#[cfg(all(test, not(loom)))]
mod tests;

pub use estimate::Estimator;
pub use falling_bound::{FallingBound, Refuter};

/// The work of making a subproblem and of starting it.
const START_WORK: u64 = 3000;
