//! The graph that an engine is given.

use super::sparse::SharedCuts;
use crate::graph::{Adjacency, Conflicts};

#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// A graph whose cliques are sought.
    Compatibility(&'a Adjacency),
    /// A graph whose independent sets are sought, and cuts that hold for them.
    Conflicts { graph: Conflicts<'a>, cuts: &'a SharedCuts },
}
