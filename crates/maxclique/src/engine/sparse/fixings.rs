//! The vertices that a node has decided, with a trail to undo them.

use crate::bound::linear_programme::Fixing;
use crate::graph::Conflicts;
use crate::{Vertex, Weight};

pub struct Fixings {
    pub of: Vec<Fixing>,
    /// The decided vertices, in order. Each one that is in comes before the neighbours that it puts out.
    pub trail: Vec<Vertex>,
    /// The weight of those that are in.
    pub value: Weight,
}

impl Fixings {
    pub fn new(len: usize) -> Self {
        Self { of: vec![Fixing::Free; len], trail: Vec::new(), value: 0 }
    }

    pub fn is_free(&self, vertex: Vertex) -> bool {
        self.of[vertex as usize] == Fixing::Free
    }

    pub fn free_count(&self) -> usize {
        self.of.len() - self.trail.len()
    }

    pub fn free(&self) -> impl Iterator<Item = Vertex> {
        (0..self.of.len() as Vertex).filter(|&vertex| self.is_free(vertex))
    }

    pub fn chosen(&self) -> impl Iterator<Item = Vertex> {
        self.trail.iter().copied().filter(|&vertex| self.of[vertex as usize] == Fixing::In)
    }

    /// Returns false if the vertex is already decided the other way.
    pub fn fix<'a>(
        &mut self,
        graph: impl Into<Conflicts<'a>>,
        weights: &[Weight],
        vertex: Vertex,
        fixing: Fixing,
    ) -> bool {
        if !self.is_free(vertex) {
            return self.of[vertex as usize] == fixing;
        }
        self.of[vertex as usize] = fixing;
        self.trail.push(vertex);
        if fixing == Fixing::In {
            self.value += weights[vertex as usize];
            graph.into().for_each_barred(vertex, |other| {
                if self.is_free(other) {
                    self.of[other as usize] = Fixing::Out;
                    self.trail.push(other);
                }
            });
        }
        true
    }

    /// Keeps the first `len` of the trail.
    pub fn undo_to(&mut self, weights: &[Weight], len: usize) {
        for vertex in self.trail.drain(len..) {
            if std::mem::replace(&mut self.of[vertex as usize], Fixing::Free) == Fixing::In {
                self.value -= weights[vertex as usize];
            }
        }
    }
}
