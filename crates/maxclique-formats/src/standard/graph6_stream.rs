//! Files with a graph on each line, as nauty's tools write them. The lines are parsed apart from the reading, so
//! that many threads can share that.

use std::io::Read;
use std::ops::{ControlFlow, Range};
use std::path::Path;

use super::graph6;
use crate::lines::Lines;
use crate::unpack::Counted;
use crate::{Format, GraphFile, ReadError, Reader, text};

/// Hundreds of tiny graphs, which are not worth handing out one by one, or one that could take long.
const BATCH_BYTES: usize = 2048;

/// Some consecutive lines, not yet parsed.
#[derive(Debug, Default)]
pub struct GraphLines {
    /// How many graphs come before these.
    pub graphs_before: u64,
    text: Vec<u8>,
    lines: Vec<(u64, Range<usize>)>,
}

impl GraphLines {
    /// Each graph, after the number of its line.
    pub fn parse(
        &self,
        reader: &Reader,
    ) -> impl Iterator<Item = Result<(u64, GraphFile), ReadError>> {
        self.lines.iter().map(|(number, range)| {
            let file = graph6::read_line(&self.text[range.clone()], reader)
                .and_then(|file| reader.complete(file));
            Ok((*number, file.map_err(|error| error.on_line(*number))?))
        })
    }
}

/// Unpacks `input`, and passes on its lines without waiting for more than have arrived. A break is an error.
pub fn read_graph_lines(
    reader: &Reader,
    input: impl Read,
    mut visit: impl FnMut(GraphLines) -> ControlFlow<()>,
) -> Result<(), ReadError> {
    let mut split = |start: &[u8], input: &mut dyn Read, _: Option<&Path>| {
        let mut decoded = text::decoded(start, input);
        let (mut lines, mut batch, mut count) =
            (Lines::new(&mut decoded), GraphLines::default(), 0);
        loop {
            let next = lines.next_content(b'#');
            let is_over = !matches!(next, Ok(Some(_)));
            let outcome = next.map(|next| {
                let Some((line, number)) =
                    next.filter(|(line, _)| !graph6::untagged(line).is_empty())
                else {
                    return;
                };
                batch.lines.push((number, batch.text.len()..batch.text.len() + line.len()));
                batch.text.extend_from_slice(line);
                count += 1;
            });
            let may_wait = !has_whole_graph(lines.buffered());
            if !batch.lines.is_empty() && (is_over || may_wait || batch.text.len() >= BATCH_BYTES) {
                let next = GraphLines { graphs_before: count, ..GraphLines::default() };
                if visit(std::mem::replace(&mut batch, next)).is_break() {
                    return Err(ReadError::new("the read was stopped"));
                }
            }
            if is_over {
                return outcome;
            }
        }
    };
    if let Some(format) =
        reader.format.filter(|format| !matches!(format, Format::Graph6 | Format::Sparse6))
    {
        return Err(ReadError::new(format!(
            "only graph6 and sparse6 hold many graphs, and {format} does not"
        )));
    }
    reader
        .unpacking(&mut split, |unpacker, count| {
            unpacker.unpack(&mut Counted(input, count), None, 0)
        })
        .map(drop)
}

fn has_whole_graph(text: &[u8]) -> bool {
    text.split_inclusive(|byte| b"\r\n".contains(byte)).any(|line| {
        matches!(line.last(), Some(b'\r' | b'\n'))
            && graph6::untagged(line).first().is_some_and(|&first| first != b'#')
    })
}
