//! DIMACS binary: a line with the length of the preamble, the preamble in DIMACS text, then the
//! lower triangle of the matrix. Row `i` takes `i / 8 + 1` bytes, most significant bit first.

use std::io::{self, Write};

use maxclique::Graph;

use super::{Parser, header_lines};
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader, fields};

/// Real preambles are a page of comments.
const MAX_PREAMBLE_BYTES: u64 = 1 << 26;

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut body = read_preamble(&mut lines, reader)?.into_body()?;
    for row in 0..body.vertex_count {
        let length = row / 8 + 1;
        let bytes = lines.peek(length)?;
        if bytes.len() < length {
            let (row, rows) = (row + 1, body.vertex_count);
            return Err(ReadError::new(format!(
                "the bit matrix ends early, in row {row} of {rows}"
            )));
        }
        for (index, chunk) in bytes.chunks(8).enumerate() {
            let mut padded = [0; 8];
            padded[..chunk.len()].copy_from_slice(chunk);
            let mut bits = u64::from_be_bytes(padded).reverse_bits();
            while bits != 0 {
                let column = 64 * index + bits.trailing_zeros() as usize;
                if column > row {
                    return Err(damaged(&format!("row {} has bits past the diagonal", row + 1)));
                }
                body.add_edge(row, column)?;
                bits &= bits - 1;
            }
        }
        lines.skip(length, 0);
        body.check_size()?;
    }
    if !lines.peek(16)?.trim_ascii().is_empty() {
        return Err(damaged("more bytes follow its last row"));
    }
    body.finish(Format::DimacsBinary, reader)
}

fn damaged(symptom: &str) -> ReadError {
    ReadError::new(format!("the bit matrix is damaged: {symptom}; was the file copied as text?"))
}

fn read_preamble<'a>(lines: &mut Lines<'_>, reader: &'a Reader) -> Result<Parser<'a>, ReadError> {
    let length = lines.next_line()?.and_then(|(line, _)| fields::whole_number(line.trim_ascii()));
    let length = length.filter(|&length| length <= MAX_PREAMBLE_BYTES).ok_or_else(|| {
        let cause = format!("the preamble's length must be at most {MAX_PREAMBLE_BYTES} bytes");
        ReadError::new(cause).on_line(1)
    })? as usize;
    let mut preamble = lines.peek(length)?;
    if preamble.len() < length {
        return Err(ReadError::new("the preamble ends early"));
    }
    let mut parser = Parser::new(reader);
    let mut preamble_lines = Lines::new(&mut preamble);
    while let Some((line, number)) = preamble_lines.next_line()? {
        parser.parse_line(line).map_err(|error| error.on_line(number + 1))?;
    }
    lines.skip(length, 0);
    Ok(parser)
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    let preamble = header_lines(graph);
    write!(output, "{}\n{preamble}", preamble.len())?;
    let mut bytes = Vec::new();
    for row in 0..graph.vertex_count() {
        bytes.clear();
        bytes.resize(row / 8 + 1, 0);
        for column in graph.neighbours(row).take_while(|&column| column < row) {
            bytes[column / 8] |= 0x80 >> (column % 8);
        }
        output.write_all(&bytes)?;
    }
    Ok(())
}
