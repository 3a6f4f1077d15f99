//! What the engine's workers share.

use super::core_root::CoreRoot;
use super::techniques::Techniques;
use crate::Vertex;
use crate::bound::partition::Partition;
use crate::engine::subproblem::Subproblem;
use crate::graph::{Adjacency, Renumbering, Submatrix, Weights};

/// More vertices than this are only coloured, since the search cannot pause inside a technique.
pub const MAX_EXAMINED: usize = 4096;

pub struct MatrixEngine<'a, B> {
    pub(super) backend: B,
    pub(super) adjacency: &'a Adjacency,
    pub(super) weights: Weights<'a>,
    pub(super) is_weighted: bool,
    pub(super) techniques: Techniques,
    pub(super) density: f32,
    pub(super) whole: Submatrix,
    /// Each vertex's row in `whole`, or its position in the core.
    pub(super) rows: Renumbering,
    pub(super) core_root: Option<CoreRoot>,
    pub(super) root: Subproblem,
    /// When there is one, `whole` has the rows of each class together.
    pub(super) partition: Option<Partition>,
    /// Whether the root first looks for a clique that meets every class of the partition.
    pub(super) aims_at_bound: bool,
    /// The best clique of presolve, the nodes that it searched, and its work.
    pub(super) first_clique: Vec<Vertex>,
    pub(super) first_nodes: u64,
    pub(super) first_work: u64,
}
