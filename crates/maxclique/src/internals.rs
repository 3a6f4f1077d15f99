//! The engine and scheduler seams, for the other crates of this project. Nothing here is stable.

use crate::bitset::Detected;
pub use crate::engine::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};
pub use crate::graph::graph_from_rows;
use crate::graph::{Scale, Weights};
pub use crate::optima::list as list_with;
pub use crate::problem::Setting;
pub use crate::problem::independent::reduction::{Component, Fold, Lifting, Reduction};
pub use crate::problem::journal::Journal;
pub use crate::problem::record::{Open, Record, Stage};
pub use crate::schedule::cluster::{Cluster, Link, Message, follow};
pub use crate::schedule::{
    Extras, Incumbent, Job, Report, Run, Scheduler, hand_over, scheduler, search_with, split_depth,
};
pub use crate::solve::solve_with;
pub use crate::watch::Watch;
use crate::{Error, Graph, Options, engine};

/// The engine that [`solve`](crate::solve) would use. `None` if `watch` stops first.
pub fn prepare<'a>(
    graph: &'a Graph,
    options: &Options,
    watch: &Watch,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
    engine::prepare(
        graph.adjacency(),
        Weights::Unit,
        options.algorithm,
        backend,
        engine::Sought::new(None),
        watch,
    )
}

/// The power of two that the graph's weights are multiplied by, in a [`Record`].
pub fn weight_exponent(graph: &Graph) -> i32 {
    match graph.scale() {
        Scale::Integer => 0,
        Scale::Real(exponent) => exponent,
    }
}

/// A graph from pairs that are in range and not loops, and how many differ as ordered pairs. It
/// reuses the list's memory.
pub fn graph_from_arcs(vertex_count: usize, arcs: Vec<[u32; 2]>) -> Result<(Graph, usize), Error> {
    crate::GraphBuilder::with_list(vertex_count, arcs)?.build_counting_arcs()
}
