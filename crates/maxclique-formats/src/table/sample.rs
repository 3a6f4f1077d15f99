//! The first rows of a table, from which its reading is told.

use std::collections::HashSet;

use super::cell::Kind;
use super::dialect::{Dialect, is_sure_comment};
use super::profile::Profile;
use super::rows::Rows;
use crate::Format;
use crate::head::Head;
use crate::lines::Lines;

const SAMPLE_ROWS: usize = 200;

/// Without its empty fields at the end.
pub type Row = Vec<Vec<u8>>;

pub struct Sample {
    pub dialect: Dialect,
    /// The comments above the first row, without the blank lines.
    pub comments: Vec<Vec<u8>>,
    pub rows: Vec<Row>,
    /// Whether there are no other rows.
    pub is_whole: bool,
    /// Whether some row ends with a dictionary, which `rows` leaves out.
    pub has_dictionaries: bool,
    /// For each row, whether it starts with a quotation mark, as R's row names do.
    pub starts_quoted: Vec<bool>,
}

impl Sample {
    /// `format` narrows the choice of dialect.
    pub fn of(head: &Head<'_>, format: Option<Format>) -> Self {
        let (dialect, mut text) = (Dialect::of(head, format), head.text);
        let comments =
            head.lines().take_while(|line| dialect.is_comment(line)).map(<[u8]>::trim_ascii);
        let comments = comments.filter(|line| !line.is_empty()).map(<[u8]>::to_vec).collect();
        let (mut source, mut rows) = (Rows::new(Lines::new(&mut text), dialect), Vec::new());
        let (mut has_dictionaries, mut starts_quoted) = (false, Vec::new());
        // A list of vertices may come before the first edge.
        let mut most_rows = SAMPLE_ROWS;
        while rows.len() < most_rows && source.advance().unwrap_or(false) {
            has_dictionaries |= source.dictionary_start().is_some();
            starts_quoted.push(source.starts_quoted);
            most_rows += usize::from(source.width() == 1 && most_rows == SAMPLE_ROWS + rows.len());
            rows.push(source.cells().map(<[u8]>::to_vec).collect());
        }
        let is_whole = head.is_whole && rows.len() < most_rows;
        Self { dialect, comments, rows, is_whole, has_dictionaries, starts_quoted }
    }

    pub fn format(&self) -> Format {
        self.dialect.edge_list_format()
    }

    /// Whether it has the comment that NetworkX puts above an adjacency list.
    pub fn is_signed_by_networkx(&self) -> bool {
        self.comments.iter().any(|comment| comment.starts_with(b"# GMT "))
    }

    /// Whether the rows have so many lengths that they look like lists of neighbours.
    pub fn is_ragged(&self) -> bool {
        // A title and a header have lengths of their own.
        let is_text = |row: &&Row| row.iter().any(|field| !Kind::of(field).is_number());
        let titles = self.rows.iter().take(3).take_while(is_text).count();
        width_count(&self.rows[titles..]) > 2
    }

    /// Whether each row has one number more than the last, or each one fewer.
    pub fn is_triangle(&self) -> bool {
        let steps =
            || self.rows.windows(2).map(|rows| rows[1].len() as isize - rows[0].len() as isize);
        self.rows.len() > 2
            && (steps().all(|step| step == 1) || steps().all(|step| step == -1))
            && self
                .rows
                .iter()
                .flat_map(|row| row.iter().skip(1))
                .all(|field| Kind::of(field).is_number())
    }

    /// Whether it has no rows, and its comments look like rows of labels such as `#tag`.
    pub fn has_only_hashtags(&self) -> bool {
        self.rows.is_empty()
            && !self.comments.is_empty()
            && !self.is_signed_by_networkx()
            && !self.comments.iter().all(|comment| is_sure_comment(comment))
    }

    /// What it looks like, for a file that no reading fits.
    pub fn describe(&self) -> String {
        let widths = self.rows.iter().map(Vec::len);
        let (least, most) = (widths.clone().min().unwrap_or(0), widths.max().unwrap_or(0));
        let fields = if least == most { most.to_string() } else { format!("{least} to {most}") };
        let more = if self.is_whole { "" } else { " or more" };
        let rows = if self.rows.len() == 1 { "row" } else { "rows" };
        format!("{}{more} {rows} of {fields} fields", self.rows.len())
    }
}

/// Empty if the row is too short.
pub fn cell_of(row: &Row, column: usize) -> &[u8] {
    row.get(column).map_or(&[], Vec::as_slice)
}

pub fn cells(rows: &[Row], column: usize) -> impl Iterator<Item = &[u8]> + Clone {
    rows.iter().map(move |row| cell_of(row, column))
}

pub fn profile_of(rows: &[Row]) -> Profile {
    let mut profile = Profile::default();
    rows.iter().for_each(|row| profile.add(row.iter().map(Vec::as_slice)));
    profile
}

pub fn widest(rows: &[Row]) -> usize {
    rows.iter().map(Vec::len).max().unwrap_or(0)
}

/// How many different lengths the rows have.
pub fn width_count(rows: &[Row]) -> usize {
    rows.iter().map(Vec::len).collect::<HashSet<_>>().len()
}

pub fn kind_of(rows: &[Row], column: usize) -> Kind {
    cells(rows, column).map(Kind::of).max().unwrap_or(Kind::Missing)
}
