//! Splits lines into fields, and skips comments and empty rows.

use csv_core::ReadRecordResult;

use super::dialect::{Dialect, is_sure_comment, starts_dictionary};
use crate::error::quoted;
use crate::limits::{self, MAX_LINE_BYTES};
use crate::lines::Lines;
use crate::{Labels, ReadError, fields};

pub struct Rows<'a> {
    pub lines: Lines<'a>,
    dialect: Dialect,
    csv: csv_core::Reader,
    text: Vec<u8>,
    /// Where each field ends in `text`.
    ends: Vec<usize>,
    /// The line that the current row starts on.
    pub number: u64,
    /// Whether that line starts with a quotation mark.
    pub starts_quoted: bool,
    /// The last line that was skipped as a comment, but could be a row with a label like `#tag`.
    doubtful_comment: Option<u64>,
}

impl<'a> Rows<'a> {
    pub fn new(lines: Lines<'a>, dialect: Dialect) -> Self {
        let delimiter = dialect.delimiter();
        let csv = csv_core::ReaderBuilder::new().delimiter(delimiter.unwrap_or(b',')).build();
        Self {
            lines,
            dialect,
            csv,
            text: Vec::new(),
            ends: Vec::new(),
            number: 0,
            starts_quoted: false,
            doubtful_comment: None,
        }
    }

    /// Moves to the next row that has something in it, and returns whether there is one.
    pub fn advance(&mut self) -> Result<bool, ReadError> {
        while let Some((line, number)) = self.lines.next_line()? {
            if self.dialect.is_comment(line) {
                if self.number > 0 && !is_sure_comment(line.trim_ascii()) {
                    self.doubtful_comment = Some(number);
                }
                continue;
            }
            limits::check_memory(32 * line.len())?;
            self.text.clear();
            self.ends.clear();
            self.starts_quoted = line.starts_with(b"\"");
            if self.dialect.delimiter().is_none() {
                self.dialect.split(line, |field| {
                    self.text.extend_from_slice(field);
                    self.ends.push(self.text.len());
                });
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

    /// A warning if some comment could be a row. The `leading` ones could if they have a label of the graph.
    pub fn comment_warning(&self, leading: &[Vec<u8>], labels: &Labels) -> Option<String> {
        let has_label = |comment: &&Vec<u8>| {
            let is_label = |word: &[u8]| {
                fields::number(word).is_none()
                    && labels.vertex(&String::from_utf8_lossy(word)).is_some()
            };
            !is_sure_comment(comment) && fields::split(comment).take(2).any(is_label)
        };
        let place = match self.doubtful_comment {
            Some(line) => format!("line {line}"),
            None => quoted(leading.iter().find(has_label)?),
        };
        Some(format!("{place} was skipped as a comment; if it is an edge, quote its label"))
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

    pub fn fields(&self) -> impl Iterator<Item = &[u8]> + Clone {
        (0..self.ends.len()).map(|column| self.field(column))
    }

    /// The fields before any dictionary or comment that ends the row, without the empty ones at the end.
    pub fn cells(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.fields().take(self.width())
    }

    /// The number of [`Self::cells`].
    pub fn width(&self) -> usize {
        let is_comment = |column: usize| {
            self.dialect == Dialect::Spaces
                && match self.field(column) {
                    [b'#'] => true,
                    [b'#', ..] => column > 1 && !self.field(0).starts_with(b"#"),
                    _ => false,
                }
        };
        let end = self
            .dictionary_start()
            .or_else(|| (1..self.ends.len()).find(|&column| is_comment(column)));
        (0..end.unwrap_or(self.ends.len()))
            .rfind(|&column| !self.field(column).is_empty())
            .map_or(0, |last| last + 1)
    }

    /// The keys and the values of the dictionary that ends the row.
    pub fn dictionary(&self) -> Vec<(String, String)> {
        let fields: Vec<&[u8]> =
            self.fields().skip(self.dictionary_start().unwrap_or(usize::MAX)).collect();
        let text = String::from_utf8_lossy(&fields.join(&b',')).replace(":,", ":");
        let bare = |text: &str| text.trim_matches(['{', '}', '\'', '"', ' ']).to_owned();
        text.split(',')
            .filter_map(|item| item.split_once(':'))
            .map(|(key, value)| (bare(key), bare(value)))
            .collect()
    }

    /// NetworkX ends a line with a dictionary of the edge's data.
    pub fn dictionary_start(&self) -> Option<usize> {
        self.text.trim_ascii_end().strip_suffix(b"}")?;
        (1..self.ends.len()).find(|&column| starts_dictionary(self.field(column)))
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
