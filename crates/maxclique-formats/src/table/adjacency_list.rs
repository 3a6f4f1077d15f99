//! A vertex a line, followed by its neighbours, as NetworkX writes it.

use super::rows::Rows;
use super::vertices::Vertices;
use crate::collector::Direction;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader};

pub fn read(lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let (mut rows, mut vertices) = (Rows::new(lines, None), Vertices::default());
    while rows.advance()? {
        let first = rows.field(0);
        let vertex = first.strip_suffix(b":").unwrap_or(first);
        vertices.declare(vertex)?;
        for neighbour in rows.fields().skip(1) {
            let pair = vertices.ends([vertex, neighbour])?;
            vertices.pairs.add(pair, Direction::Unstated)?;
        }
    }
    vertices.finish(None, Format::AdjacencyList, reader)
}
