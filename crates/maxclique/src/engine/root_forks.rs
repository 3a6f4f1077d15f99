//! A searcher for a root whose branches are known in advance. Another searcher runs each of them.

use std::sync::atomic::{AtomicU64, Ordering};

use super::subproblem::{Fork, Subproblem, WorkSummary};
use super::traits::{Engine, Pause, Searcher};
use crate::{Vertex, Weight};

pub struct RootSearcher<'a> {
    engine: &'a dyn Engine,
    root: &'a [Fork],
    /// The root's unstarted branches: these forks, the first of them from `next` on.
    forks: &'a [Fork],
    next: usize,
    inner: Box<dyn Searcher + 'a>,
    empty: Subproblem,
}

impl<'a> RootSearcher<'a> {
    /// `engine` makes the children of `root`. While it holds the root, `inner` is started on
    /// nothing at `empty_location`.
    pub fn new(
        engine: &'a dyn Engine,
        root: &'a [Fork],
        inner: Box<dyn Searcher + 'a>,
        empty_location: Vec<u32>,
    ) -> Self {
        let empty = Subproblem { location: empty_location, ..Subproblem::NOTHING };
        Self { engine, root, forks: &[], next: 0, inner, empty }
    }

    fn unstarted(&self) -> impl Iterator<Item = (&Fork, usize)> {
        self.forks.iter().zip([self.next].into_iter().chain(std::iter::repeat(0)))
    }

    fn leave_fork(&mut self) {
        (self.forks, self.next) = (&self.forks[1..], 0);
    }
}

impl Searcher for RootSearcher<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        let is_root = subproblem.location.is_empty();
        (self.forks, self.next) = (if is_root { self.root } else { &[] }, 0);
        self.inner.start(if is_root { &self.empty } else { subproblem });
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let pause = self.inner.advance(floor, budget);
        let (Pause::Exhausted, [fork, ..]) = (pause, self.forks) else { return pause };
        let is_promising = fork.bounds[self.next] > floor.load(Ordering::Relaxed);
        if is_promising {
            self.inner.start(&self.engine.child(fork, self.next));
            self.next += 1;
        }
        if !is_promising || self.next == fork.bounds.len() {
            self.leave_fork();
        }
        Pause::BudgetSpent
    }

    fn nodes(&self) -> u64 {
        self.inner.nodes()
    }

    fn work(&self) -> u64 {
        self.inner.work()
    }

    /// It takes the unstarted branches to be smaller than those so far.
    fn guess_work_left(&self) -> Option<f64> {
        let own = self.inner.guess_work_left()?;
        let Some(fork) = self.forks.first() else { return Some(own) };
        let unstarted: usize = self.unstarted().map(|(fork, next)| fork.bounds.len() - next).sum();
        let per_branch = (self.work() as f64 + own) / f64::from(fork.number(self.next));
        Some(own + per_branch * unstarted as f64 / 4.0)
    }

    fn clique(&self) -> &[Vertex] {
        self.inner.clique()
    }

    fn location(&self) -> Vec<u32> {
        self.inner.location()
    }

    fn nearest_branches(&self) -> Option<u32> {
        if self.forks.is_empty() { self.inner.nearest_branches() } else { Some(1) }
    }

    fn split(&mut self) -> Option<Fork> {
        let Some(fork) = self.forks.first() else { return self.inner.split() };
        let rest = fork.rest(self.next);
        self.leave_fork();
        Some(rest)
    }

    fn open_work(&self) -> Vec<Fork> {
        self.unstarted().map(|(fork, next)| fork.rest(next)).chain(self.inner.open_work()).collect()
    }

    fn summary(&self, floor: Weight) -> WorkSummary {
        let summaries = self.unstarted().map(|(fork, next)| fork.summary(next, floor));
        summaries.fold(self.inner.summary(floor), WorkSummary::merge)
    }
}
