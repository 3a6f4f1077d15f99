//! A quick clique of a large graph. It proves nothing.
//!
//! The ends of an edge in a large clique have many neighbours in common. So a sample of edges shows
//! such a clique long before the whole graph has been read, even if its degrees are ordinary.

use std::cmp::Reverse;

use crate::Vertex;
use crate::bitset::words;
use crate::graph::{Adjacency, Weights};

/// Each sampled vertex is tried with this many of its neighbours.
const EDGES_PER_VERTEX: usize = 16;

/// A clique is grown from at most this many edges.
const MOST_GROWN: usize = 16;

/// Sampling takes about half of `work`. Returns the clique, and the work that it has taken.
pub fn clique(graph: &Adjacency, weights: Weights<'_>, work: usize) -> (Vec<Vertex>, usize) {
    let (mut random, mut marked) = (fastrand::Rng::with_seed(0), Marked::new(graph));
    let mut edges = Vec::new();
    while 2 * marked.work < work {
        let vertex = random.u32(..graph.len() as Vertex);
        marked.set(graph.neighbours(vertex));
        for _ in 0..EDGES_PER_VERTEX.min(marked.vertices.len() / 4) {
            let other = marked.vertices[random.usize(..marked.vertices.len())];
            edges.push((marked.count_next_to(other), [vertex, other]));
        }
    }
    edges.sort_unstable_by_key(|&(shared, _)| Reverse(shared));
    let mut best = Vec::new();
    for &(_, [first, second]) in edges.iter().take(MOST_GROWN) {
        if marked.work > work || best.contains(&first) && best.contains(&second) {
            continue;
        }
        marked.set(graph.neighbours(first).filter(|&other| graph.has_edge(second, other)));
        let mut candidates = marked.vertices.clone();
        // With little work left, the later candidates go unranked.
        let mut rank =
            |vertex| if marked.work > 2 * work { 0 } else { marked.count_next_to(vertex) };
        candidates.sort_by_cached_key(|&vertex| (rank(vertex), weights.of(vertex)));
        let mut clique = vec![first, second];
        while let Some(member) = candidates.pop().filter(|_| marked.work <= 3 * work) {
            clique.push(member);
            marked.work += 3 * candidates.len();
            candidates.retain(|&other| graph.has_edge(member, other));
        }
        if weights.sum(&clique) > weights.sum(&best) {
            best = clique;
        }
    }
    (best, marked.work)
}

/// Some vertices, as a list and as bits.
struct Marked<'a> {
    graph: &'a Adjacency,
    vertices: Vec<Vertex>,
    bits: Vec<u64>,
    work: usize,
}

impl<'a> Marked<'a> {
    fn new(graph: &'a Adjacency) -> Self {
        let width = match graph {
            Adjacency::Dense { matrix, .. } => matrix.row(0).len(),
            _ => graph.len().div_ceil(64),
        };
        Self { graph, vertices: Vec::new(), bits: vec![0; width], work: 0 }
    }

    fn set(&mut self, vertices: impl Iterator<Item = Vertex>) {
        self.vertices.drain(..).for_each(|vertex| words::remove(&mut self.bits, vertex as usize));
        self.vertices.extend(vertices);
        self.vertices.iter().for_each(|&vertex| words::insert(&mut self.bits, vertex as usize));
        self.work += 200 + 6 * self.vertices.len();
    }

    fn count_next_to(&mut self, vertex: Vertex) -> usize {
        if let Adjacency::Dense { matrix, .. } = self.graph {
            self.work += 100 + 2 * self.bits.len();
            return words::count_common(&self.bits, matrix.row(vertex as usize));
        }
        self.work += 100 + 2 * self.graph.degree(vertex);
        self.graph
            .neighbours(vertex)
            .filter(|&other| words::contains(&self.bits, other as usize))
            .count()
    }
}
