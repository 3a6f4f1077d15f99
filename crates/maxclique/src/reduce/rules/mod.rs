//! The rules for independent sets. Most look at one vertex, whose list has just been tidied, and return
//! whether they have changed the graph. Each is sound by itself, whatever the others have done.

pub mod critical_set;
pub mod domination;
pub mod folding;
pub mod neighbourhood_removal;
pub mod struction;
pub mod twins;
pub mod unconfined;
pub mod weight_transfer;
