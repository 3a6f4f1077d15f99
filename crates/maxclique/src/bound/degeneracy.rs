//! The core and degeneracy bounds, which cut a sparse graph into small dense problems, as in the
//! solvers of Rossi, Gleich and Gebremedhin (2015) and of Chang (2019).
//!
//! Each member of a clique of more than `floor` vertices has at least `floor` neighbours in it, so
//! the clique lies in the `floor`-core. That is ordered with its densest part first. Every clique
//! then lies among the earlier neighbours of its last member, and no vertex has more of those than
//! the graph's degeneracy. So each is a small dense problem, bounded by its number of colours.

use std::borrow::Cow;

use crate::bitset::words;
use crate::graph::{Adjacency, CompressedRows, Submatrix, Weights, peel};
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// The bits of the filter in [`Core::fill`], which fits the nearest cache.
const RESIDUES: usize = 1 << 13;

pub struct Core {
    /// By position.
    pub vertices: Vec<Vertex>,
    /// For each position, those of its earlier neighbours, in no order.
    earlier: CompressedRows,
}

impl Core {
    /// `None` if `stop` is met first.
    pub fn new(
        adjacency: &Adjacency,
        weights: Weights<'_>,
        floor: Weight,
        stop: &StopCondition,
    ) -> Result<Option<Self>, Error> {
        // A better clique has more members than this, however heavy they are.
        let floor =
            floor / weights.given().and_then(|all| all.iter().copied().max()).unwrap_or(1).max(1);
        // Most of a large network goes by its degree alone, and its edges are never read.
        let has_degree = |&vertex: &Vertex| adjacency.degree(vertex) as Weight >= floor;
        let mut survivors: Vec<Vertex> = adjacency.vertices().filter(has_degree).collect();
        let degree_sum: usize = survivors.iter().map(|&vertex| adjacency.degree(vertex)).sum();
        // Peeling drops the others too, so a copy that would keep nearly every edge does not pay.
        let rest = if degree_sum > adjacency.degree_sum() / 8 * 7 {
            survivors = adjacency.vertices().collect();
            Cow::Borrowed(adjacency)
        } else {
            let Some(rest) = adjacency.induced(&survivors, stop)? else { return Ok(None) };
            Cow::Owned(rest)
        };
        let Some(peeling) = peel(&rest, stop) else { return Ok(None) };

        let is_in_core = |vertex: &Vertex| Weight::from(peeling.cores[*vertex as usize]) >= floor;
        let order: Vec<Vertex> =
            peeling.order.iter().rev().copied().take_while(is_in_core).collect();
        let mut positions = vec![u32::MAX; rest.len()];
        order.iter().zip(0..).for_each(|(&vertex, position)| positions[vertex as usize] = position);
        let (mut earlier, mut row) = (CompressedRows::default(), Vec::new());
        let mut poll = stop.poller();
        for batch in order.chunks(CompressedRows::BATCH) {
            rest.fetch(batch);
            for &vertex in batch {
                row.clear();
                rest.neighbours(vertex).for_each(|other| row.push(positions[other as usize]));
                if poll.has_stopped_after(row.len()) {
                    return Ok(None);
                }
                earlier.push_row_below(earlier.len() as u32, &mut row)?;
            }
        }
        let vertices = order.iter().map(|&vertex| survivors[vertex as usize]).collect();
        Ok(Some(Self { vertices, earlier }))
    }

    pub fn edge_count(&self) -> usize {
        self.earlier.entry_count()
    }

    pub fn earlier_neighbours(&self, position: u32) -> Vec<Vertex> {
        self.earlier.row(position).iter().map(|&other| self.vertices[other as usize]).collect()
    }

    /// For each position, a bound on the cliques that end there: its own weight, and that of the
    /// heaviest earlier neighbour of each colour. `None` if `stop` is met first.
    pub fn bounds(&self, weights: Weights<'_>, stop: &StopCondition) -> Option<Vec<Weight>> {
        let by_position: Vec<Weight>;
        let weights = match weights {
            Weights::Unit => Weights::Unit,
            Weights::Given(_) => {
                by_position = self.vertices.iter().map(|&vertex| weights.of(vertex)).collect();
                Weights::Given(&by_position)
            }
        };
        let (mut colours, mut poll) = (Vec::with_capacity(self.vertices.len()), stop.poller());
        // For each colour, the last position that had it as a neighbour, and its heaviest there.
        let mut seen: Vec<(u32, Weight)> = Vec::new();
        let bound_at = |position| {
            let mut bound = weights.of(position);
            for &other in self.earlier.row(position) {
                let (colour, weight) = (colours[other as usize] as usize, weights.of(other));
                let (seer, heaviest) = seen[colour];
                let heaviest = if seer == position { heaviest } else { 0 };
                bound += weight.saturating_sub(heaviest);
                seen[colour] = (position, weight.max(heaviest));
            }
            let colour = seen.iter().take_while(|&&(seer, _)| seer == position).count();
            if colour == seen.len() {
                seen.push((u32::MAX, 0));
            }
            colours.push(colour as u32);
            (!poll.has_stopped_after(self.earlier.row(position).len())).then_some(bound)
        };
        (0..self.vertices.len() as u32).map(bound_at).collect()
    }

    /// Makes `matrix` the subgraph on `positions`. `rows` is scratch, and all zero between calls.
    /// Returns the work.
    pub fn fill(&self, matrix: &mut Submatrix, positions: &[u32], rows: &mut Vec<u32>) -> u64 {
        if rows.is_empty() {
            *rows = vec![0; self.vertices.len()];
        }
        positions.iter().zip(1..).for_each(|(&position, row)| rows[position as usize] = row);
        matrix.vertices.clear();
        matrix.vertices.extend(positions.iter().map(|&position| self.vertices[position as usize]));
        matrix.conflicts.reshape(positions.len());
        for row in 0..positions.len() {
            words::fill(matrix.conflicts.row_mut(row), positions.len());
            words::remove(matrix.conflicts.row_mut(row), row);
        }
        // Few neighbours are among `positions`. This rules most out, where `rows` would miss the
        // cache.
        let mut residues = [0; RESIDUES / 64];
        positions.iter().for_each(|&at| words::insert(&mut residues, at as usize % RESIDUES));
        self.earlier.fetch(positions);
        let mut work = 0;
        for (row, &position) in positions.iter().enumerate() {
            work += 10 + 2 * self.earlier.row(position).len() as u64;
            for &other in self.earlier.row(position) {
                if words::contains(&residues, other as usize % RESIDUES)
                    && let Some(other) = (rows[other as usize] as usize).checked_sub(1)
                {
                    words::remove(matrix.conflicts.row_mut(row), other);
                    words::remove(matrix.conflicts.row_mut(other), row);
                }
            }
        }
        positions.iter().for_each(|&position| rows[position as usize] = 0);
        work
    }
}
