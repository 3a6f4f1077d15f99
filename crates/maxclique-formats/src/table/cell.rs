//! What one field of a table holds.

use crate::fields;

/// How R, pandas, NumPy, spreadsheets and databases write that there is no value.
pub const MISSING: [&str; 11] =
    ["NA", "N/A", "n/a", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"];

/// A column is of the last kind that any of its cells has.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Missing,
    /// Digits, perhaps with a sign.
    Integer,
    /// Any other number, even a whole one such as `2.0`.
    Decimal,
    Word,
}

impl Kind {
    pub fn of(field: &[u8]) -> Self {
        if fields::whole_number(field.strip_prefix(b"-").unwrap_or(field)).is_some() {
            Self::Integer
        } else if is_missing(field) {
            Self::Missing
        } else if fields::number(field).is_some() {
            Self::Decimal
        } else {
            Self::Word
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Decimal)
    }
}

pub fn is_missing(field: &[u8]) -> bool {
    field.is_empty() || MISSING.iter().any(|word| word.as_bytes() == field)
}

pub fn is_fraction(field: &[u8]) -> bool {
    fields::number(field).is_some_and(|number| number.fract() != 0.0)
}

pub fn is_zero_or_one(field: &[u8]) -> bool {
    fields::number(field).is_some_and(|number| number == 0.0 || number == 1.0)
}

/// Whether it labels a row or a column of sums.
pub fn is_total(label: &[u8]) -> bool {
    ["total", "totals", "grandtotal", "sum", "all"].contains(&&*name_of(label))
}

/// Its letters and digits, in lower case.
pub fn name_of(field: &[u8]) -> String {
    let text = String::from_utf8_lossy(field);
    text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

pub fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

/// Its runs of letters and digits.
pub fn words(field: &[u8]) -> impl Iterator<Item = &[u8]> {
    field.split(|&byte| !is_in_word(byte)).filter(|word| !word.is_empty())
}

pub fn without_brackets(field: &[u8]) -> &[u8] {
    let is_inner = |byte: &u8| !b"[]{}'\" ".contains(byte);
    let start = field.iter().position(is_inner).unwrap_or(0);
    &field[start..field.iter().rposition(is_inner).map_or(0, |last| last + 1)]
}

/// What is the same for `2` and `2.0`.
pub fn value_of(field: &[u8]) -> Vec<u8> {
    let decimal = fields::number(field).filter(|_| Kind::of(field) == Kind::Decimal);
    decimal.map_or_else(|| field.to_vec(), |number| number.to_string().into_bytes())
}

/// Whether they are 0, 1, 2 and so on, or the same from 1.
pub fn count_up<'a>(cells: impl Iterator<Item = &'a [u8]> + Clone) -> bool {
    let counts_from = |start: u32| {
        cells.clone().zip(start..).all(|(cell, next)| fields::number(cell) == Some(next.into()))
    };
    counts_from(0) || counts_from(1)
}

pub fn are_distinct<'a>(mut cells: impl Iterator<Item = &'a [u8]>) -> bool {
    let mut seen = std::collections::HashSet::new();
    cells.all(|cell| seen.insert(cell))
}
