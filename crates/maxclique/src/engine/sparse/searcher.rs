//! One worker's search, as a scheduler sees it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use super::search::Search;
use super::settings::Settings;
use super::shared_cuts::SharedCuts;
use crate::bound::linear_programme::LinearProgramme;
use crate::engine::subproblem::{Fork, Subproblem, WorkSummary};
use crate::engine::traits::{Pause, Searcher};
use crate::graph::Conflicts;
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// This much work passes between pauses.
const WORK_PER_POLL: u64 = 300_000;

pub struct SparseSearcher<'a> {
    search: Search<'a>,
    cuts: &'a SharedCuts,
    stop: &'a StopCondition,
    /// The shared programme that its own is a copy of, or has grown from.
    last_exchange: Weak<LinearProgramme>,
    /// The subproblem, without its vertices.
    origin: Subproblem,
}

impl<'a> SparseSearcher<'a> {
    pub fn new(
        graph: Conflicts<'a>,
        weights: &'a [Weight],
        cuts: &'a SharedCuts,
        settings: Settings<'a>,
    ) -> Self {
        let mut search = Search::new(graph, weights, settings);
        search.top.shared = Some(cuts);
        search.top.close_node();
        let (stop, origin) = (settings.stop, Subproblem::NOTHING);
        Self { search, cuts, stop, last_exchange: Weak::new(), origin }
    }

    fn publish_cuts(&self) -> Option<Arc<LinearProgramme>> {
        self.search.top.programme.as_ref().map(|programme| self.cuts.publish(programme))
    }
}

impl Searcher for SparseSearcher<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        let Subproblem { chosen, candidates, bound, floor, location } = subproblem;
        self.origin =
            Subproblem { floor: *floor, location: location.clone(), ..Subproblem::NOTHING };
        if let Some(latest) = self.cuts.latest()
            && Arc::as_ptr(&latest) != self.last_exchange.as_ptr()
        {
            self.search.top.adopt(&latest);
            self.last_exchange = Arc::downgrade(&latest);
        }
        self.search.start(chosen, candidates, *bound);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let (last_node, last_work) =
            (self.nodes().saturating_add(budget), self.work() + WORK_PER_POLL);
        loop {
            let pause = self.search.step(floor.load(Relaxed).max(self.origin.floor) + 1);
            let is_spent = self.nodes() >= last_node || self.work() >= last_work;
            if pause != Pause::BudgetSpent || is_spent || self.stop.has_stopped() {
                return pause;
            }
        }
    }

    fn nodes(&self) -> u64 {
        self.search.nodes()
    }

    fn work(&self) -> u64 {
        self.search.work()
    }

    fn guess_work_left(&self) -> Option<f64> {
        self.search.guess_work_left()
    }

    fn clique(&self) -> &[Vertex] {
        &self.search.found
    }

    fn location(&self) -> Vec<u32> {
        self.search.location(&self.origin, usize::MAX)
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.search.nearest_branches(&self.origin)
    }

    fn split(&mut self) -> Option<Fork> {
        let fork = self.search.split(&self.origin)?;
        self.last_exchange = self.publish_cuts().as_ref().map_or_else(Weak::new, Arc::downgrade);
        Some(fork)
    }

    fn open_work(&self) -> Vec<Fork> {
        self.publish_cuts();
        self.search.open_work(&self.origin)
    }

    fn summary(&self, _: Weight) -> WorkSummary {
        self.search.summary(&self.origin)
    }
}
