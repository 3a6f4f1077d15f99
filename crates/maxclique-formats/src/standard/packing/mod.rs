//! Files that state a set packing problem, whose conflicts are groups.

pub mod cats;
pub mod set_packing;
