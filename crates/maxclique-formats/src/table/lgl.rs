//! The Large Graph Layout format: `# VERTEX`, and then a line for each neighbour, perhaps with a weight.

use super::cell::{self, Kind};
use super::vertices::Vertices;
use crate::collector::Direction;
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader, fields};

/// An edge list with a comment of one word looks the same, unless there are more, or rows of one field.
pub fn fit(head: &Head<'_>) -> Fit {
    let (mut vertices, mut neighbours, mut weights) = (Vec::new(), Vec::new(), Vec::new());
    let mut section_start = 0;
    for line in head.lines().filter(|line| !line.trim_ascii().is_empty()) {
        match fields::split(line).take(3).collect::<Vec<_>>()[..] {
            [b"#", vertex] => {
                vertices.push(vertex);
                section_start = neighbours.len();
            }
            _ if vertices.is_empty() => return Fit::No,
            [neighbour] if !neighbour.iter().any(|byte| b",;|".contains(byte)) => {
                neighbours.push(neighbour)
            }
            [neighbour, weight] if Kind::of(weight).is_number() => {
                neighbours.push(neighbour);
                weights.push(weight);
            }
            _ => return Fit::No,
        }
    }
    let has_other_kind = |weight: &&[u8]| Kind::of(weight) != Kind::of(neighbours[0]);
    if neighbours.is_empty() || !cell::are_distinct(vertices.iter().copied()) {
        Fit::No
    } else if weights.is_empty() || vertices.iter().any(|vertex| neighbours.contains(vertex)) {
        Fit::Certain
    } else if !cell::are_distinct(neighbours[section_start..].iter().copied())
        || Kind::of(vertices[0]) != Kind::of(neighbours[0])
    {
        Fit::No
    } else if section_start > 0 || weights.iter().all(has_other_kind) {
        Fit::Likely
    } else {
        Fit::Possible
    }
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let (mut vertices, mut current) = (Vertices::default(), None);
    while let Some((line, number)) = lines.next_line()? {
        let added = match (&fields::split(line).take(3).collect::<Vec<_>>()[..], &current) {
            ([], _) => Ok(()),
            ([b"#", vertex], _) => vertices.declare(current.insert(vertex.to_vec())),
            ([neighbour, weight @ ..], Some(vertex))
                if weight.len() < 2
                    && weight.iter().all(|weight| Kind::of(weight) != Kind::Word) =>
            {
                let is_edge = reader.threshold.keeps_field(weight.first().copied());
                vertices.ends([vertex, neighbour]).and_then(|pair| {
                    if is_edge {
                        vertices.pairs.add(pair, Direction::Unstated)
                    } else {
                        vertices.keep(pair)
                    }
                })
            }
            _ => Err(ReadError::new(
                "an LGL line is \"# VERTEX\", or a neighbour and perhaps a weight, and labels have no spaces",
            )),
        };
        added.map_err(|error| error.on_line(number))?;
    }
    vertices.finish(None, Format::Lgl, reader)
}
