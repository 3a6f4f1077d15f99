//! DIMACS text.

use std::io::{self, Write};

use maxclique::Graph;

use super::{Parser, header_lines};
use crate::lines::Lines;
use crate::pairs::PairLines;
use crate::{Format, GraphFile, ReadError, Reader};

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut parser = Parser::new(reader);
    while let Some((line, number)) = lines.next_line()? {
        parser.parse_line(line).map_err(|error| error.on_line(number))?;
        let is_bare = line.first().is_some_and(u8::is_ascii_digit);
        let Some(body) = &mut parser.body else { continue };
        body.check_size()?;
        if reader.threshold.is_set() {
            continue;
        }
        let plain_lines = if is_bare {
            PairLines::BARE
        } else {
            PairLines { letter: Some(b'e'), has_more: true, ..PairLines::BARE }
        };
        let vertex = |number: u64| usize::try_from(number.wrapping_sub(1)).unwrap_or(usize::MAX);
        plain_lines.read(&mut lines, |u, v| body.add_edge(vertex(u), vertex(v)).is_ok());
    }
    parser.into_body()?.finish(Format::Dimacs, reader)
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    output.write_all(header_lines(graph).as_bytes())?;
    graph.edges().try_for_each(|(u, v)| writeln!(output, "e {} {}", u + 1, v + 1))
}
