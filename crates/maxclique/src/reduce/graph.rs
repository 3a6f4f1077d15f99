//! A graph that rules can change, with a note of which vertices they have yet to look at.

use std::collections::VecDeque;

use super::kernel::Lifting;
use crate::graph::{Adjacency, AdjacencyLists, Weights, in_order};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

pub struct ReducibleGraph {
    /// They may still name vertices that are gone.
    pub lists: AdjacencyLists,
    pub degrees: Vec<u32>,
    pub weights: Vec<Weight>,
    pub is_gone: Vec<bool>,
    /// Vertices whose neighbours have changed. Those of low degree go first, as the cheapest.
    unchecked: VecDeque<Vertex>,
    is_unchecked: Vec<bool>,
    /// The work since the last poll. A degree is no measure of it: two neighbours may be hubs.
    pub steps: usize,
    pub lifting: Lifting,
}

impl ReducibleGraph {
    /// `None` if `stop` is met first.
    pub fn new(adjacency: &Adjacency, weights: Weights<'_>, stop: &StopCondition) -> Option<Self> {
        let lists = AdjacencyLists::new(adjacency, stop)?;
        let degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v) as u32).collect();
        let unchecked = in_order(degrees.iter().map(|&degree| degree.min(3)).zip(0..));
        Some(Self {
            lists,
            degrees,
            weights: adjacency.vertices().map(|vertex| weights.of(vertex)).collect(),
            is_gone: vec![false; adjacency.len()],
            unchecked: unchecked.into(),
            is_unchecked: vec![true; adjacency.len()],
            steps: 0,
            lifting: Lifting::default(),
        })
    }

    pub fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    pub fn next_unchecked(&mut self) -> Option<Vertex> {
        self.unchecked.pop_front().inspect(|&vertex| self.is_unchecked[vertex as usize] = false)
    }

    pub fn remaining(&self) -> Vec<Vertex> {
        (0..self.is_gone.len() as Vertex).filter(|&v| !self.is_gone[v as usize]).collect()
    }

    pub fn has_edge(&self, a: Vertex, b: Vertex) -> bool {
        let is_shorter = self.lists.of(a).len() < self.lists.of(b).len();
        let (owner, other) = if is_shorter { (a, b) } else { (b, a) };
        self.lists.of(owner).binary_search(&other).is_ok()
    }

    pub fn take(&mut self, vertex: Vertex) {
        self.lifting.taken.push(vertex);
        self.is_gone[vertex as usize] = true;
        for index in 0..self.lists.of(vertex).len() {
            self.remove(self.lists.of(vertex)[index]);
        }
    }

    pub fn remove(&mut self, vertex: Vertex) {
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

    fn note_change(&mut self, vertex: Vertex) {
        let was_unchecked = std::mem::replace(&mut self.is_unchecked[vertex as usize], true);
        if self.degrees[vertex as usize] <= 2 {
            self.unchecked.push_front(vertex);
        } else if !was_unchecked {
            self.unchecked.push_back(vertex);
        }
    }
}
