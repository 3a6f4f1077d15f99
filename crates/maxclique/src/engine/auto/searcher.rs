use std::sync::atomic::{AtomicU64, Ordering};

use super::Auto;
use super::expand::{Expander, Expansion};
use super::scout::{self, Scout};
use crate::bitset::Backend;
use crate::engine::path::Step;
use crate::engine::{Fork, Outlook, Pause, Searcher, Subproblem};
use crate::{Vertex, Weight};

/// Work is counted in units of about a nanosecond. This much passes between pauses.
pub const WORK_PER_POLL: u64 = 300_000;

/// A searcher that counts its work.
pub trait Paced: Searcher {
    fn work(&self) -> u64;

    /// Like `advance`, but it pauses once its work has reached `work_limit`.
    fn advance_until(&mut self, floor: &AtomicU64, budget: u64, work_limit: u64) -> Pause;
}

/// Who holds the clique last found.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Finder {
    Opening,
    Scout,
    Tree,
}

pub struct AutoSearcher<'a, B: Backend> {
    engine: &'a Auto<'a, B>,
    tree: Expander<'a, B>,
    scout: Scout<'a>,
    finder: Finder,
    /// Whether it holds the root and has yet to report the opening.
    owes_opening: bool,
    opening_nodes: u64,
    work_at_start: u64,
}

impl<'a, B: Backend> AutoSearcher<'a, B> {
    pub fn new(engine: &'a Auto<'a, B>) -> Self {
        Self {
            engine,
            tree: Expander::new(engine),
            scout: Scout::default(),
            finder: Finder::Tree,
            owes_opening: false,
            opening_nodes: 0,
            work_at_start: 0,
        }
    }

    pub fn expected_growth(&self) -> f64 {
        scout::expected_growth(&self.tree.path)
    }
}

impl<B: Backend> Paced for AutoSearcher<'_, B> {
    fn work(&self) -> u64 {
        self.tree.work() + self.scout.work()
    }

    fn advance_until(&mut self, floor: &AtomicU64, budget: u64, work_limit: u64) -> Pause {
        let engine = self.engine;
        if std::mem::take(&mut self.owes_opening) {
            self.opening_nodes += engine.first_nodes;
            if !engine.first_clique.is_empty() {
                self.finder = Finder::Opening;
                return Pause::Found;
            }
        }
        let node_limit = self.tree.nodes().saturating_add(budget);
        while self.tree.nodes() < node_limit && self.work() < work_limit {
            let floor = floor.load(Ordering::Relaxed);
            if engine.techniques.local_search {
                let (earlier, path) = (self.work_at_start, &self.tree.path);
                let since = self.tree.work() - earlier;
                if self.scout.take_turn(engine.backend, &engine.whole, path, earlier, since) {
                    self.finder = Finder::Scout;
                    return Pause::Found;
                }
                if self.scout.is_owed(earlier + since) {
                    continue;
                }
            }
            let index = self.tree.path.layer();
            let layer = self.tree.layers.get(index);
            match self.tree.path.step(index, layer, layer.width(), floor) {
                Step::Exhausted => return Pause::Exhausted,
                Step::Node if self.tree.expand(index, floor) == Expansion::Clique => {
                    self.finder = Finder::Tree;
                    return Pause::Found;
                }
                Step::Node | Step::OtherLayer => {}
            }
        }
        Pause::BudgetSpent
    }
}

impl<B: Backend> Searcher for AutoSearcher<'_, B> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.owes_opening = subproblem.location.is_empty();
        self.work_at_start = self.tree.work();
        self.tree.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        self.advance_until(floor, budget, self.work() + WORK_PER_POLL)
    }

    fn nodes(&self) -> u64 {
        self.opening_nodes + self.tree.nodes()
    }

    fn clique(&self) -> &[Vertex] {
        match self.finder {
            Finder::Opening => &self.engine.first_clique,
            Finder::Scout => self.scout.clique(),
            Finder::Tree => self.tree.path.chosen(),
        }
    }

    /// A clique that was not found in the tree has an empty location.
    fn location(&self) -> Vec<u32> {
        if self.finder == Finder::Tree { self.tree.path.location() } else { Vec::new() }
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
