//! Finds the titles and the header above a list of edges.

use super::declarations::Counts;
use super::pair_names;
use crate::error::shown;
use crate::table::cell::{self, Kind, name_of};
use crate::table::sample::{self, Row, Sample, cell_of, cells};
use crate::{ReadError, Reader, fields};

/// A title and a header are within this many rows.
const MAX_LEADING_ROWS: usize = 10;

/// Words that name a column far more often than a vertex.
const HEADINGS: &str = "id name node vertex person user member student employee manager friend neighbor neighbour \
    follower parent child author actor player team city country station airport gene protein item word";

/// Why a row is taken for the header.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Evidence {
    #[default]
    Plain,
    /// It is only unlike the first rows, so a later one may show that it is an edge.
    UnlikeLabels,
}

#[derive(Debug, Default)]
pub struct Header {
    /// The rows before the first edge.
    pub leading_rows: usize,
    /// A name for each column of the rows below, if there are names.
    pub names: Option<Row>,
    /// Whether the header lacks one name, and it is not clear whether that is the first or the last.
    pub may_be_shifted: bool,
    pub evidence: Evidence,
    pub starts_quoted: bool,
}

impl Header {
    pub fn find(sample: &Sample, reader: &Reader) -> Self {
        let rows = &sample.rows;
        let filled = |row: &Row| row.iter().filter(|field| !field.is_empty()).count();
        let titles = rows.iter().take_while(|row| filled(row) < 2).count();
        let mut evidence = Evidence::Plain;
        let found = match reader.has_header {
            Some(false) => None,
            given => by_names(rows, titles, reader)
                .or_else(|| above_numbers(rows, titles))
                .or_else(|| {
                    let (first, body) = rows[titles..].split_first()?;
                    if given.is_some() || differs_from(first, body, sample) {
                        // Headings of groups of columns may stand above the names.
                        let has_names_below = filled(first) < first.len()
                            && body.first().is_some_and(|next| is_unlike_labels(next, &body[1..]));
                        return Some(titles + usize::from(has_names_below && given.is_none()));
                    }
                    evidence = Evidence::UnlikeLabels;
                    is_unlike_labels(first, body).then_some(titles)
                }),
        };
        let Some(index) = found else {
            let has_counts = reader.has_header.is_none()
                && rows[titles..]
                    .split_first()
                    .is_some_and(|(first, body)| may_be_counts(first, body));
            let leading_rows = titles + usize::from(has_counts);
            return Self {
                leading_rows,
                names: in_comment(sample, &rows[leading_rows..], reader),
                ..Self::default()
            };
        };

        let (mut names, body) = (rows[index].clone(), &rows[index + 1..]);
        // The header may be written as a comment.
        if sample.dialect.delimiter().is_none() && names[0] == b";" {
            names.remove(0);
        }
        let mut may_be_shifted = false;
        if !body.is_empty() && body.iter().all(|row| row.len() == names.len() + 1) {
            // R and pandas leave the column of row names out of the header.
            let [first, second, third] = [0, 1, 2].map(|column| sample::kind_of(body, column));
            let is_index = second == third
                && (first != second
                    || is_short(&names, body)
                        && (sample.starts_quoted[index + 1] && second != Kind::Word
                            || cell::count_up(cells(body, 0))));
            if is_index {
                names.insert(0, Vec::new());
            }
            may_be_shifted = !is_index && second == third && is_short(&names, body);
        }
        Self {
            leading_rows: index + 1,
            names: Some(names),
            may_be_shifted,
            evidence,
            starts_quoted: sample.starts_quoted[index],
        }
    }
}

/// The columns that are not empty throughout, and then those past the end.
fn used_columns(rows: &[Row]) -> impl Iterator<Item = usize> {
    let width = sample::widest(rows);
    (0..width).filter(|&column| cells(rows, column).any(|cell| !cell.is_empty())).chain(width..)
}

/// The column that an option means by `name`, which may be a number from 1.
pub fn column_asked(sample: &Sample, names: Option<&Row>, name: &str) -> Result<usize, ReadError> {
    let width = sample::widest(&sample.rows);
    let found = match (name.parse::<usize>(), names) {
        (Ok(number), _) if (1..=width).contains(&number) => Ok(number - 1),
        (Ok(number), _) => Err(format!("there is no column {number}; they go from 1 to {width}")),
        (_, Some(names)) => column_named(names, name).ok_or_else(|| {
            let all: Vec<String> = names.iter().take(12).map(|name| shown(name)).collect();
            format!("no column is named {name:?}; the header has {}", all.join(", "))
        }),
        (_, None) => Err(format!("no header has a column {name:?}; give numbers, from 1")),
    };
    found.map_err(ReadError::new)
}

fn column_named(names: &Row, name: &str) -> Option<usize> {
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

fn by_names(rows: &[Row], titles: usize, reader: &Reader) -> Option<usize> {
    rows.iter().take(titles + MAX_LEADING_ROWS).enumerate().position(|(index, row)| {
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
    let words =
        rows.iter().take(titles + MAX_LEADING_ROWS).take_while(|row| numbers(row) < 2).count();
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
}

/// Whether no label could be a sibling of the words in `first`.
fn is_unlike_labels(first: &Row, body: &[Row]) -> bool {
    let used: Vec<usize> = used_columns(body).take(2).collect();
    let ends = [used[0], used[1]];
    if body.is_empty()
        || first.iter().any(|name| Kind::of(name).is_number())
        || recurs(first, ends, body)
    {
        return false;
    }
    let labels = |ends: [usize; 2]| ends.into_iter().flat_map(|end| cells(body, end));
    let has_own_stem = |(ends, [before, after]): &([usize; 2], [String; 2])| {
        labels(*ends).map(name_of).all(|label| match before.chars().count() {
            _ if !after.is_empty() => {
                !label.ends_with(after) && (before.is_empty() || !label.starts_with(before))
            }
            0 => label.chars().count() > 1 || label.contains(char::is_numeric),
            1 => {
                "vxn".contains(before)
                    && (label.chars().skip(1).any(char::is_alphabetic) || !label.is_ascii())
            }
            _ => !label.starts_with(before),
        })
    };
    let is_heading = |cell: &[u8]| {
        cell::words(cell).any(|word| {
            HEADINGS.split_whitespace().any(|heading| heading.as_bytes().eq_ignore_ascii_case(word))
        })
    };
    let shape = |cell: &[u8]| {
        let has = |test: fn(&u8) -> bool| cell.iter().any(test);
        [
            has(u8::is_ascii_digit),
            has(u8::is_ascii_lowercase),
            has(u8::is_ascii_uppercase),
            cell.contains(&b' '),
            cell.is_ascii(),
        ]
    };
    let names = ends.map(|end| cell_of(first, end));
    let has_own_shape =
        |name: &[u8]| name.len() > 1 && labels(ends).all(|label| shape(label) != shape(name));
    pair_names::with_one_stem(first).iter().any(has_own_stem)
        || names.into_iter().any(is_heading) && !labels(ends).any(is_heading)
        || body.len() > 7
            && first.iter().all(|name| name.len() > 1 && !name.iter().any(u8::is_ascii_digit))
            && used_columns(body)
                .take(first.len())
                .any(|column| cells(body, column).all(|cell| cell.iter().any(u8::is_ascii_digit)))
        || body.len() > 3
            && names.into_iter().all(has_own_shape)
            && labels(ends).all(|label| shape(label) == shape(cell_of(&body[0], ends[0])))
}

/// Whether it is a few whole numbers, above words or above wider rows of no greater numbers.
fn may_be_counts(first: &Row, body: &[Row]) -> bool {
    let Some(count) = Counts::of_row(first).and_then(|counts| counts.vertices) else {
        return false;
    };
    let labels = || cells(body, 0).chain(cells(body, 1)).filter(|label| !label.is_empty());
    let is_unlike = sample::width_count(body) == 1 && body[0].len() != first.len();
    !body.is_empty() && labels().all(|label| Kind::of(label) == Kind::Word)
        || is_unlike
            && labels().all(|label| {
                fields::whole_number(label).is_some_and(|number| number <= count as u64)
            })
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
