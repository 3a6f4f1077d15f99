//! The root of a sparse graph's search: one branch for each vertex of the [`Core`] whose bound
//! survives, highest bound first. A branch gets its matrix only when it is started.

use std::cmp::Reverse;

use crate::Weight;
use crate::bound::degeneracy::Core;
use crate::engine::subproblem::{Choice, Fork, Subproblem};
use crate::graph::Weights;
use crate::stop::StopCondition;

pub struct CoreRoot {
    pub core: Core,
    fork: Fork,
}

impl CoreRoot {
    /// Has the branches that could beat `floor`. `None` if `stop` is met first.
    pub fn new(
        core: Core,
        weights: Weights<'_>,
        floor: Weight,
        stop: &StopCondition,
    ) -> Option<Self> {
        let bounds = core.bounds(weights, stop)?.into_iter();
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

    /// Its fork, unless that has no branch.
    pub fn forks(&self) -> &[Fork] {
        if self.fork.bounds.is_empty() { &[] } else { std::slice::from_ref(&self.fork) }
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
