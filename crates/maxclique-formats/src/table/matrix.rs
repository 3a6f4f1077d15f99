//! Adjacency matrices, with or without labels. Any entry but zero is an arc.

use super::cell;
use super::margins::{self, Entry, Margins};
use super::rows::Rows;
use super::sample::{Sample, cells};
use crate::collector::{Collector, Direction};
use crate::error::quoted;
use crate::head::Head;
use crate::labels::Names;
use crate::lines::Lines;
use crate::reader::threshold::{self, Threshold};
use crate::text::LabelDecoder;
use crate::{Format, GraphFile, Labels, ReadError, Reader};

/// The rows so far.
#[derive(Default)]
struct Matrix {
    margins: Margins,
    /// Whether a row may end early, with the rest of it blank.
    has_blanks: bool,
    columns: Names,
    rows: Names,
    decoder: LabelDecoder,
    pairs: Collector,
    height: usize,
    width: usize,
    /// Off the diagonal: the entries that are `NA` or the like, and whether any is neither 0 nor 1.
    unknown_entries: usize,
    has_weights: bool,
    has_fractions: bool,
    /// Whether any entry below the diagonal, and any above it, is other than zero.
    is_side_used: [bool; 2],
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = Sample::of(&Head::of(&mut lines)?, None);
    let (margins, _) = Margins::find(&sample, reader);
    let mut rows = Rows::new(lines, sample.dialect);
    let mut matrix =
        Matrix { margins, has_blanks: sample.dialect.delimiter().is_some(), ..Matrix::default() };
    for _ in 0..margins.titles + usize::from(margins.header_start.is_some()) {
        rows.advance()?;
    }
    if let Some(start) = margins.header_start {
        let labels = rows.cells().skip(start).map(|label| matrix.decoder.decode(label));
        let repeated = || ReadError::new("two columns have the same label").on_line(rows.number);
        matrix.columns = Names::if_distinct(labels)?.ok_or_else(repeated)?;
        matrix.width = matrix.columns.len();
        let labels: Vec<&[u8]> = matrix.columns.iter().map(str::as_bytes).collect();
        let is_below_size =
            margins.titles > 0 && Entry::of(&sample.rows[margins.titles - 1][0]).is_some();
        let are_numbers = labels.iter().all(|label| Entry::of(label).is_some())
            && !margins::are_placeholders(&labels);
        if is_below_size && are_numbers && !margins.has_row_labels && reader.has_header.is_none() {
            let cause = "the numbers between the size and the matrix look like weights, which go in a file for `--weights`; if they are labels, give `--header yes`";
            return Err(ReadError::new(cause).on_line(rows.number));
        }
    }
    while rows.advance()? {
        matrix.add_row(&rows, &reader.threshold).map_err(|error| error.on_line(rows.number))?;
    }
    let row_labels: Vec<&[u8]> =
        cells(sample.rows.get(margins.titles + 1..).unwrap_or_default(), margins.indent).collect();
    let header = sample
        .rows
        .get(margins.titles)
        .into_iter()
        .flatten()
        .skip(margins.header_start.unwrap_or(0));
    let has_better_header = margins::are_placeholders(&row_labels)
        && !margins::are_placeholders(&header.map(Vec::as_slice).collect::<Vec<_>>());
    matrix.finish(has_better_header, reader)
}

impl Matrix {
    fn add_row(&mut self, row: &Rows<'_>, threshold: &Threshold) -> Result<(), ReadError> {
        let (vertex, first) = (self.vertex_of(row)?, self.margins.first_entry());
        let filled = row.width().saturating_sub(first);
        for (field, column) in row.fields().skip(first).take(filled).zip(0..) {
            let entry = Entry::of(field)
                .ok_or_else(|| ReadError::new(format!("{} is not a number", quoted(field))))?;
            let value = match entry {
                Entry::Value(value) => Some(value),
                Entry::Unknown if threshold.is_set() => threshold::value_of(field),
                Entry::Unknown | Entry::Blank => None,
            };
            if value.is_some_and(|value| threshold.keeps_entry(value)) {
                self.pairs.add([vertex, column], Direction::Unstated)?;
            }
            if let Some(value) = value.filter(|&value| value != 0.0 && column != vertex) {
                self.has_weights |= value != 1.0;
                self.has_fractions |= self.has_weights && value.fract() != 0.0;
                self.is_side_used[usize::from(column > vertex)] = true;
            }
            self.unknown_entries +=
                usize::from(entry == Entry::Unknown && value.is_none() && column != vertex);
        }
        if !self.has_blanks && self.height > 0 && filled != self.width {
            return Err(ReadError::new(format!(
                "the row has {filled} entries, and the matrix {} columns",
                self.width
            )));
        }
        (self.height, self.width) = (self.height + 1, self.width.max(filled));
        Ok(())
    }

    fn vertex_of(&mut self, row: &Rows<'_>) -> Result<u32, ReadError> {
        let field = row.field(self.margins.indent);
        if !self.margins.has_row_labels {
            return Ok(self.height as u32);
        }
        let label = self.decoder.decode(field);
        if self.rows.vertex(&label)? as usize != self.height {
            return Err(ReadError::new(format!("two rows have the label {}", quoted(field))));
        }
        if self.margins.header_start.is_none() || self.margins.is_by_position {
            return Ok(self.height as u32);
        }
        self.columns.get(&label).ok_or_else(|| {
            ReadError::new(format!("no column has the label {}; an adjacency matrix has the same labels on both sides, and no totals", quoted(field)))
        })
    }

    /// `has_better_header` says that the row labels are mere numbers, and the header's are not.
    fn finish(mut self, has_better_header: bool, reader: &Reader) -> Result<GraphFile, ReadError> {
        let Self { margins, height, width, .. } = self;
        if height != width {
            return Err(not_square(height as u64, width as u64));
        }
        if margins.header_start.is_some() && self.columns.len() != width {
            return Err(ReadError::new(format!(
                "the matrix has {width} columns, and labels for {}",
                self.columns.len()
            )));
        }
        let (labels, reading) = match (margins.header_start, margins.has_row_labels) {
            (None, false) => (Labels::numbered_from(0, height), "without labels"),
            (None, true) => (self.rows.into_labels(), "with labels in its first column"),
            (Some(_), false) => (self.columns.into_labels(), "with labels in its first row"),
            (Some(_), true) => {
                let names = if margins.is_by_position && !has_better_header {
                    self.rows
                } else {
                    self.columns
                };
                (names.into_labels(), "with labels in its first row and column")
            }
        };
        let last =
            height.checked_sub(1).map(|last| labels.label(last).to_string()).unwrap_or_default();
        // The empty half of a triangular matrix has no values, and its arcs are not one-way.
        match self.is_side_used {
            [true, false] => self.pairs.arcs.retain(|[row, column]| column <= row),
            [false, true] => self.pairs.arcs.retain(|[row, column]| column >= row),
            _ => self.pairs.settle_direction(Direction::Directed),
        }
        let mut file = self.pairs.finish(height, labels, Format::Matrix, reader)?;
        file.looped.clear();
        if !reader.threshold.is_set() {
            file = threshold::warn_of_raw_scores(file, self.has_fractions, self.has_weights);
        }
        Ok(GraphFile { reading: Some(format!("adjacency matrix, {reading}")), ..file }
            .warn_if(
                self.unknown_entries > 0,
                format!(
                    "{} entries are missing or infinite, and were read as no edge",
                    self.unknown_entries
                ),
            )
            .warn_if(
                self.has_weights && cell::is_total(last.as_bytes()),
                format!("{last:?} was read as a vertex, but may be a row and a column of totals"),
            )
            .warn_if(self.decoder.has_guessed, LabelDecoder::WARNING))
    }
}

pub fn not_square(rows: u64, columns: u64) -> ReadError {
    ReadError::new(format!("a {rows} x {columns} matrix is not an adjacency matrix"))
}
