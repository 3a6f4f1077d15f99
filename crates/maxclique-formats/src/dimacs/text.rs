//! DIMACS text.

use std::io::{self, Write};

use maxclique::Graph;

use super::{Body, Parser, header_line};
use crate::fields::leading_digits;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, ReadMonitor};

pub fn read(mut lines: Lines<'_>, monitor: &ReadMonitor) -> Result<GraphFile, ReadError> {
    let mut parser = Parser::new(monitor);
    while let Some((line, number)) = lines.next_line()? {
        parser.parse_line(line).map_err(|error| error.on_line(number))?;
        if let Some(body) = &mut parser.body {
            read_plain_edges(&mut lines, body);
        }
    }
    parser.into_body()?.finish(Format::Dimacs)
}

/// The fast path. It stops at any other line, a faulty one too, and leaves that to the parser.
fn read_plain_edges(lines: &mut Lines<'_>, body: &mut Body) {
    let (mut rest, mut count) = (lines.buffered(), 0);
    while let Some((u, v, length)) = rest.first_chunk().and_then(plain_edge) {
        if body.builder.add_edge(u.wrapping_sub(1), v.wrapping_sub(1)).is_err() {
            break;
        }
        rest = &rest[length..];
        count += 1;
    }
    body.listed_edges += count;
    lines.consume(lines.buffered().len() - rest.len(), count);
}

/// The ends and the length of a line of the form `e 12 345`. A missing number comes out as 0.
#[inline(always)]
fn plain_edge(bytes: &[u8; 24]) -> Option<(usize, usize, usize)> {
    let [b'e', b' ' | b'\t', rest @ ..] = bytes else { return None };
    let (u, u_length) = leading_digits(*rest.first_chunk()?);
    let [b' ' | b'\t', rest @ ..] = &rest[u_length..] else { return None };
    let (v, v_length) = leading_digits(*rest.first_chunk()?);
    let ending = match rest[v_length..] {
        [b'\n', ..] => 1,
        [b'\r' | b' ', b'\n', ..] => 2,
        _ => return None,
    };
    Some((u as usize, v as usize, 3 + u_length + v_length + ending))
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    output.write_all(header_line(graph).as_bytes())?;
    graph.edges().try_for_each(|(u, v)| writeln!(output, "e {} {}", u + 1, v + 1))
}
