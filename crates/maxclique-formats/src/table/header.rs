//! Finds the titles and the header above a list of edges.

use super::cell::{self, Kind, name_of};
use super::pair_names;
use super::sample::{self, Row, Sample, cell_of, cells};
use crate::Reader;

/// A title and a header are within this many rows.
const MAX_LEADING_ROWS: usize = 10;

#[derive(Debug, Default)]
pub struct Header {
    /// The rows before the first edge.
    pub leading_rows: usize,
    /// A name for each column of the rows below, if there are names.
    pub names: Option<Row>,
    /// Whether the header lacks one name, and it is not clear whether that is the first or the last.
    pub may_be_shifted: bool,
}

impl Header {
    pub fn find(sample: &Sample, reader: &Reader) -> Self {
        let rows = &sample.rows;
        let filled = |row: &Row| row.iter().filter(|field| !field.is_empty()).count();
        let titles = rows.iter().take(MAX_LEADING_ROWS).take_while(|row| filled(row) < 2).count();
        let found = match reader.has_header {
            Some(false) => None,
            given => by_names(rows, reader).or_else(|| above_numbers(rows, titles)).or_else(|| {
                let (first, body) = rows[titles..].split_first()?;
                (given.is_some() || differs_from(first, body, sample)).then_some(titles)
            }),
        };
        let Some(index) = found else {
            let names = in_comment(sample, &rows[titles..], reader);
            return Self { leading_rows: titles, names, may_be_shifted: false };
        };

        let (mut names, body) = (rows[index].clone(), &rows[index + 1..]);
        let mut may_be_shifted = false;
        if is_short(&names, body) {
            // R and pandas leave the column of row names out of the header.
            let [first, second, third] = [0, 1, 2].map(|column| sample::kind_of(body, column));
            let is_index = second == third
                && (sample.starts_quoted && second != Kind::Word
                    || first != second
                    || cell::count_up(cells(body, 0)));
            if is_index {
                names.insert(0, Vec::new());
            }
            may_be_shifted = !is_index && second == third;
        }
        Self { leading_rows: index + 1, names: Some(names), may_be_shifted }
    }
}

/// The columns that are not empty throughout, and then those past the end.
pub fn used_columns(rows: &[Row]) -> impl Iterator<Item = usize> {
    let width = sample::widest(rows);
    (0..width).filter(|&column| cells(rows, column).any(|cell| !cell.is_empty())).chain(width..)
}

/// The column that `--columns` means by `name`.
pub fn column_named(names: &Row, name: &str) -> Option<usize> {
    let is_near =
        |field: &Vec<u8>| !name_of(field).is_empty() && name_of(field) == name_of(name.as_bytes());
    names
        .iter()
        .position(|field| field == name.as_bytes())
        .or_else(|| names.iter().position(is_near))
}

/// The columns that `row` names as the ends: those asked for, or else those of a known name.
fn named_ends(row: &Row, reader: &Reader) -> Option<[usize; 2]> {
    let asked = reader.columns.iter().flatten().filter(|name| name.parse::<usize>().is_err());
    let asked: Option<Vec<usize>> = asked.map(|name| column_named(row, name)).collect();
    match asked.as_deref() {
        Some(&[first, .., last] | &[first @ last]) => Some([first, last]),
        _ => pair_names::known(row).first().copied(),
    }
}

fn by_names(rows: &[Row], reader: &Reader) -> Option<usize> {
    rows.iter().take(MAX_LEADING_ROWS).enumerate().position(|(index, row)| {
        // Below the top, a row whose names are labels elsewhere is an edge.
        named_ends(row, reader).is_some_and(|ends| index == 0 || !recurs(row, ends, rows))
    })
}

/// NumPy and SNAP write the header as the last comment.
fn in_comment(sample: &Sample, body: &[Row], reader: &Reader) -> Option<Row> {
    let line = sample.comments.last()?.get(1..)?;
    let separates =
        |byte: &u8| sample.dialect.delimiter().map_or(byte.is_ascii_whitespace(), |d| d == *byte);
    let fields = line.split(separates).map(<[u8]>::trim_ascii).filter(|field| !field.is_empty());
    let names: Row = fields.map(<[u8]>::to_vec).collect();
    (names.len() == sample::widest(body) && named_ends(&names, reader).is_some()).then_some(names)
}

/// The last of the rows of words above rows of numbers.
fn above_numbers(rows: &[Row], titles: usize) -> Option<usize> {
    let ends: Vec<usize> = used_columns(&rows[titles..]).take(2).collect();
    let numbers =
        |row: &Row| ends.iter().filter(|&&end| Kind::of(cell_of(row, end)).is_number()).count();
    let words = rows.iter().take(MAX_LEADING_ROWS).take_while(|row| numbers(row) < 2).count();
    let body = &rows[words..];
    // A few other rows may be a footer, a vertex alone, or the header again.
    let has_word = |row: &&Row| ends.iter().any(|&end| Kind::of(cell_of(row, end)) == Kind::Word);
    let others = body.iter().filter(has_word).filter(|&row| !rows[..words].contains(row)).count();
    let is_header = words > titles
        && !body.is_empty()
        && 4 * others <= body.len()
        && rows[titles..words].iter().all(|row| numbers(row) == 0)
        && !recurs(&rows[words - 1], [ends[0], ends[1]], body);
    is_header.then(|| words - 1)
}

/// Whether `first` is unlike the rows of `body`, in one of the ways that a header is.
fn differs_from(first: &Row, body: &[Row], sample: &Sample) -> bool {
    let used: Vec<usize> = used_columns(&sample.rows).take(3).collect();
    if first.len() > used[2] && first[used[0]].is_empty() {
        return true;
    }
    let ends = [used[0], used[1]];
    let has_default_names =
        first.iter().zip(0..).all(|(name, number)| *name == number.to_string().as_bytes());
    if body.is_empty() {
        return false;
    }
    if has_default_names {
        let has_no_number = |&end: &usize| cells(body, end).all(|cell| !Kind::of(cell).is_number());
        return ends.iter().all(has_no_number)
            || body.len() > 1
                && is_short(first, body)
                && cell::count_up(cells(body, 0))
                && cell_of(&body[0], 0) == b"0";
    }
    let has_weight_title = first.iter().skip(used[2]).any(|name| name_of(name) == "weight");
    if has_weight_title {
        return true;
    }
    if first.iter().any(|name| Kind::of(name).is_number()) || recurs(first, ends, body) {
        return false;
    }
    let is_even =
        sample.dialect.delimiter().is_some() || body.iter().all(|row| row.len() == first.len());
    let is_above_numbers = |column: usize| {
        Kind::of(&first[column]) == Kind::Word && sample::kind_of(body, column).is_number()
    };
    is_even && (0..first.len()).any(is_above_numbers)
        || is_short(first, body) && sample::kind_of(body, 0) == Kind::Integer
        || pair_names::with_one_stem(first)
            .iter()
            .any(|(ends, stem)| is_unlike_labels(stem, *ends, body))
}

/// Whether no label could be a sibling of two names such as `V1` and `V2`.
fn is_unlike_labels(stem: &str, ends: [usize; 2], body: &[Row]) -> bool {
    let mut labels = ends.into_iter().flat_map(|end| cells(body, end)).map(name_of);
    match stem.chars().count() {
        0 => labels.all(|label| label.chars().count() > 1 || label.contains(char::is_numeric)),
        1 => {
            "vxn".contains(stem)
                && labels.all(|label| {
                    label.chars().skip(1).any(char::is_alphabetic) || !label.is_ascii()
                })
        }
        _ => labels.all(|label| !label.starts_with(stem)),
    }
}

/// Whether each row has one field more than `names`, and starts with a value of its own.
fn is_short(names: &Row, body: &[Row]) -> bool {
    !body.is_empty()
        && body.iter().all(|row| row.len() == names.len() + 1)
        && cell::are_distinct(cells(body, 0))
}

/// Whether one of the fields of `row` at `ends` is also an end in another kind of row.
fn recurs(row: &Row, ends: [usize; 2], rows: &[Row]) -> bool {
    let names = ends.map(|end| cell_of(row, end));
    let has_name = |other: &Row| {
        ends.iter()
            .map(|&end| cell_of(other, end))
            .any(|cell| !cell.is_empty() && names.contains(&cell))
    };
    rows.iter().any(|other| other != row && has_name(other))
}
