//! What the columns of a table hold, counted over any number of rows in bounded memory.

use std::hash::BuildHasher;

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::cell;
use crate::fields;

/// Later columns are taken to hold nothing of note.
const MOST_COLUMNS: usize = 32;

/// A column with more values keeps only those whose hashes end in enough zeros. That is a fair
/// sample, and the same one in every column and for every order of the rows.
const MOST_VALUES: usize = 1 << 14;

#[derive(Default)]
pub struct Column {
    pub words: u64,
    pub numbers: u64,
    pub has_fractions: bool,
    pub has_zero: bool,
    pub has_repeats: bool,
    /// The first row of each value, by its hash.
    first_rows: HashMap<u64, u64>,
    zeros_needed: u32,
    /// It is the same for two columns that repeat their values in the same rows.
    pub pattern: u64,
}

impl Column {
    /// Returns the hash of the cell's value, unless it has none.
    pub fn add(&mut self, cell: &[u8]) -> Option<u64> {
        let number = fields::whole_number(cell).map(|n| n as f64).or_else(|| fields::number(cell));
        let hash = match number {
            Some(number) => {
                self.numbers += 1;
                self.has_fractions |= number.fract() != 0.0;
                self.has_zero |= number == 0.0;
                FixedState::default().hash_one(number.to_bits())
            }
            None if cell::is_missing(cell) => return None,
            None => {
                self.words += 1;
                FixedState::default().hash_one(cell)
            }
        };
        if hash.trailing_zeros() >= self.zeros_needed {
            let row = self.filled();
            let first_row = *self.first_rows.entry(hash).or_insert(row);
            self.has_repeats |= first_row != row;
            self.pattern = self.pattern.wrapping_mul(31).wrapping_add(first_row);
        }
        if self.first_rows.len() > MOST_VALUES {
            self.zeros_needed += 1;
            self.first_rows.retain(|hash, _| hash.trailing_zeros() >= self.zeros_needed);
        }
        Some(hash)
    }

    pub fn filled(&self) -> u64 {
        self.words + self.numbers
    }

    pub fn is_of_words(&self) -> bool {
        self.words > self.numbers
    }

    pub fn distinct(&self) -> u64 {
        (self.first_rows.len() as u64) << self.zeros_needed
    }

    pub fn is_constant(&self) -> bool {
        self.distinct() == 1 && self.filled() > 2
    }

    /// Whether each row has a value of its own.
    pub fn is_key(&self) -> bool {
        !self.has_repeats && self.filled() > 2
    }

    /// How many values it has in common with `other`.
    pub fn shared_with(&self, other: &Self) -> u64 {
        let shared = self.first_rows.keys().filter(|hash| other.first_rows.contains_key(hash));
        (shared.count() as u64) << self.zeros_needed.max(other.zeros_needed)
    }
}

#[derive(Default)]
pub struct Profile {
    pub rows: u64,
    /// It has a bit for each length of a row.
    widths: u64,
    pub columns: [Column; MOST_COLUMNS],
    /// For each column and each earlier one, the rows in which the two are equal.
    loops: Vec<u64>,
    nothing: Column,
}

impl Profile {
    /// A row of one cell is no edge, and shows nothing.
    pub fn add<'a>(&mut self, cells: impl Iterator<Item = &'a [u8]> + Clone) {
        if cells.clone().filter(|cell| !cell.is_empty()).nth(1).is_none() {
            return;
        }
        let (mut hashes, mut width) = ([None; MOST_COLUMNS], 0);
        self.loops.resize(MOST_COLUMNS * MOST_COLUMNS, 0);
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            hashes[width] = column.add(cell);
            for earlier in (0..width).filter(|_| hashes[width].is_some()) {
                self.loops[width * MOST_COLUMNS + earlier] +=
                    u64::from(hashes[earlier] == hashes[width]);
            }
            width += 1;
        }
        self.widths |= 1 << width;
        self.rows += 1;
    }

    pub fn column(&self, index: usize) -> &Column {
        self.columns.get(index).unwrap_or(&self.nothing)
    }

    /// The columns that are not empty throughout.
    pub fn used(&self) -> impl Iterator<Item = usize> + Clone {
        (0..MOST_COLUMNS).filter(|&index| self.columns[index].filled() > 0)
    }

    /// How many different lengths the rows have.
    pub fn width_count(&self) -> u32 {
        self.widths.count_ones()
    }

    pub fn loops(&self, [a, b]: [usize; 2]) -> u64 {
        self.loops.get(a.max(b) * MOST_COLUMNS + a.min(b)).copied().unwrap_or(0)
    }
}
