use std::sync::atomic::{AtomicU64, Ordering};

use super::Weighted;
use super::expand::Expander;
use super::pushing::PushingSearch;
use crate::bitset::Backend;
use crate::engine::auto::scout;
use crate::engine::auto::searcher::{Paced, WORK_PER_POLL};
use crate::engine::{Fork, Outlook, Pause, Searcher, Subproblem};
use crate::{Vertex, Weight};

/// Local search gets one part of the work in this many.
const LOCAL_SEARCH_SHARE: u64 = 24;

pub struct WeightedSearcher<'a, B> {
    engine: &'a Weighted<'a, B>,
    tree: Expander<'a, B>,
    pushing: Option<PushingSearch<'a>>,
    /// A clique that was found outside the tree, if that was the last.
    found: Option<Vec<Vertex>>,
    owes_opening: bool,
}

impl<'a, B: Backend> WeightedSearcher<'a, B> {
    pub fn new(engine: &'a Weighted<'a, B>) -> Self {
        Self {
            engine,
            tree: Expander::new(engine),
            pushing: None,
            found: None,
            owes_opening: false,
        }
    }

    /// Gives local search its share, and returns its clique if that beats `floor`.
    fn scout(&mut self, floor: Weight) -> Option<Vec<Vertex>> {
        let (engine, spent) = (self.engine, self.pushing.as_ref().map_or(0, |search| search.work));
        let owed = (self.work() / LOCAL_SEARCH_SHARE).saturating_sub(spent);
        if !engine.techniques.local_search || owed < WORK_PER_POLL / 4 {
            return None;
        }
        let new_search = || PushingSearch::new(&engine.whole, scout::seed(&self.tree.path));
        let search = self.pushing.get_or_insert_with(new_search);
        search.run(engine.backend, owed);
        (search.best_weight > floor).then(|| search.best.clone())
    }
}

impl<B: Backend> Paced for WeightedSearcher<'_, B> {
    fn work(&self) -> u64 {
        self.tree.work()
    }

    fn advance_until(&mut self, floor: &AtomicU64, budget: u64, work_limit: u64) -> Pause {
        self.found =
            if std::mem::take(&mut self.owes_opening) && !self.engine.first_clique.is_empty() {
                Some(self.engine.first_clique.clone())
            } else {
                self.scout(floor.load(Ordering::Relaxed))
            };
        if self.found.is_some() {
            return Pause::Found;
        }
        self.tree.search(floor, self.tree.nodes.saturating_add(budget), work_limit)
    }
}

impl<B: Backend> Searcher for WeightedSearcher<'_, B> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.owes_opening = subproblem.location.is_empty();
        self.tree.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        self.advance_until(floor, budget, self.work() + WORK_PER_POLL)
    }

    fn nodes(&self) -> u64 {
        self.tree.nodes
    }

    fn clique(&self) -> &[Vertex] {
        self.found.as_deref().unwrap_or(self.tree.path.chosen())
    }

    fn location(&self) -> Vec<u32> {
        if self.found.is_some() { Vec::new() } else { self.tree.path.location() }
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.tree.path.nearest_branches()
    }

    fn split(&mut self) -> Option<Fork> {
        self.tree.path.split(&self.tree.layers)
    }

    fn open_work(&self) -> Vec<Fork> {
        self.tree.path.open_work(&self.tree.layers)
    }

    fn outlook(&self, floor: Weight) -> Outlook {
        self.tree.path.outlook(floor)
    }
}
