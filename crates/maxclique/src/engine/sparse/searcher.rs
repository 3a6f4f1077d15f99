//! One worker: its search and its heuristics take turns.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::heuristics::Heuristics;
use super::prepared::SparseEngine;
use super::search::Search;
use crate::engine::subproblem::{Fork, Subproblem, WorkSummary};
use crate::engine::traits::{Pause, Searcher};
use crate::{Vertex, Weight};

/// The search gets this much before the heuristics start, since its first bound may settle the graph. On
/// a large graph it is the other way round.
const FIRST_WORK_PER_ARC: f64 = 30.0;

/// This much work passes between pauses.
const WORK_PER_POLL: u64 = 300_000;

/// The limits of the heuristics' work for each unit of the search's. The root still lowers the bound.
const LEAST_SHARE: f64 = 0.1;
const MOST_SHARE: f64 = 8.0;
const MOST_SHARE_AT_ROOT: f64 = 2.0;

/// In typical vertices.
const GAP_FOR_EQUAL_SHARES: f64 = 8.0;

pub struct SparseSearcher<'a> {
    engine: &'a SparseEngine<'a>,
    search: Search<'a>,
    heuristics: Heuristics<'a>,
    /// The subproblem, without its vertices.
    origin: Subproblem,
    /// Whether the subproblem is the whole graph, and no branch of it has been given away.
    has_everything: bool,
    /// The work that the heuristics are owed.
    credit: f64,
    found: Vec<Vertex>,
}

impl<'a> SparseSearcher<'a> {
    pub fn new(engine: &'a SparseEngine<'a>) -> Self {
        let mut search = Search::new(engine.graph, &engine.weights, engine.settings);
        search.top.close_node();
        let first_work = FIRST_WORK_PER_ARC * engine.graph.entry_count() as f64;
        Self {
            engine,
            search,
            heuristics: Heuristics::new(engine),
            origin: Subproblem::NOTHING,
            has_everything: false,
            credit: if engine.is_large() { first_work } else { -first_work },
            found: Vec::new(),
        }
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.search.work() + self.heuristics.work()
    }

    /// Whether it has yet to branch.
    pub fn is_at_root(&self) -> bool {
        self.search.top.frames.is_empty() && self.search.nested.is_empty()
    }

    /// The work of the heuristics for each unit of the search's. It grows with the gap, since a wide one
    /// is not going to be closed.
    fn heuristic_share(&self) -> f64 {
        let engine = self.engine;
        if self.heuristics.aims_at_partition() {
            return MOST_SHARE;
        }
        let gap = engine.ceiling().saturating_sub(engine.best_weight());
        let is_bound_of_use =
            self.is_at_root() && (!engine.is_large() || gap < engine.best_weight() / 2);
        let most = if is_bound_of_use { MOST_SHARE_AT_ROOT } else { MOST_SHARE };
        (gap as f64 / engine.typical_weight() / GAP_FOR_EQUAL_SHARES).clamp(LEAST_SHARE, most)
    }

    fn take_heuristic_turn(&mut self) {
        let before = self.heuristics.work();
        self.heuristics.take_turn();
        self.credit -= (self.heuristics.work() - before + 1) as f64;
    }

    fn step_search(&mut self, needed: Weight) -> Pause {
        let before = self.search.work();
        let pause = self.search.step(needed);
        if pause == Pause::Found {
            self.engine.offer(std::mem::take(&mut self.search.found));
        }
        if self.has_everything {
            // Whatever the search has pruned is below what it needed.
            let pruned = needed.max(self.engine.best_weight() + 1) - 1;
            self.engine.tighten_ceiling(self.search.open_bound().unwrap_or(0).max(pruned));
        }
        if self.engine.settings.uses_heuristics {
            self.credit += self.heuristic_share() * (self.search.work() - before) as f64;
        }
        pause
    }

    /// Takes the engine's best set if it beats `floor`.
    fn fetch_better(&mut self, floor: Weight) -> bool {
        (self.engine.best_weight() > floor).then(|| self.found = self.engine.best()).is_some()
    }
}

impl Searcher for SparseSearcher<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        let Subproblem { chosen, candidates, bound, floor, location } = subproblem;
        self.origin =
            Subproblem { floor: *floor, location: location.clone(), ..Subproblem::NOTHING };
        self.has_everything = location.is_empty() && candidates.len() == self.engine.graph.len();
        if self.search.top.programme.is_none() {
            self.search.top.programme = self.engine.first_programme.get().cloned();
        }
        self.search.start(chosen, candidates, *bound);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let (last_node, last_work) =
            (self.nodes().saturating_add(budget), self.work() + WORK_PER_POLL);
        loop {
            let floor = floor.load(Relaxed);
            let needed = floor.max(self.origin.floor) + 1;
            if self.fetch_better(floor) {
                return Pause::Found;
            }
            if self.engine.ceiling() < needed {
                self.search.start(&[], &[], 0);
                self.search.top.close_node();
                return Pause::Exhausted;
            }
            if self.nodes() >= last_node || self.work() >= last_work {
                return Pause::BudgetSpent;
            }
            if self.credit > 0.0 {
                self.credit -= self.engine.help.swap(0, Relaxed) as f64;
            }
            if self.credit > 0.0 {
                self.take_heuristic_turn();
            } else if self.step_search(needed) == Pause::Exhausted {
                return Pause::Exhausted;
            } else if self.engine.best_weight() <= floor && self.engine.settings.stop.has_stopped()
            {
                return Pause::BudgetSpent;
            }
        }
    }

    fn help(&mut self, floor: &AtomicU64) -> bool {
        let before = self.heuristics.work();
        self.heuristics.take_turn();
        self.engine.help.fetch_add(self.heuristics.work() - before, Relaxed);
        self.fetch_better(floor.load(Relaxed))
    }

    fn nodes(&self) -> u64 {
        self.search.nodes()
    }

    fn clique(&self) -> &[Vertex] {
        &self.found
    }

    fn location(&self) -> Vec<u32> {
        self.search.location(&self.origin, usize::MAX)
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.search.nearest_branches(&self.origin)
    }

    fn split(&mut self) -> Option<Fork> {
        let fork = self.search.split(&self.origin)?;
        self.has_everything = false;
        if let Some(programme) = &self.search.top.programme {
            self.engine.first_programme.get_or_init(|| programme.clone());
        }
        Some(fork)
    }

    fn open_work(&self) -> Vec<Fork> {
        let mut forks = self.search.open_work(&self.origin);
        forks
            .iter_mut()
            .for_each(|fork| fork.parent.bound = fork.parent.bound.min(self.engine.ceiling()));
        forks
    }

    fn summary(&self, _: Weight) -> WorkSummary {
        let summary = self.search.summary(&self.origin);
        WorkSummary { bound: summary.bound.min(self.engine.ceiling()), ..summary }
    }
}
