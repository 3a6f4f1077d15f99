//! A plain search for a graph so small that preparing an engine would take longer.

use crate::bitset::words;
use crate::graph::{Adjacency, Weights};
use crate::schedule::SearchResult;
use crate::{Vertex, Weight};

pub const MAX_VERTICES: usize = 12;

struct Search {
    /// For each vertex, those that it goes with.
    compatible: [u64; MAX_VERTICES],
    weights: [Weight; MAX_VERTICES],
    best: u64,
    best_weight: Weight,
    nodes: u64,
}

pub fn heaviest_set(adjacency: &Adjacency, weights: Weights<'_>, is_clique: bool) -> SearchResult {
    let mut search = Search {
        compatible: [0; MAX_VERTICES],
        weights: [0; MAX_VERTICES],
        best: 0,
        best_weight: 0,
        nodes: 0,
    };
    for vertex in adjacency.vertices() {
        let neighbours = adjacency.neighbours(vertex).fold(0, |set, other| set | 1 << other);
        search.compatible[vertex as usize] = if is_clique { neighbours } else { !neighbours };
        search.weights[vertex as usize] = weights.of(vertex);
    }
    search.expand(0, 0, words::prefix_word(adjacency.len(), 0));
    SearchResult {
        members: words::elements(&[search.best]).map(|vertex| vertex as Vertex).collect(),
        value: search.best_weight,
        bound: search.best_weight,
        nodes: search.nodes,
        threads: 1,
        ..SearchResult::default()
    }
}

impl Search {
    /// Its only bound is the weight of all the candidates.
    fn expand(&mut self, chosen: u64, weight: Weight, mut candidates: u64) {
        self.nodes += 1;
        if weight > self.best_weight {
            (self.best, self.best_weight) = (chosen, weight);
        }
        let mut bound = weight
            + words::elements(&[candidates]).map(|vertex| self.weights[vertex]).sum::<Weight>();
        while bound > self.best_weight && candidates != 0 {
            let vertex = candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            self.expand(
                chosen | 1 << vertex,
                weight + self.weights[vertex],
                candidates & self.compatible[vertex],
            );
            bound -= self.weights[vertex];
        }
    }
}
