//! What a path has yet to search, as plain data.

use super::{Frame, Path, bound_of};
use crate::Weight;
use crate::bitset::words;
use crate::bound::BranchKind;
use crate::engine::subproblem::{Choice, Fork, Subproblem, WorkSummary};
use crate::graph::SubmatrixStack;

impl Path {
    pub fn nearest_branches(&self) -> Option<u32> {
        let depth = if self.is_fresh { 0 } else { self.first_open_frame()? };
        Some((self.origin.len() + depth + 1) as u32)
    }

    fn first_open_frame(&self) -> Option<usize> {
        self.frames.iter().position(|frame| frame.first < frame.end)
    }

    /// The location of the current node.
    pub fn location(&self) -> Vec<u32> {
        self.location_of(self.frames.len())
    }

    fn location_of(&self, depth: usize) -> Vec<u32> {
        let below = self.frames[..depth].iter().map(|frame| frame.started);
        self.origin.iter().copied().chain(below).collect()
    }

    pub fn split(&mut self, matrices: &SubmatrixStack<'_>) -> Option<Fork> {
        let depth = self.first_open_frame()?;
        let fork = self.fork_at(depth, matrices);
        self.frames[depth].first = self.frames[depth].end;
        Some(fork)
    }

    pub fn open_work(&self, matrices: &SubmatrixStack<'_>) -> Vec<Fork> {
        if self.is_fresh {
            let set = self.candidates(matrices.get(self.node.matrix).width());
            return vec![Fork::whole(self.subproblem(
                &self.node,
                0,
                words::elements(set),
                matrices,
            ))];
        }
        let is_open = |&depth: &usize| self.frames[depth].first < self.frames[depth].end;
        (0..self.frames.len()).filter(is_open).map(|depth| self.fork_at(depth, matrices)).collect()
    }

    fn subproblem(
        &self,
        frame: &Frame,
        depth: usize,
        rows: impl Iterator<Item = usize>,
        matrices: &SubmatrixStack<'_>,
    ) -> Subproblem {
        let vertices = &matrices.get(frame.matrix).vertices;
        Subproblem {
            chosen: self.chosen[..frame.chosen].to_vec(),
            candidates: rows.map(|row| vertices[row]).collect(),
            bound: frame.bound,
            floor: frame.floor,
            location: self.location_of(depth),
        }
    }

    fn fork_at(&self, depth: usize, matrices: &SubmatrixStack<'_>) -> Fork {
        let frame = self.frames[depth];
        let matrix = matrices.get(frame.matrix);
        let branches = &self.branches[frame.first..frame.end];
        let mut unbranched = self.sets[frame.set..][..matrix.width()].to_vec();
        let dropped =
            branches.iter().filter(|b| matches!(b.kind, BranchKind::Take | BranchKind::Skip));
        for branch in dropped.clone() {
            words::remove(&mut unbranched, branch.row as usize);
        }
        let rows = words::elements(&unbranched).chain(dropped.map(|b| b.row as usize));
        let parent = self.subproblem(&frame, depth, rows, matrices);
        let (mut choices, mut bounds) = (Vec::new(), Vec::new());
        for (&branch, position) in branches.iter().rev().zip(1..) {
            choices.push(match branch.kind {
                BranchKind::Take => Choice::Take(parent.candidates.len() as u32 - position),
                BranchKind::Skip => continue,
                BranchKind::ReachBound => Choice::ReachBound,
                BranchKind::StayWithinBound => Choice::StayWithinBound,
            });
            bounds.push(bound_of(&frame, branch));
        }
        Fork { parent, choices, bounds, started: frame.started }
    }

    pub fn summary(&self, floor: Weight) -> WorkSummary {
        let unstarted = |frame: &Frame| &self.branches[frame.first..frame.end];
        let open_bounds = self.frames.iter().filter_map(|frame| {
            unstarted(frame).last().map(|&next| bound_of(frame, next).min(frame.bound))
        });
        let Some(bound) = open_bounds.chain(self.is_fresh.then_some(self.node.bound)).max() else {
            return WorkSummary::NOTHING;
        };
        let (first_branch, last_branch) = match (self.origin.first(), self.frames.first()) {
            (Some(&top), _) => (top, top),
            (None, Some(root)) => {
                let promising = unstarted(root).iter().filter(|&&branch| {
                    branch.kind != BranchKind::Skip && bound_of(root, branch) > floor
                });
                (root.started.max(1), root.started + promising.count() as u32)
            }
            (None, None) => (1, 1),
        };
        WorkSummary { bound, first_branch, last_branch }
    }
}
