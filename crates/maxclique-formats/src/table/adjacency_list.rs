//! A vertex a line, followed by its neighbours, as NetworkX writes it. In its multiline form, a vertex has
//! its degree after it, and then each neighbour has a line.

use std::collections::HashSet;

use super::cell::{self, Kind};
use super::dialect::Dialect;
use super::edges;
use super::findings::{Finding, LabelSource};
use super::neighbour_rows::{
    ONLY_NEIGHBOURS, has_distinct_labels, is_closed, lacks_first_column, mutual_arcs, without_colon,
};
use super::profile::Column;
use super::rows::Rows;
use super::sample::{self, Row, Sample, cells};
use super::vertices::Vertices;
use crate::collector::Direction;
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader, fields};

/// So many arcs do not all have a reverse by chance.
const TELLING_ARCS: usize = 8;

/// So many are enough to show whether neighbours have rows of their own.
const SAMPLED_NEIGHBOURS: u64 = 1 << 12;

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

    let is_closed = sample.is_whole && is_closed(rows);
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

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = Sample::of(&Head::of(&mut lines)?, None);
    let (mut rows, mut vertices) = (Rows::new(lines, sample.dialect), Vertices::default());
    let (mut starts, mut neighbours) = (Column::default(), Column::default());
    let (is_multiline, first_neighbour) =
        (is_multiline(&sample), 1 + usize::from(has_degrees(&sample)));
    if is_multiline {
        read_multiline(&mut rows, &mut vertices)?;
    } else {
        for _ in 0..title_count(&sample.rows).max(usize::from(has_header(&sample, reader)?)) {
            rows.advance()?;
        }
        while rows.advance()? {
            add_row(&rows, first_neighbour, &mut vertices)
                .map_err(|error| error.on_line(rows.number))?;
            starts.add(without_colon(rows.field(0)));
            if neighbours.filled() < SAMPLED_NEIGHBOURS {
                neighbours.add(rows.field(first_neighbour));
            }
        }
    }
    let (is_joined, option) =
        (starts.shared_with(&neighbours) > 0, "--format adjacency-list".to_owned());
    let in_labels = vertices.finding(&LabelSource {
        dialect: sample.dialect,
        is_joined,
        is_plain: false,
        option,
    });
    let mut file = vertices.finish(None, Format::AdjacencyList, reader)?;
    if let Some(finding) = in_labels
        .or_else(|| finding(&sample, &starts, is_joined, &file))
        .filter(|_| reader.format.is_none() && !is_multiline)
    {
        finding.report(&mut file, sample.is_signed_by_networkx())?;
    }
    file.warnings.extend(rows.comment_warning(&sample.comments, &file.labels));
    let layout = if is_multiline {
        "a line for each neighbour"
    } else {
        "a vertex and its neighbours in each row"
    };
    Ok(GraphFile { reading: Some(format!("adjacency list, with {layout}")), ..file })
}

/// Whether each vertex has the number of its neighbours before them.
fn has_degrees(sample: &Sample) -> bool {
    let rows = &sample.rows[title_count(&sample.rows)..];
    let has_degree = |row: &Row| {
        row.get(1)
            .and_then(|field| fields::whole_number(field))
            .is_some_and(|degree| degree.saturating_add(2) == row.len() as u64)
    };
    sample::width_count(rows) > 2 && rows.iter().all(has_degree)
}

fn has_header(sample: &Sample, reader: &Reader) -> Result<bool, ReadError> {
    let Some((first, body)) = sample.rows.split_first() else { return Ok(false) };
    let is_alone = body.iter().flatten().all(|label| !first.contains(label));
    Ok(reader
        .has_header
        .unwrap_or(first.len() > 1 && is_alone && edges::outline(sample, reader)?.has_header))
}

fn add_row(
    rows: &Rows<'_>,
    first_neighbour: usize,
    vertices: &mut Vertices,
) -> Result<(), ReadError> {
    if rows.dictionary_start().is_some() {
        return Err(ReadError::new(
            "a list of neighbours has no dictionary; if labels have spaces, use tabs or commas",
        ));
    }
    let vertex = without_colon(rows.field(0));
    vertices.declare(vertex)?;
    for neighbour in rows.cells().skip(first_neighbour).filter(|label| !label.is_empty()) {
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

/// Each vertex should start one row. Words that start several, or none, may be parts of labels.
fn finding(sample: &Sample, starts: &Column, is_joined: bool, file: &GraphFile) -> Option<Finding> {
    let is_marked = matches!(sample.dialect, Dialect::Marked { .. });
    let has_strays = (starts.words > 0 || sample.is_signed_by_networkx())
        && file.graph.vertex_count() as u64 > starts.filled();
    let (is_contradiction, oddity) = match () {
        _ if is_marked && (is_joined || !starts.has_repeats) => return None,
        _ if lacks_first_column(sample) => (true, ONLY_NEIGHBOURS),
        _ if starts.has_repeats => {
            (true, "a label starts two rows, so they may be groups, or edges with more fields")
        }
        _ if has_strays => (false, "some neighbours have no row of their own"),
        _ if !has_distinct_labels(&sample.rows[title_count(&sample.rows)..])
            && !sample.is_signed_by_networkx()
            && !has_degrees(sample) =>
        {
            (false, "a label is twice in one row")
        }
        _ => return None,
    };
    let advice = if sample.dialect == Dialect::Spaces && starts.words > 0 {
        "labels with spaces need tabs or commas, and "
    } else {
        ""
    };
    let text = format!(
        "it looks like lists of neighbours, but {oddity}; {advice}`--format adjacency-list` or `--columns 1,2` settles it"
    );
    Some(Finding::new(is_contradiction, text))
}
