//! Drops the states that the prices of a linear programme show to fall short.
//!
//! Call a row **open** if it has a vertex that is still to be decided. Those vertices weigh no more
//! than the open rows' limits at their prices, and their own positive profits. Each vertex that a
//! set already has takes its part of those limits, and is charged for that. This holds for any
//! prices, and the sums are exact.

use std::sync::Arc;

use super::decomposition::TreeDecomposition;
use crate::Vertex;
use crate::bound::linear_programme::{PRICE_DENOMINATOR, PricedRows};

/// Weights are multiplied by this.
pub const UNIT: i128 = PRICE_DENOMINATOR as i128;

pub struct PriceBound {
    pub rows: Arc<PricedRows>,
    /// The open rows, each after the last step that has one of its vertices. The next to close is
    /// last.
    open: Vec<(usize, u32)>,
    /// For each vertex, the prices of its open rows.
    pub charges: Vec<i128>,
    /// What the vertices that are yet to be decided can add, if no charge is made.
    pub rest: i128,
    steps: usize,
}

impl PriceBound {
    /// It stands before the first step.
    pub fn new(rows: Arc<PricedRows>, tree: &TreeDecomposition, weights: &[i64]) -> Self {
        let mut steps = vec![0; weights.len()];
        tree.order.iter().enumerate().for_each(|(step, &vertex)| steps[vertex as usize] = step);
        let (mut charges, mut open, mut rest) = (vec![0; weights.len()], Vec::new(), 0);
        for ((vertices, &(price, limit)), row) in rows.vertices.rows().zip(&rows.terms).zip(0..) {
            vertices.iter().for_each(|&vertex| charges[vertex as usize] += price);
            open.push((
                vertices.iter().map(|&vertex| steps[vertex as usize]).max().unwrap_or(0),
                row,
            ));
            rest += price * i128::from(limit);
        }
        open.sort_unstable_by(|a, b| b.cmp(a));
        let mut bound = Self { rows, open, charges, rest, steps: 0 };
        bound.rest +=
            tree.order.iter().map(|&vertex| bound.positive_profit(vertex, weights)).sum::<i128>();
        bound
    }

    /// Moves on until so many `steps` have been taken.
    pub fn advance_to(&mut self, steps: usize, tree: &TreeDecomposition, weights: &[i64]) {
        for step in self.steps..steps {
            self.rest -= self.positive_profit(tree.order[step], weights);
            while let Some((_, row)) = self.open.pop_if(|&mut (last, _)| last == step) {
                let (price, limit) = self.rows.terms[row as usize];
                self.rest -= price * i128::from(limit);
                self.rows
                    .vertices
                    .row(row)
                    .iter()
                    .for_each(|&vertex| self.charges[vertex as usize] -= price);
            }
        }
        self.steps = steps;
    }

    /// All the rows of `vertex` have to be open.
    fn positive_profit(&self, vertex: Vertex, weights: &[i64]) -> i128 {
        (i128::from(weights[vertex as usize]) * UNIT - self.charges[vertex as usize]).max(0)
    }
}
