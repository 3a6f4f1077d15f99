//! What a search has yet to do, as subproblems of the top graph.
//!
//! A branch below a reduction is described by its decisions alone. Its subproblem then also has the
//! sets that the reduction had ruled out, which does no harm, since it still has all of the
//! branch's own. That takes rules that work in place, and a component that is the last of its
//! decomposition. The work below any other is described by the whole node above it.

use super::fixings::Fixings;
use super::search::Search;
use super::tree::{Frame, SecondBranch};
use crate::Weight;
use crate::bound::linear_programme::Fixing;
use crate::engine::subproblem::{Fork, Subproblem, WorkSummary};

/// Each subproblem takes memory linear in the graph, so a copy of the work lists at most this many.
/// The last then stands for all that is below it.
const MAX_LISTED: usize = 24;

/// A frame, with its tree's level and the number of frames above it in all trees.
#[derive(Clone, Copy)]
struct Place<'a> {
    level: usize,
    depth: usize,
    frame: &'a Frame,
}

/// `origin` is the subproblem that the search was started on.
impl Search<'_> {
    pub fn nearest_branches(&self, origin: &Subproblem) -> Option<u32> {
        let below_node = || self.has_open_node().then(|| self.places().count());
        let depth = self.waiting().next().map(|place| place.depth).or_else(below_node)?;
        Some((origin.location.len() + depth + 1) as u32)
    }

    pub fn split(&mut self, origin: &Subproblem) -> Option<Fork> {
        let place = self.waiting().next()?;
        let (fork, level) = (self.second_branch(origin, place), place.level);
        let frames = match level.checked_sub(1) {
            Some(index) => &mut self.nested[index].tree.frames,
            None => &mut self.top.frames,
        };
        frames.iter_mut().find(|frame| frame.second == SecondBranch::Waiting)?.second =
            SecondBranch::GivenAway;
        Some(fork)
    }

    pub fn open_work(&self, origin: &Subproblem) -> Vec<Fork> {
        let mut waiting = self.waiting();
        let mut forks: Vec<Fork> = waiting
            .by_ref()
            .take(MAX_LISTED)
            .map(|place| self.second_branch(origin, place))
            .collect();
        let (deepest, tree) = (self.deepest_shared(), self.tree(self.deepest_shared()));
        let rest = match waiting.next() {
            Some(Place { level, depth, frame }) => {
                Some((level, depth, frame.trail_len, frame.bound))
            }
            None => self
                .has_open_node()
                .then(|| (deepest, self.places().count(), tree.fixings.trail.len(), tree.bound)),
        };
        forks.extend(rest.map(|(level, depth, trail_len, bound)| {
            Fork::whole(self.subproblem(
                origin,
                depth,
                &self.decisions(level, trail_len),
                self.top_bound(level, bound),
            ))
        }));
        forks
    }

    /// A bound on all the open work, if there is any.
    pub fn open_bound(&self) -> Option<Weight> {
        let deepest = self.deepest_shared();
        let of_node =
            self.has_open_node().then(|| self.top_bound(deepest, self.tree(deepest).bound));
        self.waiting()
            .map(|place| self.top_bound(place.level, place.frame.bound))
            .chain(of_node)
            .max()
    }

    pub fn summary(&self, origin: &Subproblem) -> WorkSummary {
        let Some(bound) = self.open_bound() else { return WorkSummary::NOTHING };
        let (first_branch, last_branch) = match (origin.location.first(), self.places().next()) {
            (Some(&top), _) => (top, top),
            (None, Some(Place { frame, .. })) => match frame.second {
                SecondBranch::Waiting => (1, 2),
                SecondBranch::GivenAway => (1, 1),
                SecondBranch::Started => (2, 2),
            },
            (None, None) => (1, 1),
        };
        WorkSummary { bound, first_branch, last_branch }
    }

    /// The branch taken at each of the first `depth` frames.
    pub fn location(&self, origin: &Subproblem, depth: usize) -> Vec<u32> {
        let below = self
            .places()
            .take(depth)
            .map(|place| 1 + u32::from(place.frame.second == SecondBranch::Started));
        origin.location.iter().copied().chain(below).collect()
    }

    /// The level of the deepest tree whose branches can be described.
    pub(super) fn deepest_shared(&self) -> usize {
        self.nested.iter().take_while(|level| level.is_at_last_component()).count()
    }

    fn has_open_node(&self) -> bool {
        let tree = self.tree(self.deepest_shared());
        tree.has_open_node()
    }

    fn places(&self) -> impl Iterator<Item = Place<'_>> {
        let frames = (0..=self.deepest_shared())
            .flat_map(|level| self.tree(level).frames.iter().map(move |frame| (level, frame)));
        frames.enumerate().map(|(depth, (level, frame))| Place { level, depth, frame })
    }

    fn waiting(&self) -> impl Iterator<Item = Place<'_>> {
        self.places().filter(|place| place.frame.second == SecondBranch::Waiting)
    }

    /// A bound of the tree at `level`, as one of the top graph.
    fn top_bound(&self, level: usize, bound: Weight) -> Weight {
        (0..level).rev().fold(bound, |bound, above| {
            self.tree(above).bound.min(self.nested[above].outside + bound)
        })
    }

    /// The decisions of the trees above `level`, and the first `trail_len` of its own, on the top
    /// graph.
    fn decisions(&self, level: usize, trail_len: usize) -> Fixings {
        let mut all = Fixings::new(self.top.weights.len());
        for own in 0..=level {
            let Fixings { of, trail, .. } = &self.tree(own).fixings;
            for &vertex in if own == level { &trail[..trail_len] } else { trail } {
                all.fix(
                    self.top.graph.conflicts(),
                    &self.top.weights,
                    self.top_vertex(own, vertex),
                    of[vertex as usize],
                );
            }
        }
        all
    }

    fn top_vertex(&self, level: usize, vertex: u32) -> u32 {
        self.nested[..level].iter().rev().fold(vertex, |vertex, level| level.parent_vertex(vertex))
    }

    fn second_branch(&self, origin: &Subproblem, Place { level, depth, frame }: Place<'_>) -> Fork {
        let mut decisions = self.decisions(level, frame.trail_len);
        decisions.fix(
            self.top.graph.conflicts(),
            &self.top.weights,
            self.top_vertex(level, frame.vertex),
            Fixing::Out,
        );
        Fork {
            started: 1,
            ..Fork::whole(self.subproblem(
                origin,
                depth,
                &decisions,
                self.top_bound(level, frame.bound),
            ))
        }
    }

    fn subproblem(
        &self,
        origin: &Subproblem,
        depth: usize,
        decisions: &Fixings,
        bound: Weight,
    ) -> Subproblem {
        let (chosen, candidates) = (decisions.chosen().collect(), decisions.free().collect());
        Subproblem {
            chosen,
            candidates,
            bound,
            floor: origin.floor,
            location: self.location(origin, depth),
        }
    }
}
