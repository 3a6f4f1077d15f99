//! Finds an edge list's header, and the columns that hold the ends.

use super::sample::{Row, Sample};
use crate::fields;

/// A title and a header are within this many rows.
const MAX_LEADING_ROWS: usize = 10;

/// Names for the two ends, in lower case and without punctuation.
const END_NAMES: [(&str, &str); 12] = [
    ("source", "target"),
    ("source", "destination"),
    ("from", "to"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("start", "end"),
    ("tail", "head"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("origin", "destination"),
    ("ego", "alter"),
];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Columns {
    /// The rows before the first edge.
    pub leading_rows: usize,
    pub ends: [usize; 2],
    /// Gephi's column that says `Directed` or `Undirected`.
    pub direction: Option<usize>,
    /// Whether the first edge could as well be a header.
    pub is_doubtful: bool,
}

impl Columns {
    pub fn find(sample: &Sample, has_header: Option<bool>) -> Self {
        let rows = &sample.rows;
        let filled = |row: &Row| row.iter().filter(|field| !field.is_empty()).count();
        let top = &rows[..rows.len().min(MAX_LEADING_ROWS)];
        let titles = top.iter().take_while(|row| filled(row) < 2).count();
        // Columns that are empty throughout are passed over.
        let widest = rows[titles..].iter().map(Vec::len).max().unwrap_or(0);
        let is_used = |&column: &usize| {
            rows[titles..].iter().any(|row| row.get(column).is_some_and(|field| !field.is_empty()))
        };
        let mut used = (0..widest).filter(is_used).chain(widest..);
        let [indent, second, third] = [(); 3].map(|()| used.next().unwrap_or_default());
        let plain = Self {
            leading_rows: titles,
            ends: [indent, second],
            direction: None,
            is_doubtful: false,
        };
        if has_header == Some(false) {
            return plain;
        }

        let is_numeric = |row: &Row| {
            plain
                .ends
                .iter()
                .all(|&end| row.get(end).is_some_and(|field| fields::number(field).is_some()))
        };
        let words = top.iter().take_while(|row| !is_numeric(row)).count();
        let has_words_above_numbers = words > titles
            && words < rows.len()
            && rows[words..].iter().all(is_numeric)
            && top[titles..words]
                .iter()
                .all(|row| row.iter().take(third).all(|field| fields::number(field).is_none()));
        let has_blank_corner =
            rows.get(titles).is_some_and(|row| row.len() > third && row[indent].is_empty());
        let has_weight_title = rows.len() > titles + 1
            && rows[titles].iter().skip(third).any(|field| name_of(field) == "weight");
        let header =
            top.iter().position(|row| named_ends(row).is_some()).or(if has_words_above_numbers {
                Some(words - 1)
            } else {
                (has_header == Some(true) || has_blank_corner || has_weight_title)
                    .then_some(titles)
                    .filter(|&row| row < rows.len())
            });
        let Some(header) =
            header.or(is_numbered_pair(&rows[titles..], plain.ends).then_some(titles))
        else {
            return Self {
                is_doubtful: rows.get(titles).is_some_and(|row| !is_numeric(row)),
                ..plain
            };
        };

        let (names, body) = (&rows[header], &rows[header + 1..]);
        let counts_rows = body.iter().zip(0..).all(|(row, index)| {
            row.get(indent)
                .and_then(|field| fields::whole_number(field))
                .is_some_and(|n| n == index || n == index + 1)
        });
        // R leaves the column of row numbers out of the header.
        let is_short = body.len() > 2 && body.iter().all(|row| row.len() == names.len() + 1);
        let shift = usize::from(counts_rows && is_short);
        let is_index = |name: &[u8]| {
            ["", "id", "index", "idx", "no", "row", "unnamed0"].contains(&&*name_of(name))
        };
        let has_index = names.len() > third && is_index(&names[indent]);
        let first_two = if has_index { [second, third] } else { plain.ends };
        let says_direction = |column: &usize| {
            body.iter().all(|row| {
                row.get(*column).is_none_or(|field| name_of(field).ends_with("directed"))
            })
        };
        Self {
            leading_rows: header + 1,
            ends: named_ends(names).unwrap_or(first_two).map(|end| end + shift),
            direction: names.iter().position(|name| name_of(name) == "type").filter(says_direction),
            is_doubtful: false,
        }
    }
}

fn name_of(field: &[u8]) -> String {
    field
        .iter()
        .filter(|byte| byte.is_ascii_alphanumeric())
        .map(|byte| byte.to_ascii_lowercase() as char)
        .collect()
}

/// Whether the first of `rows` is like `node1,node2`, and no other label is like that.
fn is_numbered_pair(rows: &[Row], ends: [usize; 2]) -> bool {
    let names =
        |row: &Row| ends.map(|end| row.get(end).map(|field| name_of(field)).unwrap_or_default());
    let Some([first, second]) = rows.first().map(names) else { return false };
    let stem = [('1', '2'), ('a', 'b')].into_iter().find_map(|(one, two)| {
        first
            .strip_suffix(one)
            .filter(|&stem| stem.len() > 1 && second.strip_suffix(two) == Some(stem))
    });
    rows.len() > 1
        && stem.is_some_and(|stem| {
            rows[1..].iter().flat_map(names).all(|name| !name.starts_with(stem))
        })
}

pub fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let names: Vec<String> = row.iter().map(|field| name_of(field)).collect();
    let column = |wanted: &str| {
        names.iter().position(|name| {
            name.strip_prefix(wanted)
                .is_some_and(|rest| ["", "id", "node", "nodeid", "name"].contains(&rest))
        })
    };
    END_NAMES.iter().find_map(|&(from, to)| Some([column(from)?, column(to)?]))
}
