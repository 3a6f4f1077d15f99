//! Which variables are basic. Variable `v` is vertex `v`, and those after the vertices are the rows' slacks.

use super::constraints::Constraints;
use super::elimination::Elimination;
use super::factors::Factors;
use super::sparse_vector::SparseVector;

/// The position of a variable that is not basic.
pub const NONBASIC: u32 = u32::MAX;

/// More changes than this since the last factorisation let rounding errors grow.
const MAX_CHANGES: usize = 200;

#[derive(Clone, Default)]
pub struct Basis {
    /// For each position, its variable, and the squared length of its row of the inverse.
    pub variables: Vec<u32>,
    pub norms: Vec<f64>,
    /// For each variable.
    pub positions: Vec<u32>,
    pub factors: Factors,
    /// The row of each pivot, and the pivot of each row.
    pub rows: Vec<u32>,
    pub pivots: Vec<u32>,
    elimination: Elimination,
    /// The steps of the last factorisation.
    cost: u64,
}

impl Basis {
    pub fn steps(&self) -> u64 {
        self.factors.steps + self.elimination.steps
    }

    pub fn is_worth_factorising(&self) -> bool {
        self.factors.change_count() >= MAX_CHANGES || self.factors.change_steps > 2 * self.cost
    }

    /// Adds a multiple of a variable's column to `vector`, whose entries are in the order of the pivots.
    #[inline]
    pub fn add_column(
        &self,
        constraints: &Constraints,
        variable: usize,
        multiple: f64,
        vector: &mut SparseVector,
    ) {
        match variable.checked_sub(constraints.columns.len()) {
            Some(row) => vector.add(self.pivots[row] as usize, multiple),
            None => {
                for &row in constraints.columns.row(variable as u32) {
                    vector.add(self.pivots[row as usize] as usize, multiple);
                }
            }
        }
    }

    /// Follows [`Constraints::replace`]. The slacks of the dropped rows must be basic, and the new ones are.
    pub fn replace_rows(&mut self, constraints: &Constraints, kept: &[u32]) {
        let first_slack = constraints.columns.len() as u32;
        let mut slacks = vec![None; self.variables.len()];
        kept.iter().zip(first_slack..).for_each(|(&row, slack)| slacks[row as usize] = Some(slack));
        let renamed = |variable: u32| {
            variable.checked_sub(first_slack).map_or(Some(variable), |row| slacks[row as usize])
        };
        let old = self
            .variables
            .iter()
            .zip(&self.norms)
            .filter_map(|(&variable, &norm)| Some((renamed(variable)?, norm)));
        let new = (kept.len()..constraints.len()).map(|row| (first_slack + row as u32, 1.0));
        (self.variables, self.norms) = old.chain(new).unzip();
        self.factorise(constraints);
    }

    /// It gives the variables new positions. Slacks replace any that depend on the others.
    pub fn factorise(&mut self, constraints: &Constraints) {
        let (len, first_slack, steps_before) =
            (constraints.len(), constraints.columns.len(), self.elimination.steps);
        while !self.eliminate(constraints) {
            let (mut is_row_done, mut is_column_done) = (vec![false; len], vec![false; len]);
            for &(row, column, _) in &self.elimination.pivots {
                (is_row_done[row as usize], is_column_done[column as usize]) = (true, true);
            }
            let columns = (0..len).filter(|&column| !is_column_done[column]);
            for (row, column) in (0..len).filter(|&row| !is_row_done[row]).zip(columns) {
                (self.variables[column], self.norms[column]) = ((first_slack + row) as u32, 1.0);
            }
        }
        let Elimination { pivots, lower, upper, steps, .. } = &mut self.elimination;
        let mut new_positions = vec![0; len];
        for (&(row, column, _), number) in pivots.iter().zip(0..) {
            (self.pivots[row as usize], new_positions[column as usize]) = (number, number);
        }
        lower.iter_mut().for_each(|(_, row, _)| *row = self.pivots[*row as usize]);
        upper.iter_mut().for_each(|(_, column, _)| *column = new_positions[*column as usize]);
        self.factors.set(pivots.iter().map(|&(.., value)| value), lower, upper);
        self.rows = pivots.iter().map(|&(row, ..)| row).collect();
        (self.variables, self.norms) = pivots
            .iter()
            .map(|&(_, column, _)| (self.variables[column as usize], self.norms[column as usize]))
            .unzip();
        self.positions.clear();
        self.positions.resize(first_slack + len, NONBASIC);
        self.variables
            .iter()
            .zip(0..)
            .for_each(|(&variable, position)| self.positions[variable as usize] = position);
        *steps += (30 * len + 10 * (lower.len() + upper.len()) + first_slack) as u64;
        self.cost = *steps - steps_before;
    }

    /// Returns whether the basis is regular.
    fn eliminate(&mut self, constraints: &Constraints) -> bool {
        let (elimination, first_slack) = (&mut self.elimination, constraints.columns.len() as u32);
        elimination.start(constraints.len());
        self.pivots.clear();
        self.pivots.resize(constraints.len(), NONBASIC);
        let variables = self.variables.iter().copied().zip(0..);
        for (slack, column) in variables.clone().filter(|&(variable, _)| variable >= first_slack) {
            self.pivots[(slack - first_slack) as usize] = elimination.pivots.len() as u32;
            elimination.add_unit_pivot(slack - first_slack, column);
        }
        for (vertex, column) in variables.filter(|&(variable, _)| variable < first_slack) {
            for &row in constraints.columns.row(vertex) {
                match self.pivots[row as usize] {
                    NONBASIC => elimination.insert(row, column),
                    pivot => elimination.upper.push((pivot, column, 1.0)),
                }
            }
        }
        elimination.run();
        elimination.pivots.len() == constraints.len()
    }
}
