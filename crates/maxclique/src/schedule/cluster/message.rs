//! What ranks say to each other. Both ends are the same release, so none of this is a stable
//! format.

use crate::bitset::BitMatrix;
use crate::bound::linear_programme::Cut;
use crate::engine::sparse::SharedCuts;
use crate::engine::{Fork, Goal, Input, Subproblem};
use crate::graph::{Adjacency, CompressedRows, Conflicts, Groups, Weights};
use crate::schedule::shared_search::Counts;
use crate::schedule::state::Report;
use crate::{Algorithm, Error, Vertex, Weight};

/// A thread is numbered within its rank.
#[derive(Debug)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub enum Message {
    // From rank 0.
    Start { assignment: Assignment, shows_cliques: bool },
    SchedulerNews(SchedulerNews),
    Job { thread: usize, subproblem: Subproblem },
    Stop,
    Dismissed,

    // To rank 0.
    Found(Vec<Vertex>),
    Listed(Vec<Vertex>),
    CheckIn { thread: usize, report: Report },
    Idle { thread: usize, counts: Counts },
    Left { thread: usize, work: Vec<Fork>, counts: Counts },
    Stopped,
}

/// What the threads of rank 0 read from shared memory.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct SchedulerNews {
    pub floor: Weight,
    pub wanted_distance: u32,
    pub snapshot_number: u32,
    /// How many of the rank's listed cliques have been shown, or a little fewer.
    pub shown: u64,
}

/// All that a rank needs to prepare an engine.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Assignment {
    edges: Edges,
    weights: Option<Vec<Weight>>,
    is_paper: bool,
    pub(super) goal: Goal,
}

#[derive(Debug, Clone)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
enum Edges {
    Lists(CompressedRows),
    Matrix { len: usize, words: Vec<u64> },
    Conflicts { graph: CompressedRows, cuts: Vec<Cut> },
    Groups { groups: Groups, cuts: Vec<Cut> },
}

impl Assignment {
    pub(crate) fn new(
        input: Input<'_>,
        weights: Weights<'_>,
        algorithm: Algorithm,
        goal: Goal,
    ) -> Self {
        let edges = match input {
            Input::Conflicts { graph: Conflicts::Groups(groups), cuts } => {
                Edges::Groups { groups: groups.clone(), cuts: cuts.rows() }
            }
            Input::Compatibility(Adjacency::Groups(_)) => {
                unreachable!("the engines for cliques are given edges")
            }
            Input::Conflicts { graph: Conflicts::Lists(graph, _), cuts } => {
                Edges::Conflicts { graph: graph.clone(), cuts: cuts.rows() }
            }
            Input::Compatibility(Adjacency::Sparse(rows)) => Edges::Lists(rows.clone()),
            Input::Compatibility(Adjacency::Dense { matrix, .. }) => {
                Edges::Matrix { len: matrix.len(), words: matrix.words().to_vec() }
            }
        };
        let weights = weights.given().map(Vec::from);
        Self { edges, weights, is_paper: algorithm == Algorithm::Paper, goal }
    }

    /// Calls `search` with the graph, its weights and the algorithm.
    pub(super) fn unpack(
        self,
        search: impl FnOnce(Input<'_>, Weights<'_>, Algorithm) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let weights = self.weights.as_deref().map_or(Weights::Unit, Weights::Given);
        let algorithm = if self.is_paper { Algorithm::Paper } else { Algorithm::Auto };
        let adjacency = match self.edges {
            Edges::Conflicts { graph, cuts } => {
                return search(
                    Input::Conflicts { graph: (&graph).into(), cuts: &SharedCuts::new(cuts) },
                    weights,
                    algorithm,
                );
            }
            Edges::Groups { groups, cuts } => {
                let (graph, cuts) = (Conflicts::Groups(&groups), &SharedCuts::new(cuts));
                return search(Input::Conflicts { graph, cuts }, weights, algorithm);
            }
            Edges::Lists(rows) => Adjacency::Sparse(rows),
            Edges::Matrix { len, words } => {
                let mut matrix = BitMatrix::zeroed(len)?;
                matrix.words_mut().copy_from_slice(&words);
                Adjacency::dense(matrix)
            }
        };
        search(Input::Compatibility(&adjacency), weights, algorithm)
    }
}
