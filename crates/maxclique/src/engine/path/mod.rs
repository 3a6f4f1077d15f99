//! The stack of a depth-first search: the nodes from the subproblem down to the current one.

mod open_work;

use super::Subproblem;
use super::layer::{Layer, Layers};
use crate::bitset::{Backend, words};
use crate::{Vertex, Weight};

/// A candidate that needs a branch.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub struct Branch {
    /// Its row in the node's layer.
    pub row: u32,
    /// The most that this branch, or a later one, can add to the chosen vertices.
    pub gain: Weight,
    pub kind: Kind,
}

impl Branch {
    #[inline(always)]
    pub fn take(row: u32, gain: impl Into<Weight>) -> Self {
        Self { row, gain: gain.into(), kind: Kind::Take }
    }
}

/// What a branch does. [`Choice`](super::Choice) describes those that lead to a node.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Kind {
    #[default]
    Take,
    /// It only drops its row from the candidates. A node's last branch is never of this kind.
    Skip,
    ReachBound,
    StayWithinBound,
}

/// A node that has branches.
#[derive(Debug, Clone, Copy)]
struct Frame {
    layer: usize,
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
    /// A new current node, in the same layer.
    Node,
    /// The next branch is in another layer.
    OtherLayer,
    Exhausted,
}

#[derive(Debug)]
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

impl Frame {
    const EMPTY: Self = Self {
        layer: 0,
        set: 0,
        first: 0,
        end: 0,
        started: 0,
        chosen: 0,
        value: 0,
        bound: 0,
        floor: 0,
    };
}

impl Path {
    pub fn new() -> Self {
        Self {
            frames: Vec::new(),
            node: Frame::EMPTY,
            is_fresh: false,
            sets: Vec::new(),
            branches: Vec::new(),
            chosen: Vec::new(),
            origin: Vec::new(),
        }
    }

    /// Starts on `subproblem`, whose candidates are `rows` of layer 0, which is `width` words wide.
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
            ..Frame::EMPTY
        };
        self.is_fresh = true;
        self.sets.clear();
        self.sets.resize(width, 0);
        for row in rows {
            words::insert(&mut self.sets, row as usize);
        }
    }

    /// The layer that the next step works in.
    #[inline(always)]
    pub fn layer(&self) -> usize {
        self.frames.last().unwrap_or(&self.node).layer
    }

    /// The chosen vertices of the current node.
    #[inline(always)]
    pub fn chosen(&self) -> &[Vertex] {
        &self.chosen
    }

    /// Moves to the next node that could beat `floor`. `layer` is layer number `index`, and `width`
    /// is its width, which callers know as a constant.
    #[inline(always)]
    pub fn step(&mut self, index: usize, layer: &Layer, width: usize, floor: Weight) -> Step {
        loop {
            let Some(frame) = self.frames.last_mut() else {
                return if std::mem::take(&mut self.is_fresh) {
                    Step::Node
                } else {
                    Step::Exhausted
                };
            };
            if frame.layer != index {
                return Step::OtherLayer;
            }
            let next = self.branches[frame.first..frame.end].last();
            let Some(&branch) = next.filter(|&&next| bound_of(frame, next) > floor) else {
                self.frames.pop();
                continue;
            };
            let row = branch.row as usize;
            frame.end -= 1;
            if branch.kind == Kind::Skip {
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
            if branch.kind != Kind::Take {
                child.copy_from_slice(parent);
                if branch.kind == Kind::ReachBound {
                    self.node.floor = self.node.bound - 1;
                }
                return Step::Node;
            }
            let conflicts = &layer.conflicts.words()[row * width..][..width];
            for word in 0..width {
                // Every word is rewritten, since a wide load would stall behind a narrow store.
                parent[word] &= !(u64::from(word == row / 64) << (row % 64));
                child[word] = parent[word] & !conflicts[word];
            }
            self.choose(layer, row);
            return Step::Node;
        }
    }

    /// Adds to the chosen vertices of the current node.
    #[inline(always)]
    pub fn choose(&mut self, layer: &Layer, row: usize) {
        self.chosen.push(layer.vertices[row]);
        self.node.chosen += 1;
        self.node.value += layer.weight(row);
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

    /// For each node on the path, how many branches it has started and how many are left.
    pub fn progress(&self) -> impl Iterator<Item = (u32, usize)> {
        self.frames.iter().map(|frame| (frame.started, frame.end - frame.first))
    }

    /// Moves the current node to layer `index`, which is `layer` and has just its candidates.
    pub fn enter(&mut self, index: usize, layer: &Layer) {
        self.node.layer = index;
        words::fill(self.candidates_mut(layer.width()), layer.vertices.len());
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
        let start = branches.iter().take_while(|branch| branch.kind == Kind::Skip).count();
        // Rows that are skipped last are as good as never branched on.
        let branches = &branches[start..];
        let most = self.node.bound.saturating_sub(self.node.value);
        self.branches.truncate(self.node.first);
        self.branches.extend(branches.iter().map(|&b| Branch { gain: b.gain.min(most), ..b }));
        self.branch(branches.len());
    }

    /// Moves the node that has just branched to a layer of its own. `order` lists its candidates.
    #[inline(always)]
    pub fn compact(&mut self, backend: impl Backend, layers: &mut Layers<'_>, order: &[u32]) {
        let Some(frame) = self.frames.last_mut() else { return };
        layers.gather(backend, frame.layer, order);
        frame.layer += 1;
        words::fill(&mut self.sets[frame.set..][..layers.get(frame.layer).width()], order.len());
        for branch in &mut self.branches[frame.first..frame.end] {
            branch.row = layers.renumbering.new_number(branch.row);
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
