//! Counts and shows every clique that beats the floor, where a search would raise the floor.
//!
//! The engine inside must have been prepared for this, so that it reaches each clique exactly once.

use std::sync::atomic::AtomicU64;

use super::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};
use crate::{Vertex, Weight};

/// Is shown each clique, on the thread that found it.
pub type Visitor<'a> = &'a (dyn Fn(&[Vertex]) + Sync);

pub struct Listing<'a> {
    pub engine: &'a dyn Engine,
    pub visitor: Option<Visitor<'a>>,
}

impl Engine for Listing<'_> {
    fn root(&self) -> Subproblem {
        self.engine.root()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        self.engine.child(fork, index)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(Lister { inner: self.engine.searcher(), visitor: self.visitor, listed: 0 })
    }

    fn poll_interval(&self) -> u64 {
        self.engine.poll_interval()
    }
}

struct Lister<'a> {
    inner: Box<dyn Searcher + 'a>,
    visitor: Option<Visitor<'a>>,
    listed: u64,
}

impl Searcher for Lister<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        self.inner.start(subproblem);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let pause = self.inner.advance(floor, budget);
        if pause != Pause::Found {
            return pause;
        }
        self.listed += 1;
        self.visitor.inspect(|visit| visit(self.inner.clique()));
        Pause::BudgetSpent
    }

    fn nodes(&self) -> u64 {
        self.inner.nodes()
    }

    fn listed(&self) -> u64 {
        self.listed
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
