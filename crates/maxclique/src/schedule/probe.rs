//! An engine wrapper for tests: it polls at every node, and calls a hook before each step.

use std::sync::atomic::AtomicU64;

use crate::engine::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};
use crate::{Vertex, Weight};

pub struct Probe<'a> {
    pub engine: &'a dyn Engine,
    pub hook: &'a (dyn Fn() + Sync),
}

impl Engine for Probe<'_> {
    fn root(&self) -> Subproblem {
        self.engine.root()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        self.engine.child(fork, index)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(ProbeSearcher { inner: self.engine.searcher(), hook: self.hook })
    }

    fn poll_interval(&self) -> u64 {
        1
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.engine.value_of(clique)
    }
}

struct ProbeSearcher<'a> {
    inner: Box<dyn Searcher + 'a>,
    hook: &'a (dyn Fn() + Sync),
}

impl Searcher for ProbeSearcher<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.inner.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        (self.hook)();
        self.inner.advance(floor, budget)
    }

    fn nodes(&self) -> u64 {
        self.inner.nodes()
    }

    fn listed(&self) -> u64 {
        self.inner.listed()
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

    fn outlook(&self, floor: Weight) -> Outlook {
        self.inner.outlook(floor)
    }
}
