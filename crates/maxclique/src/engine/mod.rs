//! Engines search subproblems. They know nothing of threads.

mod auto;
mod colour;
mod layer;
mod paper;
mod path;
mod subproblem;

use std::sync::atomic::AtomicU64;

pub use subproblem::{Fork, Outlook, Subproblem};

use crate::bitset::{Detected, with_backend};
use crate::graph::Adjacency;
use crate::watch::Watch;
use crate::{Algorithm, Error, Vertex, Weight};

/// One algorithm, prepared for one graph and shared by every worker.
pub trait Engine: Sync {
    /// The whole problem.
    fn root(&self) -> Subproblem;

    /// The subproblem below branch `index` of `fork`.
    fn child(&self, fork: &Fork, index: usize) -> Subproblem;

    /// The private state of one worker.
    fn searcher(&self) -> Box<dyn Searcher + '_>;

    /// How many nodes a searcher may run between polls, so that they take under a millisecond.
    fn poll_interval(&self) -> u64;
}

/// A depth-first search that pauses between nodes.
///
/// It keeps its own stack, so no depth of clique can overflow the thread's. Every limit, report and
/// transfer of work happens in a pause.
pub trait Searcher: Send {
    /// Drops any open work and takes on `subproblem`.
    fn start(&mut self, subproblem: &Subproblem);

    /// Runs up to `budget` nodes, looking for a clique that beats `floor`.
    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause;

    /// The nodes run so far, over all subproblems.
    fn nodes(&self) -> u64;

    /// After [`Pause::Found`], the clique.
    fn clique(&self) -> &[Vertex];

    /// After [`Pause::Found`], the branches taken from the root to the clique.
    #[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only studies ask"))]
    fn location(&self) -> Vec<u32>;

    /// How far from the root the nearest unstarted branches are, or will be once the subproblem's
    /// first node has run. `None` when there are none. It never falls during a subproblem.
    fn nearest_branches(&self) -> Option<u32>;

    /// Gives up the nearest unstarted branches, if they are known yet.
    fn split(&mut self) -> Option<Fork>;

    /// A summary of the open work.
    fn outlook(&self, floor: Weight) -> Outlook;
}

/// Why [`Searcher::advance`] returned.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Pause {
    BudgetSpent,
    /// It holds a clique worth offering. One from the tree beats the floor; others may not.
    Found,
    /// Nothing in the subproblem beats the floor, besides what was split off.
    Exhausted,
}

/// The cliques that an engine will be asked for.
#[derive(Debug, Clone, Copy)]
pub struct Sought {
    /// Only those better than this.
    pub floor: Weight,
    /// One this good ends the search.
    pub enough: Weight,
}

impl Sought {
    pub fn new(target: Option<Weight>) -> Self {
        Self { floor: target.unwrap_or(0).saturating_sub(1), enough: target.unwrap_or(Weight::MAX) }
    }
}

/// Builds the engine. `None` if `watch` stops first.
pub fn prepare<'a>(
    adjacency: &'a Adjacency,
    algorithm: Algorithm,
    backend: Detected,
    sought: Sought,
    watch: &Watch,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    match algorithm {
        Algorithm::Auto => with_backend!(backend, |backend| {
            let engine = auto::Auto::new(backend, adjacency, auto::Techniques::ALL, sought, watch)?;
            Ok(engine.map(|engine| Box::new(engine) as _))
        }),
        Algorithm::Paper => with_backend!(backend, |backend| {
            Ok(paper::Paper::new(backend, adjacency, watch)?.map(|engine| Box::new(engine) as _))
        }),
    }
}
