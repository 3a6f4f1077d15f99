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

use super::matching;
use super::reduction::{Fold, Lifting};
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};

/// What no rule removes.
pub struct Kernel {
    pub graph: CompressedRows,
    /// The reducer's vertex for each of the graph's.
    pub vertices: Vec<Vertex>,
    /// Whether no independent set has more than half of any component.
    pub is_half_integral: bool,
}

pub struct Reducer {
    /// Sorted. They may still name vertices that are gone.
    lists: Vec<Vec<Vertex>>,
    degrees: Vec<u32>,
    weights: Vec<Weight>,
    is_gone: Vec<bool>,
    /// Vertices whose neighbours have changed. Those of low degree go first, as the cheapest.
    unchecked: VecDeque<Vertex>,
    is_unchecked: Vec<bool>,
    pub lifting: Lifting,
}

impl Reducer {
    pub fn new(adjacency: &Adjacency, weights: Weights<'_>) -> Self {
        let degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v) as u32).collect();
        let mut unchecked: Vec<Vertex> = adjacency.vertices().collect();
        unchecked.sort_by_key(|&vertex| degrees[vertex as usize].min(3));
        Self {
            lists: adjacency
                .vertices()
                .map(|vertex| adjacency.neighbours(vertex).collect())
                .collect(),
            degrees,
            weights: adjacency.vertices().map(|vertex| weights.of(vertex)).collect(),
            is_gone: vec![false; adjacency.len()],
            unchecked: unchecked.into(),
            is_unchecked: vec![true; adjacency.len()],
            lifting: Lifting::default(),
        }
    }

    pub fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    /// Applies the rules until none does or `watch` stops.
    pub fn reduce(&mut self, watch: &Watch) -> Result<Kernel, Error> {
        loop {
            let mut poll = watch.poller();
            while let Some(vertex) = self.unchecked.pop_front() {
                if poll.has_stopped_after(self.lists[vertex as usize].len()) {
                    return self.kernel();
                }
                self.is_unchecked[vertex as usize] = false;
                self.check(vertex);
            }
            let kernel = self.kernel()?;
            if kernel.vertices.windows(2).any(|pair| self.weight(pair[0]) != self.weight(pair[1])) {
                return Ok(kernel);
            }
            let Some(crown) = matching::crown(&kernel.graph, watch) else { return Ok(kernel) };
            if crown.is_empty() {
                self.lists = Vec::new();
                return Ok(Kernel { is_half_integral: true, ..kernel });
            }
            crown.iter().for_each(|&vertex| self.take(kernel.vertices[vertex as usize]));
        }
    }

    fn kernel(&self) -> Result<Kernel, Error> {
        let all = 0..self.lists.len() as Vertex;
        let vertices: Vec<Vertex> = all.filter(|&vertex| !self.is_gone[vertex as usize]).collect();
        let neighbours =
            |vertex: Vertex, list: &mut Vec<Vertex>| list.extend(&self.lists[vertex as usize]);
        let graph = CompressedRows::induced(self.lists.len(), &vertices, neighbours)?;
        Ok(Kernel { graph, vertices, is_half_integral: false })
    }

    fn check(&mut self, vertex: Vertex) {
        if self.is_gone[vertex as usize] {
            return;
        }
        self.lists[vertex as usize].retain(|&other| !self.is_gone[other as usize]);
        let neighbours = &self.lists[vertex as usize];
        let weight = self.weight(vertex);
        if Weights::Given(&self.weights).sum(neighbours) <= weight {
            return self.take(vertex);
        }
        let dominates = |&other: &Vertex| {
            self.weight(other) <= weight
                && self.degrees[other as usize] as usize >= neighbours.len()
                && neighbours.iter().all(|&third| third == other || self.has_edge(other, third))
        };
        match (&neighbours[..], neighbours.iter().copied().find(dominates)) {
            (_, Some(other)) => self.remove(other),
            (&[only], _) => self.fold(vertex, only, only),
            (&[a, b], _) if self.weight(a).max(self.weight(b)) <= weight => self.fold(vertex, a, b),
            _ => {}
        }
    }

    fn has_edge(&self, a: Vertex, b: Vertex) -> bool {
        let is_shorter = self.lists[a as usize].len() < self.lists[b as usize].len();
        let (owner, other) = if is_shorter { (a, b) } else { (b, a) };
        self.lists[owner as usize].binary_search(&other).is_ok()
    }

    fn take(&mut self, vertex: Vertex) {
        self.lifting.taken.push(vertex);
        self.is_gone[vertex as usize] = true;
        for other in std::mem::take(&mut self.lists[vertex as usize]) {
            self.remove(other);
        }
    }

    fn remove(&mut self, vertex: Vertex) {
        if std::mem::replace(&mut self.is_gone[vertex as usize], true) {
            return;
        }
        for other in std::mem::take(&mut self.lists[vertex as usize]) {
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
        for index in 0..self.lists[merged as usize].len() {
            let other = self.lists[merged as usize][index];
            if !self.is_gone[other as usize] && !self.has_edge(kept, other) {
                for (owner, added) in [(kept, other), (other, kept)] {
                    let list = &mut self.lists[owner as usize];
                    list.insert(list.partition_point(|&vertex| vertex < added), added);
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
