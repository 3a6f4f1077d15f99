//! The dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992) and a ratio test that
//! flips bounds (Fourer, 1994).
//!
//! Every variable has two bounds, so any basis is dual feasible once each nonbasic variable is at the bound
//! that its profit favours. It can therefore go on from its last basis after any change, and stop anywhere.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::basis::{Basis, NONBASIC};
use super::constraints::{Constraints, Fixing};
use super::sparse_vector::SparseVector;
use crate::Weight;
use crate::bitset::words;

const PRIMAL_TOLERANCE: f64 = 1e-7;
const LEAST_PIVOT: f64 = 1e-7;

/// A pivot this many times smaller than another in reach is passed over, for stability.
const PIVOT_RATIO: f64 = 20.0;

/// Ties stall the method, so weights are raised at random, by this much in all.
const PERTURBATION: f64 = 0.05;

/// With huge weights that is lost in rounding. So after this many iterations without progress, they are
/// raised by this share of the largest, until the next restart.
const MAX_STALL: u32 = 100;
const STALL_PERTURBATION: f64 = 1e-9;

#[derive(Clone, Default)]
pub struct Simplex {
    basis: Basis,
    /// Weights are divided by this.
    scale: f64,
    costs: Vec<f64>,
    /// The costs from before a stall.
    true_costs: Option<Vec<f64>>,
    stall: u32,
    dual_tolerance: f64,
    /// For each variable. Profits are what the field calls reduced costs.
    bounds: Vec<[f64; 2]>,
    values: Vec<f64>,
    profits: Vec<f64>,
    objective: f64,
    /// The positions whose variables may be out of bounds.
    suspects: Vec<u64>,
    /// A row of the inverse, and its products with the columns.
    inverse_row: SparseVector,
    pivot_row: SparseVector,
    column: SparseVector,
    scratch: SparseVector,
    /// The variables that the ratio test has passed, and those that it has yet to reach, by ratio.
    passed: Vec<u32>,
    breakpoints: Vec<Reverse<(u64, u32)>>,
    steps: u64,
    pub iterations: u64,
}

impl Simplex {
    /// It starts from the slacks, unless it is given a variable for each row.
    pub fn new(constraints: &Constraints, weights: &[Weight], basis: Option<Vec<u32>>) -> Self {
        let scale = weights.iter().copied().fold(1, Weight::max) as f64;
        let (noise, mut random) =
            (PERTURBATION / weights.len() as f64, fastrand::Rng::with_seed(1));
        let mut simplex = Self {
            scale,
            costs: weights
                .iter()
                .map(|&weight| (weight as f64 + noise * random.f64_inclusive()) / scale)
                .collect(),
            dual_tolerance: (1e-3 * noise / scale).clamp(1e-13, 1e-9),
            values: vec![0.0; weights.len() + constraints.len()],
            ..Self::default()
        };
        simplex.basis.variables =
            basis.unwrap_or_else(|| (weights.len() as u32..).take(constraints.len()).collect());
        simplex.basis.norms = vec![1.0; constraints.len()];
        simplex.basis.factorise(constraints);
        simplex
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        3 * (self.steps + self.basis.steps()) / 2
    }

    /// The vertices' values.
    pub fn solution(&self) -> &[f64] {
        &self.values[..self.costs.len()]
    }

    /// It only falls, and is a bound but for rounding.
    pub fn objective(&self) -> f64 {
        self.objective * self.scale
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.basis.positions[variable] != NONBASIC
    }

    pub fn price(&self, row: usize) -> f64 {
        -self.profits[self.costs.len() + row] * self.scale
    }

    /// The change in each row's price that would cancel `errors`, the true profits of basic vertices.
    pub fn price_corrections(&mut self, errors: impl Fn(u32) -> f64) -> Vec<f64> {
        let vertex_count = self.costs.len() as u32;
        self.solve_for_prices(
            |variable| if variable < vertex_count { errors(variable) } else { 0.0 },
        );
        self.basis.pivots.iter().map(|&pivot| self.scratch.values[pivot as usize]).collect()
    }

    /// For a basic `variable`, the multiples of the rows that add up to its row of the tableau.
    pub fn multipliers(&mut self, variable: usize) -> Vec<(u32, f64)> {
        self.scratch.clear(self.basis.rows.len());
        self.scratch.add(self.basis.positions[variable] as usize, 1.0);
        self.basis.factors.solve_transposed(&mut self.scratch);
        self.scratch.entries().map(|(pivot, value)| (self.basis.rows[pivot], value)).collect()
    }

    /// Follows [`Constraints::replace`]. [`Self::restart`] must come next.
    pub fn replace_rows(&mut self, constraints: &Constraints, kept: &[u32]) {
        self.basis.replace_rows(constraints, kept);
        self.values.truncate(self.costs.len());
        self.values.resize(self.basis.positions.len(), 0.0);
    }

    pub fn restart(&mut self, constraints: &Constraints, fixings: &[Fixing]) {
        if let Some(costs) = self.true_costs.take() {
            self.costs = costs;
        }
        self.bounds.clear();
        self.bounds.extend(fixings.iter().map(|fixing| match fixing {
            Fixing::Free => [0.0, 1.0],
            Fixing::In => [1.0, 1.0],
            Fixing::Out => [0.0, 0.0],
        }));
        self.bounds.extend(constraints.limits.iter().map(|&limit| [0.0, f64::from(limit)]));
        self.compute_profits(constraints);
        self.compute_values(constraints);
    }

    /// Makes one iteration. Returns false if the solution is optimal.
    pub fn iterate(&mut self, constraints: &Constraints) -> bool {
        let Some(position) = self.choose_leaving() else { return false };
        let leaving = self.basis.variables[position] as usize;
        self.compute_pivot_row(constraints, position);
        let Some(entering) = self.choose_entering(self.violation(leaving)) else { return false };
        self.iterations += 1;

        self.column.clear(constraints.len());
        self.basis.add_column(constraints, entering, 1.0, &mut self.column);
        self.basis.factors.solve(&mut self.column);
        // The pivot is known by its row and by its column. If they differ, the factors have decayed.
        let pivot = self.pivot_row.values[entering];
        let is_accurate = (self.column.values[position] - pivot).abs() < 1e-6 * pivot.abs();
        if is_accurate || self.basis.factors.change_count() == 0 {
            self.pivot(constraints, position, entering);
        }
        let has_stalled = self.stall >= MAX_STALL;
        if has_stalled {
            self.perturb();
        }
        if has_stalled || !is_accurate || self.basis.is_worth_factorising() {
            self.basis.factorise(constraints);
            self.compute_profits(constraints);
            self.compute_values(constraints);
        }
        true
    }

    fn perturb(&mut self) {
        let mut random = fastrand::Rng::with_seed(self.iterations);
        self.true_costs.get_or_insert_with(|| self.costs.clone());
        self.costs.iter_mut().for_each(|cost| *cost += STALL_PERTURBATION * random.f64_inclusive());
        self.stall = 0;
    }

    fn solve_for_prices(&mut self, cost: impl Fn(u32) -> f64) {
        self.scratch.clear(self.basis.variables.len());
        for (position, &variable) in self.basis.variables.iter().enumerate() {
            self.scratch.add(position, cost(variable));
        }
        self.basis.factors.solve_transposed(&mut self.scratch);
    }

    fn compute_profits(&mut self, constraints: &Constraints) {
        // Prices may differ by less than what the factors take for a rounding error.
        const MAGNIFICATION: f64 = (1_u64 << 20) as f64;
        let costs = std::mem::take(&mut self.costs);
        self.solve_for_prices(|variable| {
            MAGNIFICATION * costs.get(variable as usize).unwrap_or(&0.0)
        });
        self.profits.clone_from(&costs);
        self.profits.resize(self.bounds.len(), 0.0);
        for (pivot, price) in self.scratch.entries() {
            let (row, price) = (self.basis.rows[pivot], price / MAGNIFICATION);
            self.profits[costs.len() + row as usize] = -price;
            constraints
                .rows
                .row(row)
                .iter()
                .for_each(|&vertex| self.profits[vertex as usize] -= price);
        }
        self.basis.variables.iter().for_each(|&variable| self.profits[variable as usize] = 0.0);
        self.costs = costs;
        self.steps += (constraints.rows.entry_count() + 8 * self.bounds.len()) as u64;
    }

    fn compute_values(&mut self, constraints: &Constraints) {
        self.scratch.clear(constraints.len());
        for (&pivot, &limit) in self.basis.pivots.iter().zip(&constraints.limits) {
            self.scratch.add(pivot as usize, f64::from(limit));
        }
        for variable in
            (0..self.bounds.len()).filter(|&variable| self.basis.positions[variable] == NONBASIC)
        {
            let ([lower, upper], profit) = (self.bounds[variable], self.profits[variable]);
            let is_high = if profit.abs() > self.dual_tolerance {
                profit > 0.0
            } else {
                self.values[variable] >= upper
            };
            self.values[variable] = if is_high { upper } else { lower };
            if self.values[variable] != 0.0 {
                self.basis.add_column(
                    constraints,
                    variable,
                    -self.values[variable],
                    &mut self.scratch,
                );
            }
        }
        self.basis.factors.solve(&mut self.scratch);
        for (&variable, &value) in self.basis.variables.iter().zip(&self.scratch.values) {
            self.values[variable as usize] = value;
        }
        self.suspects.resize(constraints.len().div_ceil(64), 0);
        words::fill(&mut self.suspects, constraints.len());
        self.objective =
            self.costs.iter().zip(&self.values).map(|(cost, value)| cost * value).sum();
    }

    /// How far a variable is above its upper bound, or if negative, below its lower one.
    #[inline(always)]
    fn violation(&self, variable: usize) -> f64 {
        let ([lower, upper], value) = (self.bounds[variable], self.values[variable]);
        (value - upper).max(0.0) + (value - lower).min(0.0)
    }

    fn choose_leaving(&mut self) -> Option<usize> {
        let (mut best, mut best_score) = (None, 0.0);
        for word in 0..self.suspects.len() {
            for position in words::elements(&[self.suspects[word]]).map(|bit| 64 * word + bit) {
                let violation = self.violation(self.basis.variables[position] as usize);
                if violation.abs() <= PRIMAL_TOLERANCE {
                    words::remove(&mut self.suspects, position);
                } else if violation * violation > best_score * self.basis.norms[position] {
                    (best, best_score) =
                        (Some(position), violation * violation / self.basis.norms[position]);
                }
                self.steps += 3;
            }
        }
        best
    }

    fn compute_pivot_row(&mut self, constraints: &Constraints, position: usize) {
        self.inverse_row.clear(constraints.len());
        self.inverse_row.add(position, 1.0);
        self.basis.factors.solve_transposed(&mut self.inverse_row);
        self.pivot_row.clear(self.bounds.len());
        for (pivot, value) in self.inverse_row.entries() {
            let row = self.basis.rows[pivot];
            self.pivot_row.add(self.costs.len() + row as usize, value);
            constraints
                .rows
                .row(row)
                .iter()
                .for_each(|&vertex| self.pivot_row.add(vertex as usize, value));
            self.steps += 4 * constraints.rows.row(row).len() as u64 + 10;
        }
        self.steps += 200 + self.bounds.len() as u64 / 8;
    }

    /// The ratio test. It passes the variables whose flips leave some of `violation`, and leaves them in
    /// `passed`.
    fn choose_entering(&mut self, violation: f64) -> Option<usize> {
        let mut breakpoints = std::mem::take(&mut self.breakpoints);
        breakpoints.clear();
        for (variable, entry) in self.pivot_row.entries() {
            let [lower, upper] = self.bounds[variable];
            let direction = if self.values[variable] == lower { 1.0 } else { -1.0 };
            if lower < upper
                && direction * entry * violation.signum() > LEAST_PIVOT
                && !self.is_basic(variable)
            {
                let ratio = (-direction * self.profits[variable]).max(0.0).abs() / entry.abs();
                // Positive floats are in the order of their bits.
                breakpoints.push(Reverse((ratio.to_bits(), variable as u32)));
            }
        }
        let size = |variable: u32| self.pivot_row.values[variable as usize].abs();
        let (mut breakpoints, mut left) = (BinaryHeap::from(breakpoints), violation.abs());
        let (mut entering, mut reach) = (None, f64::INFINITY);
        self.passed.clear();
        while let Some(Reverse((ratio, variable))) = breakpoints.pop()
            && f64::from_bits(ratio) <= reach
        {
            left -= size(variable) * self.bounds[variable as usize][1];
            if left > PRIMAL_TOLERANCE {
                self.passed.push(variable);
                continue;
            }
            // Of those that tie within the tolerance, the largest pivot wins (Harris, 1973).
            reach = reach.min(f64::from_bits(ratio) + self.dual_tolerance / size(variable));
            entering = entering.filter(|&best| size(best) >= size(variable)).or(Some(variable));
        }
        let largest = self.passed.iter().map(|&variable| size(variable)).fold(0.0, f64::max);
        while entering.is_none_or(|variable| PIVOT_RATIO * size(variable) < largest)
            && !self.passed.is_empty()
        {
            entering = self.passed.pop();
        }
        self.breakpoints = breakpoints.into_vec();
        entering.map(|variable| variable as usize)
    }

    fn pivot(&mut self, constraints: &Constraints, position: usize, entering: usize) {
        let (leaving, pivot) =
            (self.basis.variables[position] as usize, self.pivot_row.values[entering]);
        let target = self.bounds[leaving][usize::from(self.violation(leaving) > 0.0)];
        self.flip_passed(constraints);

        let change = (self.values[leaving] - target) / pivot;
        self.objective += change * self.profits[entering];
        self.values[entering] += change;
        let norm: f64 = self.inverse_row.entries().map(|(_, value)| value * value).sum();
        self.basis.factors.solve(&mut self.inverse_row);
        for (other, entry) in self.column.entries() {
            self.values[self.basis.variables[other] as usize] -= change * entry;
            let (ratio, own) = (entry / pivot, &mut self.basis.norms[other]);
            *own = (*own + ratio * (ratio * norm - 2.0 * self.inverse_row.values[other])).max(1e-2);
            words::insert(&mut self.suspects, other);
            self.steps += 6;
        }
        (self.values[leaving], self.basis.norms[position]) = (target, norm / (pivot * pivot));

        let step = self.profits[entering] / pivot;
        self.stall = if step.abs() <= self.dual_tolerance { self.stall + 1 } else { 0 };
        self.pivot_row
            .entries()
            .for_each(|(variable, entry)| self.profits[variable] -= step * entry);
        (self.profits[entering], self.profits[leaving]) = (0.0, -step);

        self.basis.factors.change(position, &self.column);
        self.basis.variables[position] = entering as u32;
        (self.basis.positions[entering], self.basis.positions[leaving]) =
            (position as u32, NONBASIC);
    }

    fn flip_passed(&mut self, constraints: &Constraints) {
        if self.passed.is_empty() {
            return;
        }
        self.scratch.clear(constraints.len());
        for variable in self.passed.iter().map(|&variable| variable as usize) {
            let change = self.bounds[variable][1] - 2.0 * self.values[variable];
            self.values[variable] += change;
            self.objective += change * self.profits[variable];
            self.basis.add_column(constraints, variable, change, &mut self.scratch);
        }
        self.basis.factors.solve(&mut self.scratch);
        for (position, change) in self.scratch.entries() {
            self.values[self.basis.variables[position] as usize] -= change;
            words::insert(&mut self.suspects, position);
        }
    }
}
