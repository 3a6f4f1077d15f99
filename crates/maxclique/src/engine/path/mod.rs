//! The stack of a depth-first search: the nodes from the subproblem down to the current one.

mod open_work;

use super::subproblem::Subproblem;
use crate::bitset::{Backend, words};
use crate::bound::{Branch, BranchKind};
use crate::graph::{Submatrix, SubmatrixStack};
use crate::{Vertex, Weight};

/// A node that has branches.
#[derive(Debug, Clone, Copy, Default)]
struct Frame {
    matrix: usize,
    /// Where its remaining candidates start in `Path::sets`.
    set: usize,
    /// Its unstarted branches are `Path::branches[first..end]`, taken from the end.
    first: usize,
    end: usize,
    started: u32,
    chosen: usize,
    /// The weight of its chosen vertices.
    value: Weight,
    /// The tightest bound that an ancestor gave it.
    bound: Weight,
    /// As in [`Subproblem`].
    floor: Weight,
}

/// What [`Path::step`] came to.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Step {
    /// A new current node, in the same matrix.
    Node,
    /// The next branch is in another matrix.
    OtherMatrix,
    Exhausted,
}

#[derive(Debug, Default)]
pub struct Path {
    frames: Vec<Frame>,
    /// The current node, which becomes a frame if it gets branches.
    node: Frame,
    /// Whether the current node is a subproblem that has not been stepped to yet.
    is_fresh: bool,
    sets: Vec<u64>,
    branches: Vec<Branch>,
    chosen: Vec<Vertex>,
    /// The location of the subproblem.
    origin: Vec<u32>,
}

impl Path {
    /// Starts on `subproblem`, whose candidates are `rows` of matrix 0, which is `width` words
    /// wide.
    pub fn start(
        &mut self,
        subproblem: &Subproblem,
        width: usize,
        rows: impl Iterator<Item = u32>,
    ) {
        self.frames.clear();
        self.chosen.clone_from(&subproblem.chosen);
        self.origin.clone_from(&subproblem.location);
        let Subproblem { bound, floor, .. } = *subproblem;
        self.node = Frame {
            chosen: self.chosen.len(),
            value: self.chosen.len() as Weight,
            bound,
            floor,
            ..Frame::default()
        };
        self.is_fresh = true;
        self.sets.clear();
        self.sets.resize(width, 0);
        for row in rows {
            words::insert(&mut self.sets, row as usize);
        }
    }

    /// The matrix that the next step works in.
    #[inline(always)]
    pub fn matrix(&self) -> usize {
        self.frames.last().unwrap_or(&self.node).matrix
    }

    /// The chosen vertices of the current node.
    #[inline(always)]
    pub fn chosen(&self) -> &[Vertex] {
        &self.chosen
    }

    /// Moves to the next node that could beat `floor`. `matrix` is matrix number `index`, and
    /// `width` is its width, which callers know as a constant.
    #[inline(always)]
    pub fn step(&mut self, index: usize, matrix: &Submatrix, width: usize, floor: Weight) -> Step {
        loop {
            let Some(frame) = self.frames.last_mut() else {
                return if std::mem::take(&mut self.is_fresh) {
                    Step::Node
                } else {
                    Step::Exhausted
                };
            };
            if frame.matrix != index {
                return Step::OtherMatrix;
            }
            let next = self.branches[frame.first..frame.end].last();
            let Some(&branch) = next.filter(|&&next| bound_of(frame, next) > floor) else {
                self.frames.pop();
                continue;
            };
            let row = branch.row as usize;
            frame.end -= 1;
            if branch.kind == BranchKind::Skip {
                words::remove(&mut self.sets[frame.set..], row);
                continue;
            }
            frame.started += 1;
            self.chosen.truncate(frame.chosen);
            self.node = Frame {
                set: frame.set + width,
                first: frame.end,
                started: 0,
                bound: frame.bound.min(bound_of(frame, branch)),
                ..*frame
            };

            grow(&mut self.sets, frame.set + 2 * width);
            let (parent, child) = self.sets[frame.set..][..2 * width].split_at_mut(width);
            if branch.kind != BranchKind::Take {
                child.copy_from_slice(parent);
                if branch.kind == BranchKind::ReachBound {
                    self.node.floor = self.node.bound - 1;
                }
                return Step::Node;
            }
            let conflicts = &matrix.conflicts.words()[row * width..][..width];
            for word in 0..width {
                // Every word is rewritten, since a wide load would stall behind a narrow store.
                parent[word] &= !(u64::from(word == row / 64) << (row % 64));
                child[word] = parent[word] & !conflicts[word];
            }
            self.choose(matrix, row);
            return Step::Node;
        }
    }

    /// Adds to the chosen vertices of the current node.
    #[inline(always)]
    pub fn choose(&mut self, matrix: &Submatrix, row: usize) {
        self.chosen.push(matrix.vertices[row]);
        self.node.chosen += 1;
        self.node.value += matrix.weight(row);
    }

    /// The weight of the current node's chosen vertices.
    #[inline(always)]
    pub fn value(&self) -> Weight {
        self.node.value
    }

    /// For a subproblem that has just been started, and whose chosen vertices do not each weigh 1.
    pub fn set_value(&mut self, value: Weight) {
        self.node.value = value;
    }

    /// The current node's bound, from its ancestors.
    pub fn bound(&self) -> Weight {
        self.node.bound
    }

    /// The current node's own floor, as in [`Subproblem`].
    pub fn floor(&self) -> Weight {
        self.node.floor
    }

    /// How far the current node is from the root.
    pub fn distance(&self) -> usize {
        self.origin.len() + self.frames.len()
    }

    /// The matrix of the current node.
    #[inline(always)]
    pub fn node_matrix(&self) -> usize {
        self.node.matrix
    }

    /// A guess at how many times the work so far the whole subproblem will take.
    pub fn expected_growth(&self) -> f64 {
        let mut growth = 1.0;
        for &Frame { started, first, end, .. } in &self.frames {
            // Later branches are smaller.
            growth *= 1.0 + (end - first) as f64 / (4.0 * f64::from(started.max(1)));
            // The work so far says little of a node's second branch, if that is its last.
            if started > 2 || started == 2 && first < end {
                break;
            }
        }
        growth
    }

    /// Moves the current node to matrix `index`, which is `matrix` and has just its candidates.
    pub fn enter(&mut self, index: usize, matrix: &Submatrix) {
        self.node.matrix = index;
        words::fill(self.candidates_mut(matrix.width()), matrix.vertices.len());
    }

    #[inline(always)]
    pub fn candidates_mut(&mut self, width: usize) -> &mut [u64] {
        &mut self.sets[self.node.set..][..width]
    }

    /// The candidates of the current node.
    #[inline(always)]
    pub fn candidates(&self, width: usize) -> &[u64] {
        &self.sets[self.node.set..][..width]
    }

    /// The candidates of the current node, and room to list its branches, last to be taken first.
    #[inline(always)]
    pub fn candidates_and_room(&mut self, width: usize) -> (&[u64], &mut [Branch]) {
        grow(&mut self.branches, self.node.first + 64 * width);
        (&self.sets[self.node.set..][..width], &mut self.branches[self.node.first..][..64 * width])
    }

    /// Gives the current node the first `count` branches listed.
    #[inline(always)]
    pub fn branch(&mut self, count: usize) {
        if count > 0 {
            self.frames.push(Frame { end: self.node.first + count, ..self.node });
        }
    }

    /// Gives the current node `branches`, last to be taken first. Their gains are cut to its bound.
    pub fn branch_on(&mut self, branches: &[Branch]) {
        let start = branches.iter().take_while(|branch| branch.kind == BranchKind::Skip).count();
        // Rows that are skipped last are as good as never branched on.
        let branches = &branches[start..];
        let most = self.node.bound.saturating_sub(self.node.value);
        self.branches.truncate(self.node.first);
        self.branches.extend(branches.iter().map(|&b| Branch { gain: b.gain.min(most), ..b }));
        self.branch(branches.len());
    }

    /// Moves the node that has just branched to a matrix of its own. `order` lists its candidates.
    #[inline(always)]
    pub fn compact(
        &mut self,
        backend: impl Backend,
        matrices: &mut SubmatrixStack<'_>,
        order: &[u32],
    ) {
        let Some(frame) = self.frames.last_mut() else { return };
        matrices.gather(backend, frame.matrix, order);
        frame.matrix += 1;
        words::fill(&mut self.sets[frame.set..][..matrices.get(frame.matrix).width()], order.len());
        for branch in &mut self.branches[frame.first..frame.end] {
            branch.row = matrices.renumbering.new_number(branch.row);
        }
    }
}

#[inline(always)]
fn bound_of(frame: &Frame, branch: Branch) -> Weight {
    frame.value + branch.gain
}

/// Allocates only when the search goes deeper than it has been.
#[inline(always)]
fn grow<T: Copy + Default>(arena: &mut Vec<T>, len: usize) {
    #[cold]
    fn resize<T: Copy + Default>(arena: &mut Vec<T>, len: usize) {
        arena.resize(len, T::default());
    }
    if arena.len() < len {
        resize(arena, len);
    }
}
