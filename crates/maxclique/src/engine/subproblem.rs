//! Open work as plain data, so that it can move between workers.

use crate::graph::Adjacency;
use crate::{Vertex, Weight};

/// The cliques that hold all of `chosen` and any of `candidates`.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Subproblem {
    pub chosen: Vec<Vertex>,
    /// Each is adjacent to all of `chosen`.
    pub candidates: Vec<Vertex>,
    /// None of the cliques is better than this, apart from any that other work covers.
    pub bound: Weight,
    /// Cliques no better than this are left to other work, whatever the incumbent.
    pub floor: Weight,
    /// The branch taken at each level from the root, counted from 1.
    pub location: Vec<u32>,
}

impl Subproblem {
    pub const NOTHING: Self = Self {
        chosen: Vec::new(),
        candidates: Vec::new(),
        bound: 0,
        floor: 0,
        location: Vec::new(),
    };

    pub fn root(adjacency: &Adjacency) -> Self {
        Self {
            chosen: Vec::new(),
            candidates: adjacency.vertices().collect(),
            bound: adjacency.degree_bound(),
            floor: 0,
            location: Vec::new(),
        }
    }
}

/// How a branch narrows its parent.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub enum Choice {
    /// It chooses the candidate at this position, and keeps its neighbours among those before it.
    Take(u32),
    /// It keeps every candidate, and looks only for cliques that reach its bound.
    ReachBound,
    /// It keeps every candidate, and an earlier branch has the cliques above its bound.
    StayWithinBound,
}

/// The unstarted branches of one node. Their subproblems are made only when a worker takes them.
///
/// The cliques that no branch covers cannot beat the incumbent, or those that the branches find.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Fork {
    pub parent: Subproblem,
    pub choices: Vec<Choice>,
    /// For each branch, a bound on it and on all later ones.
    pub bounds: Vec<Weight>,
    /// How many branches of the node were started before these.
    pub started: u32,
}

impl Fork {
    /// A fork whose one branch is all of `parent`.
    pub fn whole(parent: Subproblem) -> Self {
        Self {
            choices: vec![Choice::StayWithinBound],
            bounds: vec![parent.bound],
            started: 0,
            parent,
        }
    }

    /// The branches from `index` on.
    pub fn rest(&self, index: usize) -> Self {
        Self {
            parent: self.parent.clone(),
            choices: self.choices[index..].to_vec(),
            bounds: self.bounds[index..].to_vec(),
            started: self.started + index as u32,
        }
    }

    /// The location of the first branch.
    pub fn location(&self) -> Vec<u32> {
        [&self.parent.location[..], &[self.number(0)]].concat()
    }

    /// How far the branches are from the root.
    pub fn distance(&self) -> u32 {
        self.parent.location.len() as u32 + 1
    }

    pub fn child(&self, index: usize, adjacency: &Adjacency) -> Subproblem {
        self.child_by(index, |vertex, earlier| adjacency.neighbours_among(vertex, earlier))
    }

    pub fn child_by(
        &self,
        index: usize,
        neighbours_among: impl FnOnce(Vertex, &[Vertex]) -> Vec<Vertex>,
    ) -> Subproblem {
        let parent = &self.parent;
        let bound = parent.bound.min(self.bounds[index]);
        let location = [&parent.location[..], &[self.number(index)]].concat();
        match self.choices[index] {
            Choice::Take(position) => {
                let vertex = parent.candidates[position as usize];
                let earlier = &parent.candidates[..position as usize];
                Subproblem {
                    chosen: [&parent.chosen[..], &[vertex]].concat(),
                    candidates: neighbours_among(vertex, earlier),
                    bound,
                    floor: parent.floor,
                    location,
                }
            }
            Choice::ReachBound => {
                Subproblem { bound, floor: bound - 1, location, ..parent.clone() }
            }
            Choice::StayWithinBound => Subproblem { bound, location, ..parent.clone() },
        }
    }

    /// How many of the branches may beat `floor`. They come first.
    pub fn promising_branches(&self, floor: Weight) -> usize {
        self.bounds.partition_point(|&bound| bound > floor)
    }

    /// The summary of the branches from `index` on.
    pub fn summary(&self, index: usize, floor: Weight) -> WorkSummary {
        let promising = self.promising_branches(floor);
        if index >= promising {
            return WorkSummary::NOTHING;
        }
        let top = self.parent.location.first().copied();
        WorkSummary {
            bound: self.parent.bound.min(self.bounds[index]),
            first_branch: top.unwrap_or(self.number(index)),
            last_branch: top.unwrap_or(self.number(promising - 1)),
        }
    }

    pub(super) fn number(&self, index: usize) -> u32 {
        self.started + index as u32 + 1
    }
}

/// A summary of some open work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct WorkSummary {
    /// No clique in the work beats both this and the floor.
    pub bound: Weight,
    /// The first and last of the root's branches that the work lies in.
    pub first_branch: u32,
    pub last_branch: u32,
}

impl WorkSummary {
    pub const NOTHING: Self = Self { bound: 0, first_branch: u32::MAX, last_branch: 0 };

    pub fn merge(self, other: Self) -> Self {
        Self {
            bound: self.bound.max(other.bound),
            first_branch: self.first_branch.min(other.first_branch),
            last_branch: self.last_branch.max(other.last_branch),
        }
    }
}
