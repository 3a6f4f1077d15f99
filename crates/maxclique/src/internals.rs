//! The engine and scheduler seams, for the other crates of this project. Nothing here is stable.

use crate::bitset::Detected;
pub use crate::engine::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};
pub use crate::schedule::{
    Incumbent, Job, Outcome, Run, Scheduler, hand_over, scheduler, search, split_depth,
};
pub use crate::watch::Watch;
use crate::{Error, Graph, Options, engine};

/// The engine that [`solve`](crate::solve) would use. `None` if `watch` stops first.
pub fn prepare<'a>(
    graph: &'a Graph,
    options: &Options,
    watch: &Watch,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
    engine::prepare(graph.adjacency(), options.algorithm, backend, engine::Sought::new(None), watch)
}

/// A graph from pairs that are in range and not loops, and how many differ as ordered pairs. It
/// reuses the list's memory.
pub fn graph_from_arcs(vertex_count: usize, arcs: Vec<[u32; 2]>) -> Result<(Graph, usize), Error> {
    crate::GraphBuilder::with_list(vertex_count, arcs)?.build_counting_arcs()
}
