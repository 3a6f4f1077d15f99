//! The arithmetic of a sum of rows with prices, in integers.

use crate::derivation::Derivation;
use crate::part::Part;
use crate::{Error, Vertex, Weight};

/// The coefficients of a part's vertices, and the limit, in a sum of inequalities.
pub struct Inequality {
    pub coefficients: Vec<u128>,
    pub limit: u128,
}

impl Inequality {
    pub fn empty(part: &Part) -> Self {
        Self { coefficients: vec![0; part.len()], limit: 0 }
    }

    /// A vertex that is repeated counts that many times.
    pub fn add_row(&mut self, vertices: &[Vertex], limit: u32, price: u128) {
        vertices.iter().for_each(|&vertex| self.coefficients[vertex as usize] += price);
        self.limit += price * u128::from(limit);
    }

    /// The limit that follows for the coefficients `wanted`, by way of multiples of `denominator`.
    pub fn limit_for(&self, wanted: &[Weight], denominator: u128) -> u128 {
        let shortfall = |(&wanted, &has): (&Weight, &u128)| {
            (u128::from(wanted) * denominator).saturating_sub(has)
        };
        (self.limit + wanted.iter().zip(&self.coefficients).map(shortfall).sum::<u128>())
            / denominator
    }

    /// Turns the top entry, which is this inequality, into that one.
    pub fn adjust_to(
        &self,
        wanted: &[Weight],
        denominator: u128,
        part: &Part,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let pair = |vertex: Vertex| {
            (
                vertex,
                u128::from(wanted[vertex as usize]) * denominator,
                self.coefficients[vertex as usize],
            )
        };
        proof.push_sum(
            part.vertices().map(pair).filter(|(_, wanted, has)| wanted != has),
            |proof, (vertex, wanted, has)| {
                if wanted > has {
                    proof.push_upper_limit(part.variable(vertex));
                } else {
                    proof.push_lower_limit(part.variable(vertex));
                }
                proof.multiply(wanted.abs_diff(has));
                Ok(())
            },
        )?;
        proof.add();
        proof.divide(denominator);
        Ok(())
    }
}
