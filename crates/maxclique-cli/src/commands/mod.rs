//! One module for each subcommand.

pub mod generate;
pub mod solve;
pub mod study;
pub mod verify;
