//! Engines search subproblems. They know nothing of threads.

mod auto;
mod colour;
mod layer;
mod listing;
mod paper;
mod path;
mod resumed;
mod subproblem;

use std::sync::atomic::AtomicU64;

#[cfg(all(test, not(loom)))]
pub use auto::set_ups;
pub use listing::{Listing, Visitor};
pub use resumed::Resumed;
pub use subproblem::{Choice, Fork, Outlook, Subproblem};

use crate::bitset::{Detected, with_backend};
use crate::graph::{Adjacency, Weights};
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

    /// The best clique found while preparing. The root's searcher reports it, and a search that does
    /// not start at the root has to offer it, since the engine may have dropped what cannot beat it.
    fn first_clique(&self) -> &[Vertex] {
        &[]
    }

    /// The size or the weight of a clique.
    fn value_of(&self, clique: &[Vertex]) -> Weight {
        clique.len() as Weight
    }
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

    /// The cliques that it has listed so far, if it is listing.
    fn listed(&self) -> u64 {
        0
    }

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

    /// A copy of all its open work.
    fn open_work(&self) -> Vec<Fork>;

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
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Sought {
    /// Only those better than this.
    pub floor: Weight,
    /// One this good ends the search.
    pub enough: Weight,
    /// Whether each of them is wanted, once. None may be much better than the floor.
    pub is_listing: bool,
}

impl Sought {
    pub fn new(target: Option<Weight>) -> Self {
        Self {
            floor: target.unwrap_or(0).saturating_sub(1),
            enough: target.unwrap_or(Weight::MAX),
            is_listing: false,
        }
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn above(floor: Weight) -> Self {
        Self { floor, ..Self::new(None) }
    }
}

/// Builds the engine. `None` if `watch` stops first.
pub fn prepare<'a>(
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    algorithm: Algorithm,
    backend: Detected,
    sought: Sought,
    watch: &Watch,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    let techniques =
        if sought.is_listing { auto::Techniques::ALL.for_listing() } else { auto::Techniques::ALL };
    // Above a floor of nothing lie cliques that are not maximal, which only the weighted engine lists.
    let is_weighted =
        matches!(weights, Weights::Given(_)) || sought.is_listing && sought.floor == 0;
    with_backend!(backend, |backend| Ok(match algorithm {
        Algorithm::Paper if matches!(weights, Weights::Given(_)) =>
            return Err(Error::PaperHasNoWeights),
        _ if is_weighted =>
            boxed(auto::Weighted::new(backend, adjacency, weights, sought, techniques, watch)?),
        Algorithm::Auto => boxed(auto::Auto::new(backend, adjacency, techniques, sought, watch)?),
        Algorithm::Paper => boxed(paper::Paper::new(backend, adjacency, watch)?),
    }))
}

fn boxed<'a>(engine: Option<impl Engine + 'a>) -> Option<Box<dyn Engine + 'a>> {
    engine.map(|engine| Box::new(engine) as _)
}
