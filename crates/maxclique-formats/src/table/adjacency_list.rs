//! A vertex a line, followed by its neighbours, as NetworkX writes it. In its multiline form, a vertex has
//! its degree after it, and then each neighbour has a line.

use std::collections::{HashMap, HashSet};

use super::cell::{self, Kind};
use super::dialect::Dialect;
use super::rows::Rows;
use super::sample::{self, Row, Sample, cells};
use super::vertices::Vertices;
use crate::collector::Direction;
use crate::error::quoted;
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader, fields};

/// So many arcs do not all have a reverse by chance.
const TELLING_ARCS: usize = 8;

pub(super) const ONLY_NEIGHBOURS: &str = "each row may have only the neighbours of the vertex that its place gives, as METIS has under a header";

pub fn fit(sample: &Sample) -> Fit {
    let rows = &sample.rows[title_count(&sample.rows)..];
    let has_colons = matches!(sample.dialect, Dialect::Marked { mark: ":", .. });
    if has_colons || sample.is_signed_by_networkx() || is_multiline(sample) {
        return Fit::Certain;
    }
    let labels = || rows.iter().flatten().filter(|label| !label.is_empty());
    let has_weights = labels().any(|label| Kind::of(label) == Kind::Decimal)
        && sample::kind_of(rows, 0) != Kind::Decimal;
    if sample::widest(rows) < 3 || sample.has_dictionaries || has_weights {
        return Fit::No;
    }
    let is_ragged = sample.is_ragged();
    if !has_distinct_labels(rows) {
        let is_binary = labels().all(|label| cell::is_zero_or_one(label));
        return Fit::Possible.when(is_ragged && sample.dialect == Dialect::Spaces && !is_binary);
    }

    let is_closed = sample.is_whole && stray_neighbour(rows).is_none();
    let widths = sample::width_count(rows);
    let is_of_one_kind =
        labels().map(|label| Kind::of(label).is_number()).collect::<HashSet<_>>().len() == 1;
    let loops = rows.iter().filter(|row| row.iter().skip(1).any(|label| *label == row[0])).count();
    if widths == 1 && loops > 0 && rows.len() < TELLING_ARCS {
        return Fit::Possible.when(is_closed);
    }
    let has_lone_vertex = rows.iter().any(|row| row.len() == 1);
    if (is_closed || !sample.is_whole) && mutual_arcs(rows).is_some_and(|arcs| arcs >= TELLING_ARCS)
        || is_closed && (widths > 2 || has_lone_vertex)
    {
        Fit::Certain
    } else if is_closed && mutual_arcs(rows).is_some()
        || is_ragged && (is_of_one_kind || sample.dialect == Dialect::Spaces)
    {
        Fit::Likely
    } else {
        Fit::Possible.when(is_closed || widths > 1 && is_of_one_kind)
    }
}

/// The rows of words above rows of nothing but numbers.
fn title_count(rows: &[Row]) -> usize {
    let is_number = |label: &Vec<u8>| Kind::of(without_colon(label)).is_number();
    let titles = rows
        .iter()
        .take(3)
        .take_while(|row| row.first().is_some_and(|label| !is_number(label)))
        .count();
    let are_numbers = rows.len() > titles + 1 && rows[titles..].iter().flatten().all(is_number);
    // A word with numbers after it is a vertex.
    if are_numbers
        && rows[..titles].iter().all(|row| row.len() == 1 || !row[1..].iter().all(is_number))
    {
        titles
    } else {
        0
    }
}

/// Whether no two rows start alike, and no row has a neighbour twice.
fn has_distinct_labels(rows: &[Row]) -> bool {
    cell::are_distinct(cells(rows, 0))
        && rows.iter().all(|row| cell::are_distinct(row.iter().skip(1).map(Vec::as_slice)))
}

/// A neighbour that has no row of its own.
fn stray_neighbour(rows: &[Row]) -> Option<&[u8]> {
    let firsts: HashSet<&[u8]> = cells(rows, 0).map(without_colon).collect();
    rows.iter()
        .flat_map(|row| row.iter().skip(1))
        .map(Vec::as_slice)
        .find(|label| !label.is_empty() && !firsts.contains(label))
}

/// The number of arcs between vertices that have rows, if each has its reverse.
fn mutual_arcs(rows: &[Row]) -> Option<usize> {
    let lists: HashMap<&Vec<u8>, HashSet<&Vec<u8>>> = rows
        .iter()
        .filter_map(|row| row.split_first())
        .map(|(vertex, list)| (vertex, list.iter().collect()))
        .collect();
    let mut arcs = 0;
    for (vertex, list) in &lists {
        for reverse in list.iter().filter_map(|other| lists.get(other)) {
            reverse.contains(vertex).then(|| arcs += 1)?;
        }
    }
    Some(arcs)
}

/// Whether each vertex is followed by as many rows as its degree says, and those have dictionaries.
fn is_multiline(sample: &Sample) -> bool {
    let mut rows = sample.rows.iter();
    while let Some(row) = rows.next() {
        let Some(degree) =
            row.last().and_then(|last| fields::whole_number(last)).filter(|_| row.len() == 2)
        else {
            return false;
        };
        if !rows.by_ref().take(degree as usize).all(|row| row.len() == 1) {
            return false;
        }
    }
    let has_no_edges =
        !sample.rows.is_empty() && cells(&sample.rows, 1).all(|degree| degree == b"0");
    sample.has_dictionaries && sample.rows.iter().any(|row| row.len() == 1)
        || sample.is_signed_by_networkx() && has_no_edges
}

fn without_colon(label: &[u8]) -> &[u8] {
    label.strip_suffix(b":").unwrap_or(label)
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = Sample::of(&Head::of(&mut lines)?, None);
    let (mut rows, mut vertices) = (Rows::new(lines, sample.dialect), Vertices::default());
    let (reading, doubt) = if is_multiline(&sample) {
        read_multiline(&mut rows, &mut vertices)?;
        ("adjacency list, with a line for each neighbour", None)
    } else {
        for _ in 0..title_count(&sample.rows) {
            rows.advance()?;
        }
        while rows.advance()? {
            add_row(&rows, &mut vertices).map_err(|error| error.on_line(rows.number))?;
        }
        (
            "adjacency list, with a vertex and its neighbours in each row",
            doubt(&sample).filter(|_| reader.format.is_none()),
        )
    };
    let mut file = vertices.finish(None, Format::AdjacencyList, reader)?;
    file.warnings
        .extend(doubt.into_iter().chain(rows.comment_warning(&sample.comments, &file.labels)));
    Ok(GraphFile { reading: Some(reading.to_owned()), ..file })
}

fn add_row(rows: &Rows<'_>, vertices: &mut Vertices) -> Result<(), ReadError> {
    if rows.dictionary_start().is_some() {
        return Err(ReadError::new(
            "a list of neighbours has no dictionary; if labels have spaces, use tabs or commas",
        ));
    }
    let vertex = without_colon(rows.field(0));
    vertices.declare(vertex)?;
    for neighbour in rows.cells().skip(1).filter(|label| !label.is_empty()) {
        let pair = vertices.ends([vertex, neighbour])?;
        vertices.pairs.add(pair, Direction::Unstated)?;
    }
    Ok(())
}

fn read_multiline(rows: &mut Rows<'_>, vertices: &mut Vertices) -> Result<(), ReadError> {
    while rows.advance()? {
        let (vertex, line) = (rows.field(0).to_vec(), rows.number);
        let degree =
            fields::count(rows.field(1), "neighbour").map_err(|error| error.on_line(line))?;
        vertices.declare(&vertex)?;
        for _ in 0..degree {
            if !rows.advance()? || rows.width() != 1 {
                return Err(ReadError::new(format!(
                    "the vertex does not have the {degree} lines of neighbours that it declares"
                ))
                .on_line(line));
            }
            let pair = vertices.ends([&vertex, rows.field(0)])?;
            vertices.pairs.add(pair, Direction::Unstated)?;
        }
    }
    Ok(())
}

/// Whether the rows are mutual when row `i` is taken for the neighbours of vertex `i`.
pub(super) fn lacks_first_column(sample: &Sample) -> bool {
    let is_mutual_from = |first: usize| {
        let numbered = |(row, vertex): (&Row, usize)| {
            [vec![vertex.to_string().into_bytes()], row.clone()].concat()
        };
        let rows: Vec<Row> = sample.rows.iter().zip(first..).map(numbered).collect();
        has_distinct_labels(&rows)
            && rows.iter().all(|row| !row[1..].contains(&row[0]))
            && stray_neighbour(&rows).is_none()
            && mutual_arcs(&rows).is_some()
    };
    sample.is_whole && sample.rows.len() > 2 && (is_mutual_from(0) || is_mutual_from(1))
}

/// If no neighbour has a row, the first label that is not one word.
fn unrelated_neighbour(rows: &[Row]) -> Option<&[u8]> {
    let firsts: HashSet<&[u8]> = cells(rows, 0).map(without_colon).collect();
    let mut neighbours = rows.iter().flat_map(|row| row.iter().skip(1));
    let is_unrelated = rows.len() > 2 && neighbours.all(|label| !firsts.contains(&label[..]));
    let is_composite = |label: &&[u8]| cell::words(label).count() > 1;
    rows.iter().flatten().map(Vec::as_slice).find(is_composite).filter(|_| is_unrelated)
}

/// Words that have no rows of their own, or several, may be parts of labels.
fn doubt(sample: &Sample) -> Option<String> {
    let rows = &sample.rows[title_count(&sample.rows)..];
    let has_words = rows.iter().flatten().any(|label| Kind::of(without_colon(label)) == Kind::Word);
    let advice = if sample.dialect == Dialect::Spaces && has_words {
        "if labels have spaces, use tabs or commas, and otherwise `--format` settles it"
    } else {
        "`--format` settles whether it is one"
    };
    let is_complete = sample.is_whole && (has_words || sample.is_signed_by_networkx());
    let oddity = if !has_distinct_labels(rows) && (has_words || !sample.is_signed_by_networkx()) {
        "a label starts two rows, or is twice in one".to_owned()
    } else if lacks_first_column(sample) {
        ONLY_NEIGHBOURS.to_owned()
    } else if let Some(label) = unrelated_neighbour(rows) {
        format!("no neighbour has a row, and {} may be more than one label", quoted(label))
    } else {
        let is_marked = matches!(sample.dialect, Dialect::Marked { .. });
        format!(
            "{} has no row of its own",
            quoted(stray_neighbour(rows).filter(|_| is_complete && !is_marked)?)
        )
    };
    Some(format!("it was read as an adjacency list, but {oddity}; {advice}"))
}
