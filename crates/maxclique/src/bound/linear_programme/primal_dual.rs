//! The primal-dual hybrid gradient method (Chambolle and Pock, 2011), with Halpern's averaging and restarts
//! (Lu and Yang, 2024). An iteration takes linear time, and a few hundred come close to the optimum.

use super::constraints::{Constraints, Fixing};
use crate::Weight;

#[derive(Clone, Default)]
pub struct PrimalDual {
    /// Weights are divided by this, which balances the steps of values and of prices.
    pub scale: f64,
    costs: Vec<f32>,
    vertices: Iterates,
    rows: Iterates,
    /// The step's values, reflected about it.
    extrapolated: Vec<f32>,
    since_restart: u32,
    pub work: u64,
}

/// The values of the vertices, or the prices of the rows.
#[derive(Clone, Default)]
struct Iterates {
    /// The result of the last step.
    latest: Vec<f32>,
    /// Where the next step starts, and where the first since the restart did.
    current: Vec<f32>,
    anchor: Vec<f32>,
}

impl Iterates {
    fn restart(&mut self) {
        self.current.clone_from(&self.latest);
        self.anchor.clone_from(&self.latest);
    }

    /// Records a step's result, and returns its reflection.
    #[inline(always)]
    fn step_to(&mut self, index: usize, value: f32, anchor_share: f32) -> f32 {
        let reflected = 2.0 * value - self.current[index];
        self.latest[index] = value;
        self.current[index] = reflected + anchor_share * (self.anchor[index] - reflected);
        reflected
    }
}

impl PrimalDual {
    pub fn new(constraints: &Constraints, weights: &[Weight]) -> Self {
        let scale = weights.iter().sum::<Weight>() as f64 / weights.len() as f64;
        Self {
            scale,
            costs: weights.iter().map(|&weight| (weight as f64 / scale) as f32).collect(),
            vertices: Iterates { latest: vec![0.0; weights.len()], ..Iterates::default() },
            rows: Iterates { latest: vec![0.0; constraints.len()], ..Iterates::default() },
            extrapolated: vec![0.0; weights.len()],
            ..Self::default()
        }
    }

    /// [`Self::restart`] must come next.
    pub fn start_at(&mut self, values: impl Iterator<Item = f32>, prices: &[f64]) {
        self.vertices.latest = values.collect();
        self.rows.latest = prices.iter().map(|price| (price / self.scale) as f32).collect();
    }

    pub fn solution(&self) -> impl Iterator<Item = f64> {
        self.vertices.latest.iter().map(|&value| f64::from(value))
    }

    pub fn price(&self, row: usize) -> f64 {
        f64::from(self.rows.latest[row]) * self.scale
    }

    /// Follows [`Constraints::replace`]. [`Self::restart`] must come next.
    pub fn replace_rows(&mut self, constraints: &Constraints, kept: &[u32]) {
        self.rows.latest = kept.iter().map(|&row| self.rows.latest[row as usize]).collect();
        self.rows.latest.resize(constraints.len(), 0.0);
    }

    pub fn restart(&mut self) {
        self.vertices.restart();
        self.rows.restart();
        self.since_restart = 0;
    }

    pub fn iterate(&mut self, constraints: &Constraints, fixings: &[Fixing]) {
        let anchor_share = 1.0 / (self.since_restart + 2) as f32;
        let sum =
            |list: &[u32], of: &[f32]| list.iter().map(|&index| of[index as usize]).sum::<f32>();
        for (vertex, fixing) in fixings.iter().enumerate() {
            let column = constraints.columns.row(vertex as u32);
            let value = match fixing {
                Fixing::Free => {
                    let profit = self.costs[vertex] - sum(column, &self.rows.current);
                    (self.vertices.current[vertex] + profit / column.len().max(1) as f32)
                        .clamp(0.0, 1.0)
                }
                Fixing::In => 1.0,
                Fixing::Out => 0.0,
            };
            self.extrapolated[vertex] = self.vertices.step_to(vertex, value, anchor_share);
        }
        for (index, &limit) in constraints.limits.iter().enumerate() {
            let row = constraints.rows.row(index as u32);
            let excess = sum(row, &self.extrapolated) - limit as f32;
            let price = (self.rows.current[index] + excess / row.len() as f32).max(0.0);
            self.rows.step_to(index, price, anchor_share);
        }
        self.since_restart += 1;
        self.work += (3 * constraints.rows.entry_count() / 2
            + 8 * (fixings.len() + constraints.len())) as u64;
    }
}
