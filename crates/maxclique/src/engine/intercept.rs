//! The one wrapper for whatever has to see each step of an engine's searchers.

use std::sync::atomic::AtomicU64;

use super::subproblem::{Fork, Subproblem, WorkSummary};
use super::traits::{Engine, Pause, Searcher};
use crate::{Vertex, Weight};

/// Stands in for [`Searcher::advance`].
pub trait Interceptor: Send {
    const MAX_POLL_INTERVAL: u64 = u64::MAX;

    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause;

    /// The cliques that it has listed.
    fn listed(&self) -> u64;
}

pub struct Intercepted<'a, F> {
    pub engine: &'a dyn Engine,
    /// It is called for each searcher.
    pub new_interceptor: F,
}

impl<'a, I: Interceptor + 'a, F: Fn() -> I + Send + Sync> Engine for Intercepted<'a, F> {
    fn root(&self) -> Subproblem {
        self.engine.root()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        self.engine.child(fork, index)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(InterceptedSearcher {
            inner: self.engine.searcher(),
            interceptor: (self.new_interceptor)(),
        })
    }

    fn poll_interval(&self) -> u64 {
        self.engine.poll_interval().min(I::MAX_POLL_INTERVAL)
    }

    fn first_clique(&self) -> &[Vertex] {
        self.engine.first_clique()
    }

    fn has_binary_tree(&self) -> bool {
        self.engine.has_binary_tree()
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.engine.value_of(clique)
    }
}

struct InterceptedSearcher<'a, I> {
    inner: Box<dyn Searcher + 'a>,
    interceptor: I,
}

impl<I: Interceptor> Searcher for InterceptedSearcher<'_, I> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.inner.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        self.interceptor.advance(self.inner.as_mut(), floor, budget)
    }

    fn nodes(&self) -> u64 {
        self.inner.nodes()
    }

    fn listed(&self) -> u64 {
        self.inner.listed() + self.interceptor.listed()
    }

    fn work(&self) -> u64 {
        self.inner.work()
    }

    fn guess_work_left(&self) -> Option<f64> {
        self.inner.guess_work_left()
    }

    fn clique(&self) -> &[Vertex] {
        self.inner.clique()
    }

    fn location(&self) -> Vec<u32> {
        self.inner.location()
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.inner.nearest_branches()
    }

    fn split(&mut self) -> Option<Fork> {
        self.inner.split()
    }

    fn open_work(&self) -> Vec<Fork> {
        self.inner.open_work()
    }

    fn summary(&self, floor: Weight) -> WorkSummary {
        self.inner.summary(floor)
    }
}
