//! The first rows of a table, and what lies between their fields.

use super::rows::{Rows, is_comment};
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, fields};

const SAMPLE_ROWS: usize = 200;

pub type Row = Vec<Vec<u8>>;

pub struct Sample {
    /// `None` stands for any run of white space.
    pub delimiter: Option<u8>,
    /// Without their empty fields at the end.
    pub rows: Vec<Row>,
    /// Whether there are no other rows.
    pub is_whole: bool,
}

impl Sample {
    /// `format` narrows the choice of delimiter.
    pub fn of(head: &Head<'_>, format: Option<Format>) -> Self {
        let delimiter = match (format, delimiter_of(head)) {
            (Some(Format::Csv), None) if head.text.contains(&b'\t') => Some(b'\t'),
            (Some(Format::Csv), None) => Some(b','),
            (Some(Format::EdgeList), found) => found.filter(|&delimiter| delimiter == b'\t'),
            (_, found) => found,
        };
        let mut text = head.text;
        let (mut source, mut rows) = (Rows::new(Lines::new(&mut text), delimiter), Vec::new());
        while rows.len() < SAMPLE_ROWS && source.advance().unwrap_or(false) {
            // NetworkX ends a line with a dictionary.
            let fields =
                source.fields().take_while(|field| delimiter.is_some() || !field.starts_with(b"{"));
            let mut row: Row = fields.map(<[u8]>::to_vec).collect();
            row.truncate(
                row.iter().rposition(|field| !field.is_empty()).map_or(0, |last| last + 1),
            );
            rows.push(row);
        }
        Self { delimiter, is_whole: head.is_whole && rows.len() < SAMPLE_ROWS, rows }
    }

    /// Whether the rows have so many lengths that they look like lists of neighbours.
    pub fn is_ragged(&self) -> bool {
        // A title and a header have lengths of their own.
        let is_text = |row: &&Row| row.iter().any(|field| fields::number(field).is_none());
        let skipped = self.rows.iter().take(3).take_while(is_text).count();
        let mut widths: Vec<usize> = self.rows[skipped..].iter().map(Vec::len).collect();
        widths.sort_unstable();
        widths.dedup();
        self.delimiter.is_none() && widths.len() > 2
    }

    /// Whether every row has room for two labels, a weight and a time, and no more.
    pub fn is_narrow(&self) -> bool {
        self.rows.iter().all(|row| (2..=4).contains(&row.len()))
    }
}

fn delimiter_of(head: &Head<'_>) -> Option<u8> {
    if let Some([b's', b'e', b'p', b'=', delimiter]) = head.lines().next() {
        return Some(*delimiter);
    }
    let lines =
        head.lines().filter(|line| !is_comment(line, Some(b',')) || !is_comment(line, Some(b';')));
    let lines: Vec<Vec<u8>> = lines.take(SAMPLE_ROWS).map(outside_quotes).collect();
    let is_common = |test: &dyn Fn(&[u8]) -> bool| {
        let count = lines.iter().filter(|line| test(line)).count();
        count > 0 && 2 * count >= lines.len()
    };
    let starts_with_numbers = |line: &[u8]| {
        fields::split(line).take(2).filter(|field| fields::whole_number(field).is_some()).count()
            == 2
    };
    if is_common(&starts_with_numbers)
        && !is_common(&|line| {
            line.starts_with(b"\t") || memchr::memmem::find(line, b"\t\t").is_some()
        })
    {
        return None;
    }
    b"\t;,|".iter().copied().find(|delimiter| is_common(&|line| line.contains(delimiter)))
}

/// `line` without what it has in quotation marks or in a NetworkX dictionary.
fn outside_quotes(line: &[u8]) -> Vec<u8> {
    let dictionary = line
        .windows(2)
        .position(|pair| pair == b" {")
        .filter(|_| line.trim_ascii_end().ends_with(b"}"));
    let pieces = line[..dictionary.unwrap_or(line.len())].split(|&byte| byte == b'"');
    pieces.step_by(2).collect::<Vec<_>>().join(&b'"')
}
