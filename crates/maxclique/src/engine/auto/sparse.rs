//! The root of a sparse graph's search: one branch for each vertex of the [`Core`] whose bound
//! survives, highest bound first. A branch gets its matrix only when it is started.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering};

use super::core::Core;
use super::searcher::{Paced, WORK_PER_POLL};
use crate::engine::subproblem::Choice;
use crate::engine::{Fork, Outlook, Pause, Searcher, Subproblem};
use crate::graph::Weights;
use crate::watch::Watch;
use crate::{Vertex, Weight};

pub struct SparseRoot {
    pub core: Core,
    fork: Fork,
}

impl SparseRoot {
    /// Has the branches that could beat `floor`. `None` if `watch` stops first.
    pub fn new(core: Core, weights: Weights<'_>, floor: Weight, watch: &Watch) -> Option<Self> {
        let bounds = core.bounds(weights, watch)?.into_iter();
        let mut branches: Vec<_> = bounds.zip(0..).filter(|&(bound, _)| bound > floor).collect();
        branches.sort_by_key(|&(bound, _)| Reverse(bound));
        let bound = branches.first().map_or(floor, |&(bound, _)| bound);
        let candidates = core.vertices.clone();
        let parent =
            Subproblem { chosen: Vec::new(), candidates, bound, floor: 0, location: Vec::new() };
        let (bounds, choices) =
            branches.into_iter().map(|(bound, at)| (bound, Choice::Take(at))).unzip();
        Some(Self { core, fork: Fork { parent, choices, bounds, started: 0 } })
    }

    pub fn bound(&self) -> Weight {
        self.fork.parent.bound
    }

    /// What `Fork::child` gives for a branch of the root, without going through every candidate.
    pub fn child(&self, fork: &Fork, index: usize) -> Option<Subproblem> {
        let (Choice::Take(position), []) = (fork.choices[index], &fork.parent.location[..]) else {
            return None;
        };
        Some(Subproblem {
            chosen: vec![self.core.vertices[position as usize]],
            candidates: self.core.earlier_neighbours(position),
            bound: fork.bounds[index],
            floor: 0,
            location: vec![fork.number(index)],
        })
    }
}

pub struct SparseSearcher<'a, S> {
    root: &'a SparseRoot,
    /// The root's first unstarted branch, or past the end if this searcher does not hold them.
    next: usize,
    branch: S,
}

impl<'a, S> SparseSearcher<'a, S> {
    pub fn new(root: &'a SparseRoot, branch: S) -> Self {
        Self { root, next: usize::MAX, branch }
    }

    fn holds_root(&self) -> bool {
        self.next < self.root.fork.bounds.len()
    }
}

impl<S: Paced> Searcher for SparseSearcher<'_, S> {
    fn start(&mut self, subproblem: &Subproblem) {
        if subproblem.location.is_empty() {
            self.next = 0;
            // An empty root, so that the opening is reported as usual.
            self.branch.start(&Subproblem::NOTHING);
        } else {
            self.next = usize::MAX;
            self.branch.start(subproblem);
        }
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let node_limit = self.nodes().saturating_add(budget);
        let (fork, work_limit) = (&self.root.fork, self.branch.work() + WORK_PER_POLL);
        loop {
            let budget = node_limit.saturating_sub(self.nodes());
            let pause = self.branch.advance_until(floor, budget, work_limit);
            if pause != Pause::Exhausted || !self.holds_root() {
                return pause;
            }
            let is_promising = fork.bounds[self.next] > floor.load(Ordering::Relaxed);
            let Some(child) = is_promising.then(|| self.root.child(fork, self.next)).flatten()
            else {
                self.next = usize::MAX;
                return Pause::Exhausted;
            };
            self.next += 1;
            self.branch.start(&child);
        }
    }

    fn nodes(&self) -> u64 {
        self.branch.nodes()
    }

    fn clique(&self) -> &[Vertex] {
        self.branch.clique()
    }

    fn location(&self) -> Vec<u32> {
        self.branch.location()
    }

    fn nearest_branches(&self) -> Option<u32> {
        if self.holds_root() { Some(1) } else { self.branch.nearest_branches() }
    }

    fn split(&mut self) -> Option<Fork> {
        if !self.holds_root() {
            return self.branch.split();
        }
        Some(self.root.fork.rest(std::mem::replace(&mut self.next, usize::MAX)))
    }

    fn open_work(&self) -> Vec<Fork> {
        let root = self.holds_root().then(|| self.root.fork.rest(self.next));
        root.into_iter().chain(self.branch.open_work()).collect()
    }

    fn outlook(&self, floor: Weight) -> Outlook {
        self.root.fork.outlook(self.next, floor).merge(self.branch.outlook(floor))
    }
}
