//! LAD: the vertex count, then a line for each vertex with its degree and its neighbours, from 0.

use crate::collector::{Collector, Direction};
use crate::lines::Lines;
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let (line, number) =
        lines.next_content(b'#')?.ok_or_else(|| ReadError::new("there is no vertex count"))?;
    let count = limits::vertex_count(line.trim_ascii()).map_err(|error| error.on_line(number))?;
    reader.monitor.declare_vertices(count);
    let mut pairs = Collector::default();
    for vertex in 0..count as u32 {
        let cut_short =
            || ReadError::new(format!("the file ends after {vertex} of its {count} vertices"));
        let (line, number) = lines.next_content(b'#')?.ok_or_else(cut_short)?;
        read_row(line, vertex, count, &mut pairs).map_err(|error| error.on_line(number))?;
    }
    if let Some((_, number)) = lines.next_content(b'#')? {
        return Err(ReadError::new(format!(
            "there are more rows than the {count} vertices declared"
        ))
        .on_line(number));
    }
    pairs.finish(count, Labels::numbered_from(0, count), Format::Lad, reader)
}

fn read_row(
    line: &[u8],
    vertex: u32,
    count: usize,
    pairs: &mut Collector,
) -> Result<(), ReadError> {
    let (mut fields, before) = (fields::split(line), pairs.len());
    let declared = fields::count(fields.next().unwrap_or_default(), "neighbour")?;
    for field in fields {
        pairs.add([vertex, fields::vertex(field, 0, count, "LAD")?], Direction::Unstated)?;
    }
    match pairs.len() - before {
        listed if listed == declared => Ok(()),
        listed => {
            Err(ReadError::new(format!("the row declares {declared} neighbours but has {listed}")))
        }
    }
}
