//! Splits lines into fields, and skips comments and empty rows.

use csv_core::ReadRecordResult;

use crate::ReadError;
use crate::limits::MAX_LINE_BYTES;
use crate::lines::Lines;

pub struct Rows<'a> {
    pub lines: Lines<'a>,
    /// `None` stands for any run of white space.
    delimiter: Option<u8>,
    csv: csv_core::Reader,
    text: Vec<u8>,
    /// Where each field ends in `text`.
    ends: Vec<usize>,
    /// The line that the current row starts on.
    pub number: u64,
    /// The last line that was skipped as a comment, but could be a row with a label like `#tag`.
    pub doubtful_comment: Option<u64>,
}

impl<'a> Rows<'a> {
    pub fn new(lines: Lines<'a>, delimiter: Option<u8>) -> Self {
        let csv = csv_core::ReaderBuilder::new().delimiter(delimiter.unwrap_or(b',')).build();
        Self {
            lines,
            delimiter,
            csv,
            text: Vec::new(),
            ends: Vec::new(),
            number: 0,
            doubtful_comment: None,
        }
    }

    /// Moves to the next row that has something in it, and returns whether there is one.
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        while let Some((line, number)) = self.lines.next_line()? {
            if is_comment(line, self.delimiter) {
                if self.number > 0 && !is_sure_comment(line.trim_ascii()) {
                    self.doubtful_comment = Some(number);
                }
                continue;
            }
            self.text.clear();
            self.ends.clear();
            if self.delimiter.is_none() {
                for field in split_quoted(line) {
                    self.text.extend_from_slice(field);
                    self.ends.push(self.text.len());
                }
            } else {
                let mut is_whole = feed(&mut self.csv, line, &mut self.text, &mut self.ends);
                while !is_whole {
                    let line = self.lines.next_line()?.filter(|_| self.text.len() < MAX_LINE_BYTES);
                    let unclosed =
                        || ReadError::new("a quotation mark is never closed").on_line(number);
                    is_whole = feed(
                        &mut self.csv,
                        line.ok_or_else(unclosed)?.0,
                        &mut self.text,
                        &mut self.ends,
                    );
                }
            }
            if self.fields().any(|field| !field.is_empty()) {
                self.number = number;
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Empty if the row is too short.
    pub fn field(&self, column: usize) -> &[u8] {
        let Some(&end) = self.ends.get(column) else { return &[] };
        let start = column.checked_sub(1).map_or(0, |before| self.ends[before]);
        let field = self.text[start..end].trim_ascii();
        // The CSV parser takes a quotation mark after a space for part of the field.
        let is_padded = self.text[start..end].starts_with(b" ");
        field
            .strip_prefix(b"\"")
            .and_then(|field| field.strip_suffix(b"\""))
            .filter(|_| is_padded)
            .unwrap_or(field)
    }

    pub fn fields(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.ends.len()).map(|column| self.field(column))
    }
}

/// Gives the parser one line, and returns whether that ends a row.
fn feed(
    csv: &mut csv_core::Reader,
    line: &[u8],
    text: &mut Vec<u8>,
    ends: &mut Vec<usize>,
) -> bool {
    let (mut written, mut ended, mut result) =
        (text.len(), ends.len(), ReadRecordResult::InputEmpty);
    text.resize(written + line.len() + 2, 0);
    // Empty input would mean the end of the file.
    for mut input in [line, b"\n"] {
        while !input.is_empty() {
            ends.resize(2 * ended + 8, 0);
            let (state, read, bytes, fields) =
                csv.read_record(input, &mut text[written..], &mut ends[ended..]);
            (input, written, ended, result) =
                (&input[read..], written + bytes, ended + fields, state);
        }
    }
    text.truncate(written);
    ends.truncate(ended);
    result == ReadRecordResult::Record
}

/// Also true of a blank line, and of Excel's `sep=` line.
pub fn is_comment(line: &[u8], delimiter: Option<u8>) -> bool {
    let line = line.trim_ascii();
    let is_one_field = || delimiter.is_none_or(|delimiter| !line.contains(&delimiter));
    is_sure_comment(line) || matches!(line[0], b'#' | b'%') && is_one_field()
}

fn is_sure_comment(line: &[u8]) -> bool {
    match line {
        [] | [0x1A] | [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..] => true,
        _ => line.starts_with(b"// ") || line.len() <= 5 && line.starts_with(b"sep="),
    }
}

/// The pieces of `line` between white space, where quotation marks keep a piece together.
pub fn split_quoted(mut line: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        line = line.trim_ascii_start();
        let ends_field =
            |&at: &usize| line[at] == b'"' && line.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        let field;
        (field, line) =
            match (*line.first()? == b'"').then(|| (1..line.len()).find(ends_field)).flatten() {
                Some(end) => (&line[1..end], &line[end + 1..]),
                None => line
                    .split_at(line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len())),
            };
        Some(field)
    })
}
