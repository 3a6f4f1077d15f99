//! The bound that dual values prove, in integers.
//!
//! Charge each row any price of zero or more for each of its vertices, and call what a vertex
//! weighs beyond its charges its profit. A set pays a row at most its limit times its price, so it
//! weighs no more than those payments and the positive profits. That holds for any prices, so the
//! errors of floating point can only loosen the bound.

use super::constraints::{Constraints, Fixing};
use crate::graph::{CompressedRows, Groups};
use crate::{Vertex, Weight};

/// Prices are rounded to this many binary places, so that millions of roundings cost less than 1.
const PLACES: u32 = 24;
pub const PRICE_DENOMINATOR: u128 = 1 << PLACES;

/// Rows that every independent set keeps to.
#[derive(Default)]
pub struct PricedRows {
    pub vertices: CompressedRows,
    /// For each, the numerator of its price, and its limit.
    pub terms: Vec<(i128, u32)>,
}

#[derive(Clone, Default)]
pub struct ExactBound {
    total: i128,
    profits: Vec<i128>,
}

impl ExactBound {
    /// Each price comes in parts, which are added up exactly.
    pub fn compute(
        &mut self,
        constraints: &Constraints,
        weights: &[Weight],
        fixings: &[Fixing],
        prices: &[[f64; 2]],
    ) {
        self.profits.clear();
        self.profits.extend(weights.iter().map(|&weight| i128::from(weight) << PLACES));
        self.total = 0;
        for (price, row) in prices.iter().map(fixed_price).zip(0..).filter(|&(price, _)| price > 0)
        {
            self.total += price * i128::from(constraints.limits[row as usize]);
            constraints
                .rows
                .row(row)
                .iter()
                .for_each(|&vertex| self.profits[vertex as usize] -= price);
        }
        for (&profit, fixing) in self.profits.iter().zip(fixings) {
            self.total += match fixing {
                Fixing::Free => profit.max(0),
                Fixing::In => profit,
                Fixing::Out => 0,
            };
        }
    }

    pub fn bound(&self) -> Weight {
        (self.total >> PLACES).clamp(0, i64::MAX.into()) as Weight
    }

    /// The bound before it is rounded down.
    pub fn estimate(&self) -> f64 {
        self.total as f64 / f64::from(1 << PLACES)
    }

    pub fn profit(&self, vertex: Vertex) -> f64 {
        self.profits[vertex as usize] as f64 / f64::from(1 << PLACES)
    }

    /// What every set that weighs `needed` or more does with a free vertex: going against the sign
    /// of its profit costs the bound that much.
    pub fn implied_fixing(&self, vertex: Vertex, needed: Weight) -> Fixing {
        let spare = self.total - (i128::from(needed) << PLACES);
        match self.profits[vertex as usize] {
            profit if profit > spare => Fixing::In,
            profit if -profit > spare => Fixing::Out,
            _ => Fixing::Free,
        }
    }
}

/// The bound of a graph that has only `groups` for rows, and no fixings.
pub fn bound_of_groups(groups: &Groups, weights: &[Weight], prices: &[f64]) -> Weight {
    let prices: Vec<i128> = prices.iter().map(|&price| fixed_price(&[price, 0.0])).collect();
    let profits = groups.memberships.rows().zip(weights).map(|(own, &weight)| {
        let charge: i128 = own.iter().map(|&group| prices[group as usize]).sum();
        ((i128::from(weight) << PLACES) - charge).max(0)
    });
    ExactBound { total: profits.chain(prices.iter().copied()).sum(), profits: Vec::new() }.bound()
}

/// The numerator of a price.
pub fn fixed_price(parts: &[f64; 2]) -> i128 {
    if parts[0] > 0.0 { (to_fixed(parts[0]) + to_fixed(parts[1])).max(0) } else { 0 }
}

/// No price needs to be above the greatest weight, and the limit keeps every sum within 128 bits.
fn to_fixed(price: f64) -> i128 {
    let limit = i64::MAX as f64;
    (price.clamp(-limit, limit) * PRICE_DENOMINATOR as f64) as i128
}
