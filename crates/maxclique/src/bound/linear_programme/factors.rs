//! The inverse of a simplex basis: its LU factors, and the product form of the changes since.
//!
//! Rows and columns are both numbered in the order of their pivots, so the factors are triangular.

use super::elimination::Entry;
use super::sparse_vector::{NEGLIGIBLE, SparseVector};

/// Lists of indexed values, end to end.
#[derive(Clone, Default)]
struct Lists {
    starts: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Lists {
    fn set(&mut self, len: usize, entries: impl Iterator<Item = Entry> + Clone) {
        self.starts.clear();
        self.starts.resize(len + 2, 0);
        entries.clone().for_each(|(list, ..)| self.starts[list as usize + 2] += 1);
        (2..len + 2).for_each(|index| self.starts[index] += self.starts[index - 1]);
        self.entries.resize(self.starts[len + 1] as usize, (0, 0.0));
        for (list, index, value) in entries {
            let next = &mut self.starts[list as usize + 1];
            self.entries[*next as usize] = (index, value);
            *next += 1;
        }
        self.starts.pop();
    }

    #[inline(always)]
    fn of(&self, list: usize) -> &[(u32, f64)] {
        &self.entries[self.starts[list] as usize..self.starts[list + 1] as usize]
    }

    /// Solves a triangular system whose columns these are, and returns the steps taken.
    #[inline(always)]
    fn substitute<const IS_LOWER: bool>(
        &self,
        vector: &mut SparseVector,
        scale: impl Fn(usize) -> f64,
    ) -> u64 {
        let (width, mut steps) = (vector.used.len(), 0);
        for word in (0..width).map(|index| if IS_LOWER { index } else { width - 1 - index }) {
            let mut done = 0;
            while vector.used[word] != done {
                let left = vector.used[word] & !done;
                let bit = if IS_LOWER { left.trailing_zeros() } else { left.ilog2() };
                let index = 64 * word + bit as usize;
                let value = vector.values[index] * scale(index);
                if value.abs() <= NEGLIGIBLE {
                    vector.values[index] = 0.0;
                    vector.used[word] ^= 1 << bit;
                    continue;
                }
                done |= 1 << bit;
                vector.values[index] = value;
                let column = self.of(index);
                column
                    .iter()
                    .for_each(|&(other, entry)| vector.add(other as usize, -entry * value));
                steps += column.len() + 6;
            }
        }
        (steps + width) as u64
    }
}

#[derive(Clone, Default)]
pub struct Factors {
    lower_columns: Lists,
    lower_rows: Lists,
    upper_columns: Lists,
    upper_rows: Lists,
    inverse_pivots: Vec<f64>,
    /// For each change of a column, its position and its pivot, and the rest of the new column.
    changes: Vec<(u32, f64)>,
    changed_columns: Lists,
    pub steps: u64,
    /// The steps that the changes have cost.
    pub change_steps: u64,
}

impl Factors {
    /// `lower` has a column, a row and a value for each entry, and `upper` a row, a column and a value.
    pub fn set(&mut self, pivots: impl Iterator<Item = f64>, lower: &[Entry], upper: &[Entry]) {
        self.inverse_pivots.clear();
        self.inverse_pivots.extend(pivots.map(f64::recip));
        let (len, swapped) = (self.inverse_pivots.len(), |&(a, b, value): &Entry| (b, a, value));
        self.lower_columns.set(len, lower.iter().copied());
        self.lower_rows.set(len, lower.iter().map(swapped));
        self.upper_rows.set(len, upper.iter().copied());
        self.upper_columns.set(len, upper.iter().map(swapped));
        self.changes.clear();
        self.changed_columns.set(0, std::iter::empty());
        self.change_steps = 0;
    }

    pub fn change_count(&self) -> usize {
        self.changes.len()
    }

    /// Replaces the column at `position` by one that [`Self::solve`] has turned into `column`.
    pub fn change(&mut self, position: usize, column: &SparseVector) {
        let Lists { starts, entries } = &mut self.changed_columns;
        let rest = column.entries().filter(|&(index, _)| index != position);
        entries.extend(rest.map(|(index, value)| (index as u32, value)));
        starts.push(entries.len() as u32);
        self.changes.push((position as u32, column.values[position]));
    }

    /// Multiplies a column by the inverse.
    pub fn solve(&mut self, vector: &mut SparseVector) {
        self.steps += self.lower_columns.substitute::<true>(vector, |_| 1.0);
        self.steps +=
            self.upper_columns.substitute::<false>(vector, |index| self.inverse_pivots[index]);
        let mut steps = self.changes.len();
        for (number, &(position, pivot)) in self.changes.iter().enumerate() {
            if vector.values[position as usize].abs() > NEGLIGIBLE {
                let (value, column) =
                    (vector.values[position as usize] / pivot, self.changed_columns.of(number));
                vector.values[position as usize] = value;
                column
                    .iter()
                    .for_each(|&(other, entry)| vector.add(other as usize, -entry * value));
                steps += column.len();
            }
        }
        self.count_change_steps(steps);
    }

    /// Multiplies a row by the inverse.
    pub fn solve_transposed(&mut self, vector: &mut SparseVector) {
        for (number, &(position, pivot)) in self.changes.iter().enumerate().rev() {
            let product = |&(other, entry): &(u32, f64)| entry * vector.values[other as usize];
            let others: f64 = self.changed_columns.of(number).iter().map(product).sum();
            let value = (std::mem::take(&mut vector.values[position as usize]) - others) / pivot;
            if value != 0.0 {
                vector.add(position as usize, value);
            }
        }
        self.count_change_steps(self.changed_columns.entries.len());
        self.steps +=
            self.upper_rows.substitute::<true>(vector, |index| self.inverse_pivots[index]);
        self.steps += self.lower_rows.substitute::<false>(vector, |_| 1.0);
    }

    fn count_change_steps(&mut self, steps: usize) {
        self.steps += steps as u64;
        self.change_steps += steps as u64;
    }
}
