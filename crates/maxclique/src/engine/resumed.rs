//! An engine whose root has, for branches, the work that an earlier search left open.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering};

use super::{Engine, Fork, Outlook, Pause, Searcher, Subproblem};
use crate::graph::Adjacency;
use crate::{Vertex, Weight};

/// With more candidates than this, a sparse graph's child is found sooner from its own neighbours.
const MANY_CANDIDATES: usize = 24;

pub struct Resumed<'a> {
    engine: &'a dyn Engine,
    adjacency: &'a Adjacency,
    /// Their branches are numbered through, as if they were one node's.
    forks: Vec<Fork>,
    /// For each fork, the position of each candidate, or nothing where that would not pay.
    positions: Vec<HashMap<Vertex, u32>>,
}

impl<'a> Resumed<'a> {
    pub fn new(engine: &'a dyn Engine, adjacency: &'a Adjacency, mut forks: Vec<Fork>) -> Self {
        let (most, mut started) = (engine.root().bound, 0);
        for fork in &mut forks {
            fork.parent.location.clear();
            fork.bounds.iter_mut().for_each(|bound| *bound = most.min(*bound));
            fork.started = started;
            started += fork.bounds.len() as u32;
        }
        let positions = forks.iter().map(|Fork { parent, .. }| match adjacency {
            Adjacency::Sparse(_) if parent.candidates.len() > MANY_CANDIDATES => {
                parent.candidates.iter().copied().zip(0..).collect()
            }
            _ => HashMap::new(),
        });
        Self { engine, adjacency, positions: positions.collect(), forks }
    }
}

impl Engine for Resumed<'_> {
    fn root(&self) -> Subproblem {
        Subproblem::NOTHING
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        if fork.distance() > 1 {
            return self.engine.child(fork, index);
        }
        let positions =
            &self.positions[self.forks.partition_point(|own| own.started <= fork.started) - 1];
        if positions.is_empty() {
            return fork.child(index, self.adjacency);
        }
        fork.child_by(index, |vertex, earlier| {
            let is_earlier = |other: &Vertex| {
                positions.get(other).is_some_and(|&at| (at as usize) < earlier.len())
            };
            self.adjacency.neighbours(vertex).filter(is_earlier).collect()
        })
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(Resumer { engine: self, forks: &[], next: 0, inner: self.engine.searcher() })
    }

    fn poll_interval(&self) -> u64 {
        self.engine.poll_interval()
    }

    fn first_clique(&self) -> &[Vertex] {
        self.engine.first_clique()
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.engine.value_of(clique)
    }
}

struct Resumer<'a> {
    engine: &'a Resumed<'a>,
    /// The root's unstarted branches: these forks, the first of them from `next` on.
    forks: &'a [Fork],
    next: usize,
    inner: Box<dyn Searcher + 'a>,
}

impl Resumer<'_> {
    fn unstarted(&self) -> impl Iterator<Item = (&Fork, usize)> {
        self.forks.iter().zip([self.next].into_iter().chain(std::iter::repeat(0)))
    }

    fn leave_fork(&mut self) {
        (self.forks, self.next) = (&self.forks[1..], 0);
    }
}

impl Searcher for Resumer<'_> {
    fn start(&mut self, subproblem: &Subproblem) {
        (self.forks, self.next) =
            (if subproblem.location.is_empty() { &self.engine.forks[..] } else { &[] }, 0);
        if subproblem.location.is_empty() {
            self.inner.start(&Subproblem { location: vec![1], ..Subproblem::NOTHING });
        } else {
            self.inner.start(subproblem);
        }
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

    fn outlook(&self, floor: Weight) -> Outlook {
        let outlooks = self.unstarted().map(|(fork, next)| fork.outlook(next, floor));
        outlooks.fold(self.inner.outlook(floor), Outlook::merge)
    }
}
