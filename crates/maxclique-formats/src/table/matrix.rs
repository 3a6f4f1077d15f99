//! Adjacency matrices, with or without labels. Any entry but zero is an arc.

use std::collections::HashSet;

use super::columns::named_ends;
use super::rows::Rows;
use super::sample::{Row, Sample};
use crate::collector::{Collector, Direction};
use crate::error::quoted;
use crate::head::Head;
use crate::labels::Names;
use crate::lines::Lines;
use crate::text::LabelDecoder;
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields};

/// Where the labels are.
#[derive(Debug, Clone, Copy)]
struct Margins {
    titles: usize,
    has_header: bool,
    /// The header's first label is in this column.
    header_start: usize,
    has_row_labels: bool,
}

impl Margins {
    fn of(sample: &Sample) -> Self {
        let is_text = |field: &Vec<u8>| entry(field).is_none();
        let is_title = |row: &&Row| row.len() == 1 && is_text(&row[0]);
        let titles = sample.rows.iter().take_while(is_title).count();
        let none = Row::new();
        let (first, second) = (
            sample.rows.get(titles).unwrap_or(&none),
            sample.rows.get(titles + 1).unwrap_or(&none),
        );
        let counts = |cells: &[Vec<u8>]| {
            let numbers = || cells.iter().map(|cell| fields::whole_number(cell));
            cells.len() > 2
                && [0, 1]
                    .into_iter()
                    .any(|start| numbers().zip(start..).all(|(number, n)| number == Some(n)))
        };
        let has_corner = first.first().is_some_and(Vec::is_empty)
            && first[1..].iter().all(|label| !label.is_empty());
        let has_header = first.iter().skip(1).any(is_text)
            || counts(first)
            || counts(first.get(1..).unwrap_or_default());
        let is_short = has_header && !has_corner && second.len() == first.len() + 1;
        let has_row_labels =
            second.first().is_some_and(is_text) || has_header && (has_corner || is_short);
        Self {
            titles,
            has_header,
            header_start: usize::from(has_row_labels && !is_short),
            has_row_labels,
        }
    }
}

/// Whether a cell is an arc. `None` if it is not an entry.
fn entry(field: &[u8]) -> Option<bool> {
    match field {
        b"" | b"0" => Some(false),
        b"1" => Some(true),
        _ if field.eq_ignore_ascii_case(b"true") => Some(true),
        _ if field.eq_ignore_ascii_case(b"false") => Some(false),
        _ => fields::number(field).map(|value| value != 0.0),
    }
}

/// Whether it is square, as far as can be seen, and unlike a few columns about edges.
pub fn is_plausible(sample: &Sample) -> bool {
    is_roughly_square(sample) || is_square(sample)
}

/// A wide table of numbers with a flaw is to be refused as a matrix, not read as a list of edges.
fn is_roughly_square(sample: &Sample) -> bool {
    let (rows, height) = (&sample.rows, sample.rows.len());
    let width = rows.get(height / 2).map_or(0, Vec::len);
    let cells = rows.iter().flatten();
    let is_even = rows.iter().filter(|row| row.len() == width).count() * 4 >= height * 3;
    let fits =
        if sample.is_whole { width.abs_diff(height) <= 3 } else { width > 32 && height <= width };
    width >= 8
        && fits
        && is_even
        && 4 * cells.clone().filter(|field| entry(field).is_some()).count() >= 3 * cells.count()
        && rows.iter().all(|row| named_ends(row).is_none())
}

fn is_square(sample: &Sample) -> bool {
    let margins = Margins::of(sample);
    let rows = &sample.rows[margins.titles..];
    let Some(first) = rows.first() else { return false };
    let body = &rows[usize::from(margins.has_header)..];
    let cells = |row: &'_ Row| {
        row.iter().skip(usize::from(margins.has_row_labels)).map(|field| entry(field)).collect()
    };
    let Some(body): Option<Vec<Vec<bool>>> = body.iter().map(cells).collect() else { return false };
    let size = if margins.has_header {
        first.len().saturating_sub(margins.header_start)
    } else {
        body.iter().map(Vec::len).max().unwrap_or(0)
    };
    let is_even =
        body.iter().all(|row| row.len() == size || sample.delimiter.is_some() && row.len() < size);
    if !sample.is_whole {
        return is_even && size > 32 && body.len() <= size;
    }
    let arc = |u: usize, v: usize| body[u].get(v) == Some(&true);
    let is_binary = rows
        .iter()
        .flatten()
        .all(|field| fields::number(field).is_none_or(|value| value == 0.0 || value == 1.0));
    is_even
        && size > 1
        && body.len() == size
        && (size > 4
            || has_labels_twice(sample)
            || is_binary
            || (0..size).all(|u| !arc(u, u) && (0..u).all(|v| arc(u, v) == arc(v, u))))
}

/// Whether every row starts with a different one of the labels in the header.
pub fn has_labels_twice(sample: &Sample) -> bool {
    let margins = Margins::of(sample);
    let Some((header, body)) = sample.rows[margins.titles..].split_first() else { return false };
    let columns: HashSet<_> = header.iter().skip(margins.header_start).collect();
    let rows: HashSet<_> = body.iter().filter_map(|row| row.first()).collect();
    margins.has_header && margins.has_row_labels && rows == columns
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = Sample::of(&Head::of(&mut lines)?, None);
    let margins = Margins::of(&sample);
    let (mut rows, mut decoder) = (Rows::new(lines, sample.delimiter), LabelDecoder::default());
    for _ in 0..margins.titles + usize::from(margins.has_header) {
        rows.advance()?;
    }
    let mut names = Names::default();
    if margins.has_header {
        let labels = rows.fields().skip(margins.header_start).take_while(|label| !label.is_empty());
        let repeated = || ReadError::new("two columns have the same label").on_line(rows.number);
        names =
            Names::if_distinct(labels.map(|label| decoder.decode(label)))?.ok_or_else(repeated)?;
    }

    let (mut pairs, mut count, mut width) = (Collector::default(), 0, names.len());
    while rows.advance()? {
        let mut read_row = || {
            let label = decoder.decode(rows.field(0));
            let vertex = match (margins.has_row_labels, margins.has_header) {
                (true, true) => names.get(&label).ok_or_else(|| {
                    ReadError::new(format!("no column has the label {}", quoted(rows.field(0))))
                })?,
                (true, false) => names.vertex(&label)?,
                (false, _) => count as u32,
            };
            let mut filled = 0;
            for (field, column) in rows.fields().skip(usize::from(margins.has_row_labels)).zip(0..)
            {
                let not_a_number = || ReadError::new(format!("{} is not a number", quoted(field)));
                if entry(field).ok_or_else(not_a_number)? {
                    pairs.add([vertex, column], Direction::Directed)?;
                }
                filled = if field.is_empty() { filled } else { column as usize + 1 };
            }
            if sample.delimiter.is_none() && count > 0 && filled != width {
                return Err(ReadError::new(format!(
                    "the row has {filled} entries, and the first has {width}"
                )));
            }
            (count, width) = (count + 1, width.max(filled));
            Ok(())
        };
        read_row().map_err(|error| error.on_line(rows.number))?;
    }
    let is_labelled = margins.has_header || margins.has_row_labels;
    if count != width || is_labelled && names.len() != count {
        return Err(not_square(count as u64, width as u64));
    }
    let labels = if is_labelled { names.into_labels() } else { Labels::numbered_from(0, count) };
    Ok(pairs
        .finish(count, labels, Format::Matrix, reader)?
        .warn_if(decoder.has_guessed, LabelDecoder::WARNING))
}

pub fn not_square(rows: u64, columns: u64) -> ReadError {
    ReadError::new(format!("a {rows} x {columns} matrix is not an adjacency matrix"))
}
