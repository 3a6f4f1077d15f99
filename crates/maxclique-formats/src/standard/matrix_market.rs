//! Matrix Market. Any stored entry but zero is an arc, or an edge if the matrix is symmetric.

use std::io::{self, Write};

use maxclique::Graph;

use crate::collector::{Collector, Direction};
use crate::error::{half_an_edge, quoted};
use crate::head::Head;
use crate::lines::Lines;
use crate::pairs::PairLines;
use crate::reader::threshold::{Threshold, warn_of_raw_scores};
use crate::table::matrix::not_square;
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

struct Matrix {
    is_array: bool,
    direction: Direction,
    /// Whether an array leaves out its diagonal.
    is_skew: bool,
    size: usize,
    entries: u64,
    /// The next cell of an array.
    cell: [u32; 2],
    /// Off the diagonal.
    zeros: u64,
    has_fractions: bool,
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut matrix = read_header(&mut lines)?;
    reader.monitor.declare_vertices(matrix.size);
    let (mut pairs, mut listed, size) = (Collector::default(), 0, matrix.size as u64);
    while let Some((line, number)) = lines.next_content(b'%')? {
        listed += 1;
        let added = match matrix.parse_entry(line, &reader.threshold) {
            _ if listed > matrix.entries => Err(ReadError::new(format!(
                "there are more entries than the {} declared",
                matrix.entries
            ))),
            Ok(Some(pair)) => pairs.add(pair, matrix.direction),
            other => other.map(drop),
        };
        added.map_err(|error| error.on_line(number))?;
        if !matrix.is_array && !reader.threshold.is_set() {
            PairLines::BARE.read(&mut lines, |u, v| {
                let is_added = listed < matrix.entries
                    && u.min(v) >= 1
                    && u.max(v) <= size
                    && pairs.add([u as u32 - 1, v as u32 - 1], matrix.direction).is_ok();
                listed += u64::from(is_added);
                is_added
            });
        }
    }
    if listed < matrix.entries {
        return Err(ReadError::new(format!(
            "the file ends after {listed} of its {} entries",
            matrix.entries
        )));
    }
    let zeros = if matrix.is_array || reader.threshold.is_set() { 0 } else { matrix.zeros };
    let mut file = pairs.finish(
        matrix.size,
        Labels::numbered_from(1, matrix.size),
        Format::MatrixMarket,
        reader,
    )?;
    file.looped.clear();
    let warning = format!(
        "{zeros} stored entries are zero, and are not edges; with `--above` or `--below` a zero is a value"
    );
    Ok(warn_of_raw_scores(
        file.warn_if(zeros > 0, warning),
        matrix.has_fractions && !reader.threshold.is_set(),
        false,
    ))
}

fn read_header(lines: &mut Lines<'_>) -> Result<Matrix, ReadError> {
    let start = lines.peek(256)?.trim_ascii_start().to_ascii_lowercase();
    let banner = start.split(|byte| b"\r\n".contains(byte)).next().unwrap_or_default();
    let has_banner = memchr::memmem::find(banner, b"matrixmarket").is_some();
    let says =
        |word: &str| has_banner && fields::split(banner).any(|field| field == word.as_bytes());
    let (is_array, is_skew) = (says("array"), says("skew-symmetric"));
    let direction = if says("symmetric") || says("hermitian") || is_skew {
        Direction::Undirected
    } else if says("general") {
        Direction::Directed
    } else {
        Direction::Unstated
    };

    let (line, number) = match size_in_comment(&Head::of(lines)?).filter(|_| !is_array) {
        Some(found) => found,
        None => {
            let (line, number) = lines
                .next_content(b'%')?
                .ok_or_else(|| ReadError::new("there is no line with the size"))?;
            (line.to_vec(), number)
        }
    };
    let parse = || {
        let mut counts = fields::split(&line);
        let mut next =
            || counts.next().ok_or_else(|| ReadError::new("expected \"ROWS COLUMNS ENTRIES\""));
        let (size, columns) =
            (limits::vertex_count(next()?)? as u64, fields::count(next()?, "column")?);
        if size != columns {
            return Err(not_square(size, columns));
        }
        let entries = match (is_array, direction) {
            (false, _) => fields::count(next()?, "entry")?,
            (true, Direction::Undirected) => size * (size + 1) / 2 - if is_skew { size } else { 0 },
            (true, _) => size * size,
        };
        Ok(Matrix {
            is_array,
            direction,
            is_skew,
            size: size as usize,
            entries,
            cell: [u32::from(is_skew), 0],
            zeros: 0,
            has_fractions: false,
        })
    };
    parse().map_err(|error| error.on_line(number))
}

/// Some collections put a `%` before the size. Returns that line and its number, unless the next is a size too.
fn size_in_comment(head: &Head<'_>) -> Option<(Vec<u8>, u64)> {
    let is_size = |line: &[u8]| {
        let numbers: Option<Vec<u64>> = fields::split(line).map(fields::whole_number).collect();
        matches!(numbers.as_deref(), Some([rows, columns, _]) if rows == columns)
    };
    let lines: Vec<(&[u8], u64)> = head
        .lines()
        .map(<[u8]>::trim_ascii)
        .zip(1..)
        .filter(|(line, _)| !line.is_empty())
        .take(1000)
        .collect();
    let first = lines.iter().position(|(line, _)| !line.starts_with(b"%"))?;
    let (comment, number) = lines[first.checked_sub(1)?];
    (is_size(&comment[1..]) && !is_size(lines[first].0)).then(|| (comment[1..].to_vec(), number))
}

impl Matrix {
    /// `None` if it is no edge.
    fn parse_entry(
        &mut self,
        line: &[u8],
        threshold: &Threshold,
    ) -> Result<Option<[u32; 2]>, ReadError> {
        let mut fields = fields::split(line);
        let pair = if self.is_array {
            self.next_cell()
        } else {
            let mut end = || {
                fields::vertex(
                    fields.next().ok_or_else(half_an_edge)?,
                    1,
                    self.size,
                    "Matrix Market",
                )
            };
            [end()?, end()?]
        };
        // A pattern has no value, and a complex number two.
        let mut entry: Option<f64> = None;
        for field in fields.take(2) {
            let value = fields::fortran_number(field)
                .ok_or_else(|| ReadError::new(format!("{} is not a number", quoted(field))))?;
            entry = Some(entry.map_or(value, |real| real.hypot(value)));
        }
        self.zeros += u64::from(entry == Some(0.0) && pair[0] != pair[1]);
        self.has_fractions |= entry.is_some_and(|value| value.fract() != 0.0);
        Ok(entry
            .map_or_else(|| threshold.keeps(None), |value| threshold.keeps_entry(value))
            .then_some(pair))
    }

    /// An array goes down each column, and if it is symmetric starts at the diagonal.
    fn next_cell(&mut self) -> [u32; 2] {
        let cell @ [row, column] = self.cell;
        let top = if self.direction == Direction::Undirected {
            column + 1 + u32::from(self.is_skew)
        } else {
            0
        };
        self.cell =
            if row as usize + 1 < self.size { [row + 1, column] } else { [top, column + 1] };
        cell
    }
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    writeln!(output, "%%MatrixMarket matrix coordinate pattern symmetric")?;
    writeln!(output, "{0} {0} {1}", graph.vertex_count(), graph.edge_count())?;
    graph.edges().try_for_each(|(u, v)| writeln!(output, "{} {}", v + 1, u + 1))
}
