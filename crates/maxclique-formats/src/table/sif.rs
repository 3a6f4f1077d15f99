//! Cytoscape's Simple Interaction Format: a vertex, a kind of relation, and any neighbours. A vertex may
//! also stand alone.

use super::cell::Kind;
use super::dialect::Dialect;
use super::rows::Rows;
use super::sample::{self, Row, Sample, cells};
use super::vertices::Vertices;
use crate::collector::Direction;
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader};

pub fn fit(sample: &Sample) -> Fit {
    let rows: Vec<Row> = sample.rows.iter().filter(|row| row.len() > 1).cloned().collect();
    let profile = sample::profile_of(&rows);
    let overlap = |a: usize, b: usize| profile.column(a).shared_with(profile.column(b)) > 0;
    let has_relations = rows.len() > 1
        && rows.iter().all(|row| row.len() > 2)
        && cells(&rows, 1).all(|relation| Kind::of(relation) == Kind::Word)
        && !sample.has_dictionaries
        && profile.used().all(|column| column == 1 || !overlap(1, column))
        // Later columns are neighbours too, and not a score or a source.
        && profile.used().skip(3).all(|column| overlap(0, column) || overlap(2, column) || 2 * profile.column(column).filled() <= profile.rows);
    if !has_relations || 2 * profile.column(1).distinct() > profile.rows {
        Fit::No
    } else if overlap(0, 2) {
        Fit::Likely
    } else {
        Fit::Possible.when(sample::kind_of(&rows[1..], 0) == sample::kind_of(&rows[1..], 2))
    }
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let head = Head::of(&mut lines)?;
    // With a tab anywhere, spaces belong to the labels.
    let dialect = if head.text.contains(&b'\t') {
        Dialect::Delimited(b'\t')
    } else {
        Dialect::of(&head, None)
    };
    let (mut rows, mut vertices) = (Rows::new(lines, dialect), Vertices::default());
    while rows.advance()? {
        add_row(&rows, &mut vertices).map_err(|error| error.on_line(rows.number))?;
    }
    let file = vertices.finish(None, Format::Sif, reader)?;
    Ok(GraphFile {
        reading: Some("SIF, with a vertex, a relation and neighbours in each row".to_owned()),
        ..file
    })
}

fn add_row(rows: &Rows<'_>, vertices: &mut Vertices) -> Result<(), ReadError> {
    if rows.width() == 2 {
        return Err(ReadError::new("a SIF row needs a relation between its two vertices"));
    }
    vertices.declare(rows.field(0))?;
    for neighbour in rows.cells().skip(2).filter(|label| !label.is_empty()) {
        let pair = vertices.ends([rows.field(0), neighbour])?;
        vertices.pairs.add(pair, Direction::Unstated)?;
    }
    Ok(())
}
