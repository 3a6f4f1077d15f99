//! The part of a sparse graph that could hold a better clique, without a matrix of it all.
//!
//! Each member of a clique of more than `floor` vertices has at least `floor` neighbours in it, so
//! the clique lies in the `floor`-core. That is ordered with its densest part first. Every clique
//! then lies among the earlier neighbours of its last member, and no vertex has more of those than
//! the graph's degeneracy. So each is a small dense problem, bounded by its number of colours.

use crate::bitset::words;
use crate::engine::layer::Layer;
use crate::graph::{Adjacency, CompressedRows, peel};
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};

pub struct Core {
    /// By position.
    pub vertices: Vec<Vertex>,
    /// For each position, those of its earlier neighbours, in no order.
    earlier: CompressedRows,
}

impl Core {
    /// `None` if `watch` stops first.
    pub fn new(adjacency: &Adjacency, floor: Weight, watch: &Watch) -> Result<Option<Self>, Error> {
        // Most of a large network goes by its degree alone, and its edges are never read.
        let has_degree = |&vertex: &Vertex| adjacency.degree(vertex) as Weight >= floor;
        let survivors: Vec<Vertex> = adjacency.vertices().filter(has_degree).collect();
        let Some(rest) = adjacency.induced(&survivors, watch)? else { return Ok(None) };
        let Some(peeling) = peel(&rest, watch) else { return Ok(None) };

        let is_in_core = |vertex: &Vertex| Weight::from(peeling.cores[*vertex as usize]) >= floor;
        let order: Vec<Vertex> =
            peeling.order.iter().rev().copied().take_while(is_in_core).collect();
        let mut positions = vec![u32::MAX; rest.len()];
        order.iter().zip(0..).for_each(|(&vertex, position)| positions[vertex as usize] = position);
        let positions = &positions;
        let earlier = CompressedRows::from_rows(order.iter().zip(0..).map(|(&vertex, own)| {
            rest.neighbours(vertex)
                .map(|other| positions[other as usize])
                .filter(move |&at| at < own)
        }))?;
        let vertices = order.iter().map(|&vertex| survivors[vertex as usize]).collect();
        Ok((!watch.has_stopped()).then_some(Self { vertices, earlier }))
    }

    pub fn edge_count(&self) -> usize {
        self.earlier.entry_count()
    }

    pub fn earlier_neighbours(&self, position: u32) -> Vec<Vertex> {
        self.earlier.row(position).iter().map(|&other| self.vertices[other as usize]).collect()
    }

    /// For each position, a bound on the cliques that end there.
    pub fn bounds(&self) -> Vec<u32> {
        let mut colours: Vec<u32> = Vec::with_capacity(self.vertices.len());
        // For each colour, the last position that had it as a neighbour.
        let mut seen_by = vec![u32::MAX; self.vertices.len() + 1];
        let bound_at = |position| {
            let mut distinct = 0;
            for &other in self.earlier.row(position) {
                let seen_by = &mut seen_by[colours[other as usize] as usize];
                distinct += u32::from(std::mem::replace(seen_by, position) != position);
            }
            colours.push(seen_by.iter().take_while(|&&seer| seer == position).count() as u32);
            distinct + 1
        };
        (0..self.vertices.len() as u32).map(bound_at).collect()
    }

    /// Makes `layer` the subgraph on `positions`. `rows` is scratch, and all zero between calls.
    /// Returns the work.
    pub fn fill(&self, layer: &mut Layer, positions: &[u32], rows: &mut Vec<u32>) -> u64 {
        if rows.is_empty() {
            *rows = vec![0; self.vertices.len()];
        }
        positions.iter().zip(1..).for_each(|(&position, row)| rows[position as usize] = row);
        layer.vertices.clear();
        layer.vertices.extend(positions.iter().map(|&position| self.vertices[position as usize]));
        layer.conflicts.reshape(positions.len());
        for row in 0..positions.len() {
            words::fill(layer.conflicts.row_mut(row), positions.len());
            words::remove(layer.conflicts.row_mut(row), row);
        }
        let mut work = 0;
        for (row, &position) in positions.iter().enumerate() {
            work += 10 + 2 * self.earlier.row(position).len() as u64;
            for &other in self.earlier.row(position) {
                if let Some(other) = (rows[other as usize] as usize).checked_sub(1) {
                    words::remove(layer.conflicts.row_mut(row), other);
                    words::remove(layer.conflicts.row_mut(other), row);
                }
            }
        }
        positions.iter().for_each(|&position| rows[position as usize] = 0);
        work
    }
}
