//! The best few sets that separate searches have ended with. A better one is often made of their
//! vertices.

use std::cmp::Reverse;

use crate::{Vertex, Weight};

const MOST_SETS: usize = 32;

#[derive(Default)]
pub struct Elite {
    /// The heaviest first, and of equal ones the latest.
    sets: Vec<(Weight, Vec<Vertex>)>,
}

impl Elite {
    /// `set` is in order.
    pub fn add(&mut self, weight: Weight, set: Vec<Vertex>) {
        if self.sets.iter().all(|(_, other)| *other != set) {
            let place = self.sets.partition_point(|&(other, _)| Reverse(other) < Reverse(weight));
            self.sets.insert(place, (weight, set));
            self.sets.truncate(MOST_SETS);
        }
    }

    pub fn sets(&self) -> impl ExactSizeIterator<Item = &[Vertex]> {
        self.sets.iter().map(|(_, set)| &set[..])
    }
}
