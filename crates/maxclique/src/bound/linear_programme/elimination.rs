//! Sparse Gaussian elimination, with pivots after Markowitz (1957): a short column, and a short row in it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::sparse_vector::NEGLIGIBLE;

/// A pivot is at least this share of the largest entry of its column. More is stabler, and fills more.
const PIVOT_THRESHOLD: f64 = 0.1;

/// A column with nothing larger depends on the others.
const LEAST_PIVOT: f64 = 1e-8;

const ABSENT: u32 = u32::MAX;

/// An entry of a factor: a pivot's number, a row or a column, and a value.
pub type Entry = (u32, u32, f64);

#[derive(Clone, Default)]
pub struct Elimination {
    /// The row, the column and the value of each pivot, in order.
    pub pivots: Vec<(u32, u32, f64)>,
    /// The multiple of a pivot's row that was taken from another row.
    pub lower: Vec<Entry>,
    /// The other entries of a pivot's row, by column.
    pub upper: Vec<Entry>,
    pub steps: u64,
    /// The entries that are left of each row, and the rows that have had an entry in each column.
    rows: Vec<Vec<(u32, f64)>>,
    columns: Vec<Vec<u32>>,
    counts: Vec<u32>,
    is_column_done: Vec<bool>,
    short_columns: BinaryHeap<Reverse<(u32, u32)>>,
    single_columns: Vec<u32>,
    single_rows: Vec<u32>,
    /// For each column, its place in the row being changed.
    places: Vec<u32>,
    entries: Vec<(u32, f64)>,
}

impl Elimination {
    /// Starts on a square matrix of `len` rows of zeros.
    pub fn start(&mut self, len: usize) {
        self.rows.iter_mut().for_each(Vec::clear);
        self.rows.resize_with(len, Vec::new);
        self.columns.iter_mut().for_each(Vec::clear);
        self.columns.resize_with(len, Vec::new);
        self.is_column_done.clear();
        self.is_column_done.resize(len, false);
        self.places.resize(len, ABSENT);
        self.pivots.clear();
        self.lower.clear();
        self.upper.clear();
    }

    /// Adds 1 to an entry. The columns come one after another.
    pub fn insert(&mut self, row: u32, column: u32) {
        match self.rows[row as usize].last_mut() {
            Some((last, value)) if *last == column => *value += 1.0,
            _ => {
                self.rows[row as usize].push((column, 1.0));
                self.columns[column as usize].push(row);
            }
        }
        self.steps += 4;
    }

    /// Takes as a pivot a 1 that is alone in its column. None of its row may be inserted, and the rest of
    /// the row is the caller's to add to `upper`.
    pub fn add_unit_pivot(&mut self, row: u32, column: u32) {
        self.pivots.push((row, column, 1.0));
        self.is_column_done[column as usize] = true;
    }

    /// A singular matrix is left with fewer pivots than rows.
    pub fn run(&mut self) {
        self.counts.clear();
        self.counts.extend(self.columns.iter().map(|column| column.len() as u32));
        for index in 0..self.rows.len() as u32 {
            self.single_rows.extend((self.rows[index as usize].len() == 1).then_some(index));
            self.enqueue(index);
        }
        while let Some(column) = self.next_column() {
            self.eliminate(column);
        }
    }

    fn enqueue(&mut self, column: u32) {
        match self.counts[column as usize] {
            0 => {}
            1 => self.single_columns.push(column),
            count => self.short_columns.push(Reverse((count, column))),
        }
    }

    fn next_column(&mut self) -> Option<u32> {
        loop {
            let column = if let Some(column) = self.single_columns.pop() {
                column
            } else if let Some(row) = self.single_rows.pop() {
                let [(column, _)] = self.rows[row as usize][..] else { continue };
                column
            } else {
                let Reverse((count, column)) = self.short_columns.pop()?;
                if count < self.counts[column as usize] && !self.is_column_done[column as usize] {
                    self.enqueue(column);
                    continue;
                }
                column
            };
            if !std::mem::replace(&mut self.is_column_done[column as usize], true) {
                return Some(column);
            }
        }
    }

    fn eliminate(&mut self, column: u32) {
        let mut entries = std::mem::take(&mut self.entries);
        entries.clear();
        for &row in &self.columns[column as usize] {
            let own = &mut self.rows[row as usize];
            self.steps += own.len() as u64 + 10;
            let place = own.iter().position(|&(other, _)| other == column);
            entries.extend(place.map(|place| (row, own.swap_remove(place).1)));
        }
        let largest = entries.iter().fold(0.0, |largest, (_, value)| value.abs().max(largest));
        let stable = entries
            .iter()
            .filter(|(_, value)| value.abs() >= LEAST_PIVOT.max(PIVOT_THRESHOLD * largest));
        if let Some(&(pivot_row, pivot)) =
            stable.min_by_key(|&&(row, _)| self.rows[row as usize].len())
        {
            let number = self.pivots.len() as u32;
            self.pivots.push((pivot_row, column, pivot));
            let mut rest = std::mem::take(&mut self.rows[pivot_row as usize]);
            for &(row, value) in
                entries.iter().filter(|&&(row, value)| row != pivot_row && value.abs() > NEGLIGIBLE)
            {
                self.lower.push((number, row, value / pivot));
                self.subtract(row, value / pivot, &rest);
            }
            for (other, value) in rest.drain(..) {
                self.upper.extend((value.abs() > NEGLIGIBLE).then_some((number, other, value)));
                self.counts[other as usize] -= 1;
                self.enqueue(other);
            }
            self.rows[pivot_row as usize] = rest;
        }
        self.entries = entries;
    }

    fn subtract(&mut self, row: u32, multiple: f64, pivot_row: &[(u32, f64)]) {
        let own = &mut self.rows[row as usize];
        if !pivot_row.is_empty() {
            own.iter()
                .zip(0..)
                .for_each(|(&(column, _), place)| self.places[column as usize] = place);
            for &(column, value) in pivot_row.iter().filter(|(_, value)| value.abs() > NEGLIGIBLE) {
                if let Some((_, entry)) = own.get_mut(self.places[column as usize] as usize) {
                    *entry -= multiple * value;
                } else {
                    own.push((column, -multiple * value));
                    self.columns[column as usize].push(row);
                    self.counts[column as usize] += 1;
                }
            }
            own.iter().for_each(|&(column, _)| self.places[column as usize] = ABSENT);
            self.steps += 3 * (own.len() + pivot_row.len()) as u64;
        }
        self.single_rows.extend((own.len() == 1).then_some(row));
    }
}
