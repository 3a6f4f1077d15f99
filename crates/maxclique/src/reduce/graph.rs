//! A graph that rules can change, and whose latest changes can be undone.

use super::lifting::{Lifting, StepKind};
use super::worklist::Worklist;
use crate::graph::{AdjacencyLists, Marks, Span, Weights, in_order};
use crate::stop::StopCondition;
use crate::{MAX_VERTICES, Vertex, Weight};

/// Rules may add edges until there are this many times as many as at first, and [`SPARE_ARCS`] more.
const MAX_GROWTH: usize = 4;
const SPARE_ARCS: usize = 1 << 18;

pub struct ReducibleGraph {
    /// They may still name vertices that are gone.
    lists: AdjacencyLists,
    degrees: Vec<u32>,
    /// A vertex that is gone weighs nothing, and every other weighs something.
    weights: Vec<Weight>,
    size: Size,
    max_arcs: usize,
    trial: Trial,
    pub worklist: Worklist,
    pub lifting: Lifting,
    /// The list entries read so far.
    pub steps: usize,
}

/// The totals over the vertices that are left.
#[derive(Debug, Clone, Copy, Default)]
pub struct Size {
    pub vertices: usize,
    /// Twice the edges.
    pub arcs: usize,
    pub weight: Weight,
}

/// What it takes to undo the changes since [`ReducibleGraph::begin_trial`].
#[derive(Default)]
struct Trial {
    /// How many vertices there were, or 0 outside a trial.
    len: usize,
    size: Size,
    lifting_steps: usize,
    saved: Vec<(Vertex, Span, u32, Weight)>,
    is_saved: Marks,
}

impl ReducibleGraph {
    /// `list_neighbours` appends them in order, and there are `arcs` in all. The weights are positive.
    /// `None` if `stop` is met first.
    pub fn new(
        weights: Vec<Weight>,
        arcs: usize,
        list_neighbours: impl Fn(Vertex, &mut Vec<Vertex>),
        stop: &StopCondition,
    ) -> Option<Self> {
        let (len, mut poll) = (weights.len(), stop.poller());
        let (mut lists, mut degrees) =
            (AdjacencyLists::with_capacity(len, arcs), Vec::with_capacity(len));
        for vertex in 0..len as Vertex {
            lists.push(|list| list_neighbours(vertex, list));
            degrees.push(lists.of(vertex).len() as u32);
            if poll.has_stopped_after(lists.of(vertex).len()) {
                return None;
            }
        }
        Some(Self {
            size: Size { vertices: len, arcs: lists.size(), weight: weights.iter().sum() },
            max_arcs: MAX_GROWTH * lists.size() + SPARE_ARCS,
            worklist: Worklist::new(in_order(degrees.iter().map(|&degree| degree.min(3)).zip(0..))),
            steps: lists.size(),
            lists,
            degrees,
            weights,
            trial: Trial::default(),
            lifting: Lifting::default(),
        })
    }

    /// Every vertex that it has had is below this.
    #[inline]
    pub fn limit(&self) -> usize {
        self.weights.len()
    }

    #[inline]
    pub fn size(&self) -> Size {
        self.size
    }

    #[inline]
    pub fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    #[inline]
    pub fn weights(&self) -> Weights<'_> {
        Weights::Given(&self.weights)
    }

    #[inline]
    pub fn has(&self, vertex: Vertex) -> bool {
        self.weight(vertex) > 0
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.degrees[vertex as usize] as usize
    }

    /// The neighbours in order. Unless it has just been tidied, some vertices that are gone are there too.
    #[inline]
    pub fn list(&self, vertex: Vertex) -> &[Vertex] {
        self.lists.of(vertex)
    }

    /// Drops the vertices that are gone from the list of `vertex`.
    #[inline]
    pub fn tidy(&mut self, vertex: Vertex) {
        let len = self.list(vertex).len();
        if len > self.degree(vertex) {
            self.save(vertex);
            self.steps += len;
            self.lists.retain(vertex, |other| self.weights[other as usize] > 0);
        }
    }

    pub fn remaining(&self) -> Vec<Vertex> {
        (0..self.limit() as Vertex).filter(|&vertex| self.has(vertex)).collect()
    }

    #[inline]
    pub fn has_edge(&self, a: Vertex, b: Vertex) -> bool {
        let (of_a, of_b) = (self.list(a), self.list(b));
        let (list, other) = if of_a.len() < of_b.len() { (of_a, b) } else { (of_b, a) };
        list.binary_search(&other).is_ok()
    }

    /// Whether this much more keeps the memory linear, and the sums of weights within 63 bits.
    pub fn has_room_for(&self, vertices: usize, arcs: usize, weight: u128) -> bool {
        self.limit() + vertices <= MAX_VERTICES
            && self.size.arcs + arcs <= self.max_arcs
            && u128::from(self.size.weight) + weight <= i64::MAX as u128
    }

    /// Puts `vertex` in the solution.
    pub fn take(&mut self, vertex: Vertex) {
        self.lifting.push(StepKind::JoinsUnless, vertex, []);
        self.remove_with_neighbours(vertex);
    }

    pub fn remove_with_neighbours(&mut self, vertex: Vertex) {
        self.remove(vertex);
        for index in 0..self.list(vertex).len() {
            self.remove(self.list(vertex)[index]);
        }
    }

    pub fn remove(&mut self, vertex: Vertex) {
        if !self.has(vertex) {
            return;
        }
        self.save(vertex);
        self.size.vertices -= 1;
        self.size.arcs -= 2 * self.degree(vertex);
        self.size.weight -= std::mem::take(&mut self.weights[vertex as usize]);
        self.steps += self.list(vertex).len();
        for index in 0..self.list(vertex).len() {
            let other = self.list(vertex)[index];
            if self.has(other) {
                self.save(other);
                self.degrees[other as usize] -= 1;
                self.worklist.note_change(other, self.degrees[other as usize]);
            }
        }
    }

    /// A vertex that is given no weight is removed.
    pub fn set_weight(&mut self, vertex: Vertex, weight: Weight) {
        /// The neighbours of a hub are not told, since that may happen once for each of them.
        const MAX_TOLD: usize = 64;
        if weight == 0 {
            return self.remove(vertex);
        }
        self.save(vertex);
        let old = std::mem::replace(&mut self.weights[vertex as usize], weight);
        self.size.weight = self.size.weight - old + weight;
        self.worklist.note_change(vertex, self.degrees[vertex as usize]);
        if old != weight && self.degree(vertex) <= MAX_TOLD {
            self.tidy(vertex);
            self.lists.of(vertex).iter().for_each(|&other| self.worklist.add(other));
        }
    }

    /// For two vertices that are not adjacent.
    pub fn add_edge(&mut self, a: Vertex, b: Vertex) {
        self.steps += (self.list(a).len() + self.list(b).len()) / 16;
        self.add_arc(a, b);
        self.add_arc(b, a);
        self.size.arcs += 2;
    }

    /// `neighbours` are in order.
    pub fn add_vertex(&mut self, weight: Weight, neighbours: &[Vertex]) -> Vertex {
        let vertex = self.limit() as Vertex;
        self.lists.push(|list| list.extend_from_slice(neighbours));
        self.degrees.push(neighbours.len() as u32);
        self.weights.push(weight);
        self.worklist.make_room(self.limit());
        self.worklist.add(vertex);
        neighbours.iter().for_each(|&other| self.add_arc(other, vertex));
        self.size.vertices += 1;
        self.size.arcs += 2 * neighbours.len();
        self.size.weight += weight;
        vertex
    }

    #[inline]
    fn add_arc(&mut self, owner: Vertex, added: Vertex) {
        self.save(owner);
        if self.lists.is_full(owner) && 8 * self.degree(owner) < 7 * self.list(owner).len() {
            self.tidy(owner);
        }
        self.lists.insert(owner, added);
        self.degrees[owner as usize] += 1;
        self.worklist.note_change(owner, self.degrees[owner as usize]);
        self.steps += 2;
    }

    /// Frees the room of old lists, if they take most of it.
    pub fn collect_garbage(&mut self) {
        let is_in_trial = self.trial.len > 0;
        if !is_in_trial && self.lists.size() > 4 * (self.size.arcs + self.limit()) + SPARE_ARCS {
            self.steps += self.size.arcs + self.limit();
            self.lists.compact(|vertex| self.weights[vertex as usize] > 0);
        }
    }

    /// Starts a series of changes that ends with [`Self::keep_trial`] or [`Self::undo_trial`].
    pub fn begin_trial(&mut self) {
        let trial = &mut self.trial;
        (trial.len, trial.size) = (self.weights.len(), self.size);
        trial.lifting_steps = self.lifting.step_count();
        trial.is_saved.clear(trial.len);
        self.lists.protect();
    }

    /// Returns the vertices that are left of those that the trial has changed or made.
    pub fn keep_trial(&mut self) -> Vec<Vertex> {
        self.lists.release();
        let made = std::mem::take(&mut self.trial.len) as Vertex..self.limit() as Vertex;
        let changed = self.trial.saved.drain(..).map(|(vertex, ..)| vertex);
        changed.chain(made).filter(|&vertex| self.weights[vertex as usize] > 0).collect()
    }

    pub fn undo_trial(&mut self) {
        let (len, saved) = (std::mem::take(&mut self.trial.len), &mut self.trial.saved);
        self.worklist.clear();
        self.lists.roll_back(len, saved.iter().map(|&(vertex, span, ..)| (vertex, span)));
        for (vertex, _, degree, weight) in saved.drain(..) {
            (self.degrees[vertex as usize], self.weights[vertex as usize]) = (degree, weight);
        }
        self.degrees.truncate(len);
        self.weights.truncate(len);
        self.lifting.truncate(self.trial.lifting_steps);
        self.size = self.trial.size;
    }

    #[inline]
    fn save(&mut self, vertex: Vertex) {
        let index = vertex as usize;
        if index < self.trial.len && self.trial.is_saved.insert(vertex) {
            let span = self.lists.span(vertex);
            self.trial.saved.push((vertex, span, self.degrees[index], self.weights[index]));
        }
    }
}
