//! Where an adjacency matrix has its labels. Each way of placing them is tried, and the one that leaves the
//! most regular square is taken.

use std::collections::HashMap;

use super::cell::{self, Kind, name_of};
use super::sample::{self, Row, Sample, cell_of, cells};
use crate::fit::Fit;
use crate::{Reader, fields};

/// A table that is known only in part is taken for a matrix from this many columns on.
const LEAST_WIDE: usize = 33;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Entry {
    /// Any but zero is an arc.
    Value(f64),
    Blank,
    /// `NA`, `inf` or the like.
    Unknown,
}

impl Entry {
    /// `None` for a word.
    pub fn of(field: &[u8]) -> Option<Self> {
        let is_any =
            |words: &[&str]| words.iter().any(|word| field.eq_ignore_ascii_case(word.as_bytes()));
        Some(match field {
            b"0" | b"N" | b"F" => Self::Value(0.0),
            b"1" | b"Y" | b"T" => Self::Value(1.0),
            b"" | b"-" | b"." => Self::Blank,
            _ => match fields::number(field) {
                Some(value) => Self::Value(value),
                None if is_any(&["true", "yes", "x", "✓", "✔"]) => Self::Value(1.0),
                None if is_any(&["false", "no"]) => Self::Value(0.0),
                None if cell::is_missing(field) || is_any(&["inf", "-inf", "infinity"]) => {
                    Self::Unknown
                }
                None => return None,
            },
        })
    }

    pub fn value(self) -> f64 {
        if let Self::Value(value) = self { value } else { 0.0 }
    }
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Margins {
    pub titles: usize,
    /// The columns at the left that are empty throughout.
    pub indent: usize,
    /// The column of the header's first label, if there is a header.
    pub header_start: Option<usize>,
    pub has_row_labels: bool,
    /// Whether a row's vertex is told by its place, since the two margins have different labels.
    pub is_by_position: bool,
}

/// What is left within the margins. Of two ways that fit equally, that with the later shape is taken.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Shape {
    Broken,
    Square,
    /// A square of 0 and 1.
    Binary,
}

impl Margins {
    pub fn find(sample: &Sample, reader: &Reader) -> (Self, Fit) {
        let titles = title_count(&sample.rows);
        let rows = &sample.rows[titles..];
        let indent = (0..sample::widest(rows))
            .take_while(|&column| cells(rows, column).all(<[u8]>::is_empty))
            .count();
        let ways = [
            (None, false),
            (None, true),
            (Some(indent), false),
            (Some(indent), true),
            (Some(indent + 1), true),
        ];
        let assess = |(header_start, has_row_labels)| {
            let mut margins =
                Self { titles, indent, header_start, has_row_labels, is_by_position: false };
            let (fit, shape) = margins
                .assess(sample)
                .filter(|&(fit, _)| fit > Fit::No)
                .unwrap_or((Fit::No, Shape::Broken));
            // Without any evidence, a forced reading has no labels.
            (margins, (fit, shape, fit > Fit::No || header_start.is_none() && !has_row_labels))
        };
        // Of ways that fit equally, the last has the most labels.
        let is_allowed = |(start, _): &(Option<usize>, bool)| {
            reader.has_header.is_none_or(|has_header| has_header == start.is_some())
        };
        let best = ways.into_iter().filter(is_allowed).map(assess).max_by_key(|&(_, rank)| rank);
        best.map_or((Self::default(), Fit::No), |(margins, (fit, ..))| (margins, fit))
    }

    /// The column of a row's first entry.
    pub fn first_entry(&self) -> usize {
        self.indent + usize::from(self.has_row_labels)
    }

    /// `None` if it does not fit.
    fn assess(&mut self, sample: &Sample) -> Option<(Fit, Shape)> {
        let rows = &sample.rows[self.titles..];
        let (first, body) = (rows.first()?, &rows[usize::from(self.header_start.is_some())..]);
        let header: Option<Vec<&[u8]>> =
            self.header_start.map(|start| first.iter().skip(start).map(Vec::as_slice).collect());
        let row_labels: Option<Vec<&[u8]>> =
            self.has_row_labels.then(|| cells(body, self.indent).collect());
        let are_labels = |labels: &Vec<&[u8]>| {
            labels.iter().all(|label| !label.is_empty() && !cell::is_fraction(label))
                && cell::are_distinct(labels.iter().copied())
        };
        if !header.iter().chain(&row_labels).all(are_labels) {
            return None;
        }
        let entries_of =
            |row: &Row| row.iter().skip(self.first_entry()).map(|field| Entry::of(field)).collect();
        let entries: Vec<Vec<Option<Entry>>> = body.iter().map(entries_of).collect();
        let widest = entries.iter().map(Vec::len).max().unwrap_or(0);
        let size = header.as_ref().map_or(widest, Vec::len);
        let may_be_short = sample.dialect.delimiter().is_some();
        let is_even =
            entries.iter().all(|row| row.len() == size || may_be_short && row.len() < size);
        let words = entries.iter().flatten().filter(|entry| entry.is_none()).count();
        let is_binary = words == 0
            && entries.iter().flatten().flatten().all(|entry| [0.0, 1.0].contains(&entry.value()));
        // One row alone shows nothing of whether its first number is a label.
        let has_doubtful_labels = !sample.is_whole
            && header.is_none()
            && body.len() < 4
            && row_labels.iter().flatten().any(|label| Entry::of(label).is_some());
        let is_square = if sample.is_whole {
            body.len() == size
        } else {
            size >= LEAST_WIDE && body.len() <= size
        };
        if size < 2 || has_doubtful_labels {
            return None;
        }

        let columns: HashMap<&[u8], usize> = header.iter().flatten().copied().zip(0..).collect();
        let places: Vec<Option<usize>> =
            row_labels.iter().flatten().map(|label| columns.get(label).copied()).collect();
        let shared = places.iter().flatten().count();
        if !(is_even && is_square && words == 0) {
            // Names on both margins leave no doubt of what is meant.
            let full_rows = entries.iter().filter(|row| row.len() == size).count();
            let are_names = columns.keys().any(|label| Kind::of(label) == Kind::Word);
            if are_names
                && shared > 2
                && 2 * shared > size.max(body.len())
                && is_even
                && (words == 0 || cell_of(first, self.indent).is_empty())
                && 2 * full_rows > body.len()
            {
                return Some((Fit::Certain, Shape::Broken));
            }
            let has_shape = is_even
                && words == 0
                && (is_binary && size > 2 && body.len() > 2
                    || shared > 4 && shared + 1 >= size.min(body.len()));
            return (has_shape || is_roughly_square(&entries, sample.is_whole))
                .then_some((Fit::Flawed, Shape::Broken));
        }

        let has_same_labels = header.is_some() && row_labels.is_some() && shared == places.len();
        let mut square = Square { rows: vec![None; size] };
        for (index, row) in entries.iter().enumerate() {
            let place = if has_same_labels { places[index]? } else { index };
            square.rows[place] = Some(row.iter().flatten().map(|entry| entry.value()).collect());
        }
        let (fit, shape) = (
            square.fit(is_binary, header.is_some() && row_labels.is_none()),
            if is_binary { Shape::Binary } else { Shape::Square },
        );
        let (Some(header), Some(row_labels)) = (header, row_labels) else {
            return Some((fit, shape));
        };
        let corner = cell_of(first, self.indent);
        let has_entry_in_corner = self.header_start > Some(self.indent)
            && !corner.is_empty()
            && Entry::of(corner).is_some();
        let fit = if has_entry_in_corner {
            // The first row of any symmetric matrix is like its first column.
            let has_words = header.iter().any(|label| Entry::of(label).is_none());
            let has_arcs = entries.iter().flatten().flatten().any(|entry| entry.value() != 0.0);
            let least_size = if fields::number(corner) == Some(0.0) { 5 } else { 3 };
            Fit::Certain
                .when(has_same_labels && (has_words || is_binary && has_arcs && size >= least_size))
        } else if has_same_labels {
            // A data frame of edges has numbers on both margins too.
            let has_names = header.iter().any(|label| Kind::of(label) == Kind::Word);
            if has_names || size > 4 || square.is_regular() {
                Fit::Certain.when(has_names || widest > 1)
            } else {
                fit.max(Fit::Possible).when(widest == size)
            }
        } else if are_respelt(&header, &row_labels)
            || square.is_symmetric()
                && [&header, &row_labels].iter().any(|labels| are_placeholders(labels))
        {
            self.is_by_position = true;
            fit
        } else {
            Fit::Flawed.when(size > 4 || is_binary && size > 2)
        };
        Some((fit, shape))
    }
}

/// Titles are a word or two, or the size of the matrix.
fn title_count(rows: &[Row]) -> usize {
    let most_words = if rows.last().is_some_and(|row| row.len() > 4) { 2 } else { 1 };
    let is_title = |row: &&Row| {
        (1..=most_words).contains(&row.len()) && !row[0].is_empty() && Entry::of(&row[0]).is_none()
    };
    let titles = rows.iter().take_while(is_title).count();
    let is_size = |row: &Row| {
        let width = sample::widest(&rows[titles + 1..]);
        row.len() <= 2
            && row.len() < width
            && fields::whole_number(cell_of(row, 0)) == Some(width as u64)
    };
    titles + usize::from(rows.get(titles).is_some_and(is_size))
}

/// A wide table of numbers with a flaw is to be refused as a matrix, and not read as a list of edges.
fn is_roughly_square(entries: &[Vec<Option<Entry>>], is_whole: bool) -> bool {
    let (height, cells) = (entries.len(), entries.iter().flatten());
    let width = entries.get(height / 2).map_or(0, Vec::len);
    let is_even = 4 * entries.iter().filter(|row| row.len() == width).count() >= 3 * height;
    let fits =
        if is_whole { width.abs_diff(height) <= 3 } else { width >= LEAST_WIDE && height <= width };
    width >= 8 && fits && is_even && 4 * cells.clone().flatten().count() >= 3 * cells.count()
}

/// Whether they only number the rows or the columns, as `0, 1, 2` and `V1, V2, V3` do.
pub fn are_placeholders(labels: &[&[u8]]) -> bool {
    cell::count_up(
        labels
            .iter()
            .map(|label| label.strip_prefix(b"V").or(label.strip_prefix(b"X")).unwrap_or(label)),
    )
}

/// Whether the header has the row labels as R changes them, or with the same numbers written another way.
fn are_respelt(header: &[&[u8]], row_labels: &[&[u8]]) -> bool {
    header.iter().zip(row_labels).all(|(column, row)| {
        let (name, own) = (name_of(column), name_of(row));
        name == own
            || name.strip_prefix(['x', 'v']) == Some(&own)
            || cell::value_of(column) == cell::value_of(row)
    })
}

/// The rows of a matrix that the sample has.
struct Square {
    rows: Vec<Option<Vec<f64>>>,
}

impl Square {
    fn get(&self, row: usize, column: usize) -> f64 {
        self.rows[row].as_ref().and_then(|row| row.get(column)).copied().unwrap_or(0.0)
    }

    fn known(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.rows.len()).filter(|&row| self.rows[row].is_some())
    }

    fn all_below_diagonal(&self, holds: impl Fn(usize, usize) -> bool) -> bool {
        let known: Vec<usize> = self.known().collect();
        known.iter().all(|&row| {
            known.iter().take_while(|&&column| column < row).all(|&column| holds(row, column))
        })
    }

    fn is_symmetric(&self) -> bool {
        self.all_below_diagonal(|row, column| self.get(row, column) == self.get(column, row))
    }

    fn has_diagonal(&self, value: f64) -> bool {
        self.known().all(|row| self.get(row, row) == value)
    }

    fn is_regular(&self) -> bool {
        self.is_symmetric() && (self.has_diagonal(0.0) || self.has_diagonal(1.0))
    }

    /// A small table of edges is often square, so a small matrix has to be regular. So has one that
    /// `may_be_table` by its margins.
    fn fit(&self, is_binary: bool, may_be_table: bool) -> Fit {
        let (is_hollow, is_regular) = (self.has_diagonal(0.0), self.is_regular());
        let is_triangle = is_hollow
            && (self.all_below_diagonal(|row, column| self.get(row, column) == 0.0)
                || self.all_below_diagonal(|row, column| self.get(column, row) == 0.0));
        match self.rows.len() {
            2 if is_binary && is_regular => Fit::Likely,
            2 => Fit::Possible.when(is_binary || is_regular && is_hollow),
            4.. if is_regular => Fit::Certain,
            size if size > 4 && (is_hollow || !may_be_table)
                || is_binary
                || is_regular
                || is_triangle =>
            {
                Fit::Likely
            }
            _ => Fit::Possible.when(is_hollow || self.is_symmetric()),
        }
    }
}
