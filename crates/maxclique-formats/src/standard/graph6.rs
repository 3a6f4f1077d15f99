//! nauty's graph6, digraph6 and sparse6: one line of characters that each hold six bits.

use std::io::{self, BufRead, Write};

use maxclique::Graph;

use crate::collector::{Collector, Direction};
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, Labels, ReadError, Reader, limits};

/// A character's value is its code less this.
const BIAS: u8 = 63;

/// Whether every line is such characters, and the first is as long as its vertex count requires.
pub fn is_plausible(head: &Head<'_>) -> bool {
    let mut lines = head.lines().map(<[u8]>::trim_ascii).filter(|line| !line.is_empty());
    let is_coded = |line: &[u8]| {
        line.iter()
            .enumerate()
            .all(|(at, byte)| (BIAS..127).contains(byte) || at == 0 && b":&".contains(byte))
    };
    let Some(mut first) = lines.next().filter(|line| is_coded(line)) else { return false };
    let is_cut = !head.is_whole && first.len() == head.text.len();
    lines.all(is_coded) && (is_cut || read(Lines::new(&mut first), &Reader::new()).is_ok())
}

/// The line may be longer than the limit, so it is read as it comes.
struct Bits<R> {
    input: R,
    value: u64,
    count: u32,
}

impl<R: BufRead> Bits<R> {
    /// The next `count` bits, at most 36. `None` at the end of the line.
    fn take(&mut self, count: u32) -> Result<Option<u64>, ReadError> {
        while self.count < count {
            match self.input.fill_buf()?.first() {
                Some(&byte @ BIAS..127) => self.value = self.value << 6 | u64::from(byte - BIAS),
                Some(byte) if !byte.is_ascii_whitespace() => {
                    return Err(ReadError::new(format!(
                        "graph6 and sparse6 have no character \"{}\"",
                        byte.escape_ascii()
                    )));
                }
                _ => return Ok(None),
            }
            self.input.consume(1);
            self.count += 6;
        }
        self.count -= count;
        Ok(Some(self.value >> self.count & ((1 << count) - 1)))
    }

    fn need(&mut self, count: u32) -> Result<u64, ReadError> {
        self.take(count)?.ok_or_else(|| ReadError::new("the line ends before the graph does"))
    }

    fn vertex_count(&mut self) -> Result<usize, ReadError> {
        let mut count = self.need(6)?;
        if count == 63 {
            count = match self.need(6)? {
                63 => self.need(36)?,
                high => high << 12 | self.need(12)?,
            };
        }
        let is_in_range = count <= Graph::MAX_VERTICES as u64;
        is_in_range
            .then_some(count as usize)
            .ok_or_else(|| limits::too_many_vertices(&count.to_string()))
    }
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let start = lines.peek(256)?;
    let skipped = start.len() - untagged(start).len();
    lines.skip(skipped, 0);
    let file = read_graph(&mut lines, reader)?;
    if lines.next_content(b'#')?.is_some() {
        return Err(ReadError::new(
            "the file holds more than one graph; `solve --each` solves them all",
        ));
    }
    Ok(file)
}

/// One line of a file that has many.
#[cfg(feature = "internals")]
pub fn read_line(line: &[u8], reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut rest = untagged(line);
    let file = read_graph(&mut rest, reader)?;
    // 0x1A ends a file from DOS.
    if matches!(rest.trim_ascii(), [] | [0x1A]) {
        Ok(file)
    } else {
        Err(ReadError::new("the line goes on after its graph"))
    }
}

/// `text` without any name of the format at its start.
pub fn untagged(text: &[u8]) -> &[u8] {
    let text = text.trim_ascii_start();
    let tags = [">>graph6<<", ">>digraph6<<", ">>sparse6<<"];
    tags.iter().find_map(|tag| text.strip_prefix(tag.as_bytes())).unwrap_or(text).trim_ascii_start()
}

fn read_graph(mut input: impl BufRead, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mark = input.fill_buf()?.first().copied().filter(|mark| b":&".contains(mark));
    input.consume(usize::from(mark.is_some()));
    let (mut bits, mut pairs) = (Bits { input, value: 0, count: 0 }, Collector::default());
    let count = bits.vertex_count()?;
    if mark == Some(b':') {
        read_sparse(&mut bits, count as u64, &mut pairs)?;
    } else {
        let direction = if mark.is_some() { Direction::Directed } else { Direction::Undirected };
        for u in 0..count as u32 {
            for v in 0..if mark.is_some() { count as u32 } else { u } {
                if bits.need(1)? == 1 {
                    pairs.add([u, v], direction)?;
                }
            }
        }
        if bits.take(bits.count + 1)?.is_some() {
            return Err(ReadError::new(format!(
                "the line is too long for a graph of {count} vertices"
            )));
        }
    }
    let format = if mark == Some(b':') { Format::Sparse6 } else { Format::Graph6 };
    pairs.finish(count, Labels::numbered_from(0, count), format, reader)
}

/// Each item is a bit that moves to the next vertex, then a vertex to jump to or to join.
fn read_sparse(
    bits: &mut Bits<impl BufRead>,
    count: u64,
    pairs: &mut Collector,
) -> Result<(), ReadError> {
    let (width, mut current) = (count.max(2).next_power_of_two().ilog2(), 0);
    while let Some(item) = bits.take(width + 1)? {
        let other = item & ((1 << width) - 1);
        current += item >> width;
        if other > current {
            current = other;
        } else if current < count {
            pairs.add([other as u32, current as u32], Direction::Undirected)?;
        }
    }
    Ok(())
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    let count = graph.vertex_count() as u64;
    let (marks, digits) = match count {
        0..63 => (0, 1),
        63..258_048 => (1, 3),
        _ => (2, 6),
    };
    output.write_all(&b"~~"[..marks])?;
    for digit in (0..digits).rev() {
        output.write_all(&[BIAS + (count >> (6 * digit) & 63) as u8])?;
    }
    let (mut value, mut filled) = (0, 0);
    for u in 0..graph.vertex_count() {
        let mut neighbours = graph.neighbours(u).peekable();
        for v in 0..u {
            (value, filled) =
                (value << 1 | u8::from(neighbours.next_if_eq(&v).is_some()), filled + 1);
            if filled == 6 {
                output.write_all(&[BIAS + value])?;
                (value, filled) = (0, 0);
            }
        }
    }
    if filled > 0 {
        output.write_all(&[BIAS + (value << (6 - filled))])?;
    }
    writeln!(output)
}
