//! OR-Library's set packing problems: the counts of rows and of columns, a weight for each column,
//! and then each row's length and its columns from 1. Line ends mean nothing.

use std::io::{self, Write};

use maxclique::{Graph, GraphBuilder, internals};

use crate::error::quoted;
use crate::head::Head;
use crate::lines::Lines;
use crate::weights::{self, Given};
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

/// A line of edges has fewer fields, so this many show weights where no row is yet in sight.
const TELLING_WEIGHTS: usize = 10;

/// Whether its numbers add up, as far as the head goes.
pub fn is_plausible(head: &Head<'_>) -> bool {
    let lines = || head.lines().chain([head.cut_line]);
    let widths = || lines().map(|line| fields::split(line).count()).filter(|&width| width > 0);
    let mut numbers = lines().flat_map(fields::split);
    let mut count = || numbers.next().and_then(fields::whole_number);
    let (Some(rows @ 1..), Some(columns @ 2..)) = (count(), count()) else { return false };
    let second_width = widths().nth(1).unwrap_or(0);
    if widths().next() != Some(2) || (second_width as u64) < columns.min(5) {
        return false;
    }
    for _ in 0..columns {
        match numbers.next() {
            Some(weight) if fields::number(weight).is_some() => {}
            Some(_) => return false,
            None => {
                let widths = head.lines().skip(1).map(|line| fields::split(line).count());
                let is_even = widths.filter(|&width| width > 0).all(|width| width == second_width);
                return !head.is_whole && second_width >= TELLING_WEIGHTS && is_even;
            }
        }
    }
    let mut numbers = numbers.map(fields::whole_number).peekable();
    let is_column =
        |number: Option<u64>| number.is_some_and(|column| (1..=columns).contains(&column));
    for _ in 0..rows {
        let Some(length) = numbers.next() else { return !head.is_whole };
        let Some(length) = length.filter(|&length| length <= columns) else { return false };
        for _ in 0..length {
            if !numbers.next().map_or(!head.is_whole, is_column) {
                return false;
            }
        }
    }
    numbers.peek().is_none() && (columns > 4 || widths().any(|width| width == 1))
}

/// What the next number is.
#[derive(Clone, Copy)]
enum Next {
    RowCount,
    ColumnCount,
    Weight(usize),
    Length,
    /// With how many the row still lacks.
    Column(u64),
}

struct Parser {
    next: Next,
    rows: u64,
    rows_read: u64,
    columns: usize,
    weights: Given,
    row: Vec<usize>,
    entries: usize,
    builder: GraphBuilder,
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut parser = Parser {
        next: Next::RowCount,
        rows: 0,
        rows_read: 0,
        columns: 0,
        weights: Given::default(),
        row: Vec::new(),
        entries: 0,
        builder: GraphBuilder::new(0)?,
    };
    while let Some((line, number)) = lines.next_content(b'#')? {
        fields::split(line)
            .try_for_each(|field| parser.add(field, reader))
            .map_err(|error| error.on_line(number))?;
    }
    let Parser { next, rows, rows_read, columns, weights, builder, .. } = parser;
    let lack = match next {
        Next::Length if rows_read == rows => {
            let file = GraphFile::of_groups(
                builder.build()?,
                Labels::numbered_from(1, columns),
                Format::SetPacking,
            );
            return reader.weigh(file, weights);
        }
        Next::RowCount | Next::ColumnCount => "its counts of rows and of columns".to_owned(),
        Next::Weight(column) => format!("the weight of column {} of {columns}", column + 1),
        Next::Length | Next::Column(_) => format!("the end of row {} of {rows}", rows_read + 1),
    };
    Err(ReadError::new(format!("the file ends before {lack}")).on_line(lines.line_number().max(1)))
}

impl Parser {
    fn add(&mut self, field: &[u8], reader: &Reader) -> Result<(), ReadError> {
        self.next = match self.next {
            Next::RowCount => {
                self.rows = fields::count(field, "row")?;
                Next::ColumnCount
            }
            Next::ColumnCount => {
                self.columns = limits::vertex_count(field)?;
                self.builder = GraphBuilder::new(self.columns)?;
                reader.monitor.declare_vertices(self.columns);
                self.weight_or_length(0)
            }
            Next::Weight(column) => {
                self.weights.set(column as u32, weights::parse(field)?)?;
                self.weight_or_length(column + 1)
            }
            Next::Length if self.rows_read == self.rows => {
                return Err(ReadError::new(format!(
                    "{} comes after all {} rows",
                    quoted(field),
                    self.rows
                )));
            }
            Next::Length => self.column_or_length(fields::count(field, "row's")?)?,
            Next::Column(lacking) => {
                self.row.push(fields::vertex(field, 1, self.columns, "OR-Library")? as usize);
                self.entries += 1;
                limits::check_entries(self.entries)?;
                self.column_or_length(lacking - 1)?
            }
        };
        Ok(())
    }

    fn weight_or_length(&self, column: usize) -> Next {
        if column < self.columns { Next::Weight(column) } else { Next::Length }
    }

    fn column_or_length(&mut self, lacking: u64) -> Result<Next, ReadError> {
        if lacking > 0 {
            return Ok(Next::Column(lacking));
        }
        self.builder.add_group(self.row.drain(..))?;
        self.rows_read += 1;
        Ok(Next::Length)
    }
}

pub fn write(graph: &Graph, output: &mut impl Write) -> io::Result<()> {
    let rows = internals::groups(graph).map_or_else(|| graph.edge_count(), Iterator::count);
    writeln!(output, "{rows} {}", graph.vertex_count())?;
    for vertex in 0..graph.vertex_count() {
        let is_last_of_line = vertex % 20 == 19 || vertex + 1 == graph.vertex_count();
        write!(
            output,
            "{}{}",
            graph.weight_of(&[vertex]),
            if is_last_of_line { '\n' } else { ' ' }
        )?;
    }
    internals::groups_or_edges(graph).try_for_each(|members| {
        let columns: Vec<String> = members.iter().map(|vertex| (vertex + 1).to_string()).collect();
        writeln!(output, "{}\n{}", members.len(), columns.join(" "))
    })
}
