//! Shrinks a graph while keeping a way back to a maximum independent set.
//!
//! - A vertex that weighs as much as all its neighbours can replace them in any set, so it is taken.
//! - If `u` is adjacent to `v` and to all of `v`'s other neighbours, and is no heavier, then `v` can
//!   replace `u`, so `u` is dropped.
//! - If `v` has one neighbour, or two that are not adjacent and are each no heavier, some best set
//!   has either `v` or all of them. So they fold into one vertex that stands for the neighbours and
//!   weighs what they do beyond `v`, and the set gains the weight of `v`.
//! - With equal weights, [`matching`] finds vertices that can all be taken at once.

use std::collections::VecDeque;

use super::lists::Lists;
use super::reduction::{Fold, Lifting};
use super::{Finding, greedy, matching};
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};

/// What no rule removes.
pub struct Kernel {
    pub graph: CompressedRows,
    /// The reducer's vertex for each of the graph's.
    pub vertices: Vec<Vertex>,
}

pub struct Reducer {
    /// They may still name vertices that are gone.
    lists: Lists,
    degrees: Vec<u32>,
    weights: Vec<Weight>,
    is_gone: Vec<bool>,
    /// Vertices whose neighbours have changed. Those of low degree go first, as the cheapest.
    unchecked: VecDeque<Vertex>,
    is_unchecked: Vec<bool>,
    /// Whether the vertices left weigh the same, and no set has more than half of any component.
    is_half_integral: bool,
    /// The work since the last poll. A degree is no measure of it: two neighbours may be hubs.
    steps: usize,
    pub lifting: Lifting,
}

impl Reducer {
    /// `None` if `watch` stops first.
    pub fn new(adjacency: &Adjacency, weights: Weights<'_>, watch: &Watch) -> Option<Self> {
        let lists = Lists::new(adjacency, watch)?;
        let degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v) as u32).collect();
        let unchecked = greedy::in_order(degrees.iter().map(|&degree| degree.min(3)).zip(0..));
        Some(Self {
            lists,
            degrees,
            weights: adjacency.vertices().map(|vertex| weights.of(vertex)).collect(),
            is_gone: vec![false; adjacency.len()],
            unchecked: unchecked.into(),
            is_unchecked: vec![true; adjacency.len()],
            is_half_integral: false,
            steps: 0,
            lifting: Lifting::default(),
        })
    }

    pub fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    /// Applies the rules until none does. `None` if `watch` stops first.
    pub fn reduce(&mut self, watch: &Watch) -> Result<Option<Kernel>, Error> {
        let mut poll = watch.poller();
        loop {
            while let Some(vertex) = self.unchecked.pop_front() {
                if poll.has_stopped_after(std::mem::take(&mut self.steps)) {
                    return Ok(None);
                }
                self.is_unchecked[vertex as usize] = false;
                self.check(vertex);
            }
            let Some(kernel) = self.kernel(watch)? else { return Ok(None) };
            if kernel.vertices.windows(2).any(|pair| self.weight(pair[0]) != self.weight(pair[1])) {
                return Ok(Some(kernel));
            }
            let Some(crown) = matching::crown(&kernel.graph, watch) else {
                return Ok((!watch.has_stopped()).then_some(kernel));
            };
            if crown.is_empty() {
                self.is_half_integral = true;
                return Ok(Some(kernel));
            }
            for vertex in crown {
                if poll.has_stopped_after(std::mem::take(&mut self.steps)) {
                    return Ok(None);
                }
                self.take(kernel.vertices[vertex as usize]);
            }
        }
    }

    /// A bound for `vertices`, which are whole components of what is left.
    pub fn bound(&self, vertices: &[Vertex]) -> Weight {
        match vertices.first() {
            Some(&any) if self.is_half_integral => {
                self.weight(any) * (vertices.len() / 2) as Weight
            }
            _ => Weights::Given(&self.weights).sum(vertices),
        }
    }

    /// The answer for a reduction that was stopped. `weights` are the graph's own.
    pub fn finish_greedily(&self, weights: Weights<'_>) -> Finding {
        let (len, left, folded) = (self.is_gone.len(), self.left(), Weights::Given(&self.weights));
        let candidates = left.iter().map(|&v| (v, self.degrees[v as usize] as usize));
        let set = greedy::among(len, candidates, folded, |v| self.lists.of(v).iter().copied());
        let slack = self.bound(&left) - folded.sum(&set);
        greedy::finding(self.lifting.lift(len, set.into_iter()), weights, slack)
    }

    fn left(&self) -> Vec<Vertex> {
        (0..self.is_gone.len() as Vertex).filter(|&v| !self.is_gone[v as usize]).collect()
    }

    fn kernel(&self, watch: &Watch) -> Result<Option<Kernel>, Error> {
        let vertices = self.left();
        let neighbours = |vertex, list: &mut Vec<Vertex>| list.extend(self.lists.of(vertex));
        let graph =
            CompressedRows::induced_unless(self.is_gone.len(), &vertices, watch, neighbours)?;
        Ok(graph.map(|graph| Kernel { graph, vertices }))
    }

    fn check(&mut self, vertex: Vertex) {
        if self.is_gone[vertex as usize] {
            return;
        }
        // Looking for a neighbour that it can replace may try every pair of them.
        self.steps += self.lists.of(vertex).len().min(1 << 15).pow(2);
        self.lists.retain(vertex, |other| !self.is_gone[other as usize]);
        let neighbours = self.lists.of(vertex);
        let weight = self.weight(vertex);
        if Weights::Given(&self.weights).sum(neighbours) <= weight {
            return self.take(vertex);
        }
        let dominates = |&other: &Vertex| {
            self.weight(other) <= weight
                && self.degrees[other as usize] as usize >= neighbours.len()
                && neighbours.iter().all(|&third| third == other || self.has_edge(other, third))
        };
        match (neighbours, neighbours.iter().copied().find(dominates)) {
            (_, Some(other)) => self.remove(other),
            (&[only], _) => self.fold(vertex, only, only),
            (&[a, b], _) if self.weight(a).max(self.weight(b)) <= weight => self.fold(vertex, a, b),
            _ => {}
        }
    }

    fn has_edge(&self, a: Vertex, b: Vertex) -> bool {
        let is_shorter = self.lists.of(a).len() < self.lists.of(b).len();
        let (owner, other) = if is_shorter { (a, b) } else { (b, a) };
        self.lists.of(owner).binary_search(&other).is_ok()
    }

    fn take(&mut self, vertex: Vertex) {
        self.lifting.taken.push(vertex);
        self.is_gone[vertex as usize] = true;
        for index in 0..self.lists.of(vertex).len() {
            self.remove(self.lists.of(vertex)[index]);
        }
    }

    fn remove(&mut self, vertex: Vertex) {
        if std::mem::replace(&mut self.is_gone[vertex as usize], true) {
            return;
        }
        self.steps += self.lists.of(vertex).len();
        for index in 0..self.lists.of(vertex).len() {
            let other = self.lists.of(vertex)[index];
            if !self.is_gone[other as usize] {
                self.degrees[other as usize] -= 1;
                self.note_change(other);
            }
        }
    }

    /// `a` and `b` are the same for a vertex of one neighbour.
    fn fold(&mut self, middle: Vertex, a: Vertex, b: Vertex) {
        let is_larger = self.degrees[a as usize] >= self.degrees[b as usize];
        let (kept, merged) = if is_larger { (a, b) } else { (b, a) };
        self.remove(middle);
        self.lifting.folds.push(Fold { middle, kept, merged });
        let together = self.weight(kept) + if a == b { 0 } else { self.weight(merged) };
        self.weights[kept as usize] = together - self.weight(middle);
        if a == b {
            return;
        }
        for index in 0..self.lists.of(merged).len() {
            let other = self.lists.of(merged)[index];
            if !self.is_gone[other as usize] && !self.has_edge(kept, other) {
                for (owner, added) in [(kept, other), (other, kept)] {
                    self.steps += self.lists.of(owner).len();
                    self.lists.insert(owner, added);
                    self.degrees[owner as usize] += 1;
                }
            }
        }
        self.remove(merged);
    }

    fn note_change(&mut self, vertex: Vertex) {
        let was_unchecked = std::mem::replace(&mut self.is_unchecked[vertex as usize], true);
        if self.degrees[vertex as usize] <= 2 {
            self.unchecked.push_front(vertex);
        } else if !was_unchecked {
            self.unchecked.push_back(vertex);
        }
    }
}
