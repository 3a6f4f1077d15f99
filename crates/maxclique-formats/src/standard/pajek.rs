//! Pajek: `*Vertices`, then sections of arcs and edges as pairs, lists or a matrix.

use std::collections::HashMap;

use crate::collector::{Collector, Direction};
use crate::error::{half_an_edge, quoted, several_graphs};
use crate::labels::Names;
use crate::lines::Lines;
use crate::reader::threshold::Threshold;
use crate::table::split_quoted;
use crate::text::LabelDecoder;
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Section {
    #[default]
    None,
    Vertices,
    Pairs(Direction),
    Lists(Direction),
    /// With the next row.
    Matrix(u32),
    /// A project file's partitions and vectors, which have a `*Vertices` line of their own.
    Skipped,
}

#[derive(Default)]
struct Parser {
    section: Section,
    count: Option<usize>,
    /// In a two-mode network, how many vertices are of the first kind.
    first_mode: usize,
    labels: HashMap<u32, String>,
    pairs: Collector,
    decoder: LabelDecoder,
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut parser = Parser::default();
    while let Some((line, number)) = lines.next_content(b'%')? {
        let parsed = if line.trim_ascii_start().starts_with(b"#") {
            Ok(())
        } else if line.trim_ascii_start().starts_with(b"*") {
            parser.start_section(line)
        } else {
            parser.parse_row(line, &reader.threshold)
        };
        parsed.map_err(|error| error.on_line(number))?;
    }
    parser.end_section()?;
    let count = parser.vertex_count()?;
    let Parser { labels, pairs, decoder, .. } = parser;
    let mut names = None;
    let has_few_labels =
        !labels.is_empty() && !limits::is_in_proportion(count, labels.len() + pairs.len() as usize);
    if !labels.is_empty() && !has_few_labels {
        limits::check_memory(64 * count)?;
        let label =
            |vertex| labels.get(&vertex).cloned().unwrap_or_else(|| (vertex + 1).to_string());
        names = Names::if_distinct((0..count as u32).map(label))?;
    }
    let are_labels_unused = !labels.is_empty() && !has_few_labels && names.is_none();
    let labels = names.map_or(Labels::numbered_from(1, count), Names::into_labels);
    Ok(pairs
        .finish(count, labels, Format::Pajek, reader)?
        .warn_if(are_labels_unused, "labels are repeated, so the vertices go by their numbers")
        .warn_if(
            has_few_labels,
            "few of the vertices that it declares have labels, so all go by their numbers",
        )
        .warn_if(decoder.has_guessed, LabelDecoder::WARNING))
}

impl Parser {
    fn vertex_count(&self) -> Result<usize, ReadError> {
        self.count.ok_or_else(|| ReadError::new("\"*Vertices\" must come first"))
    }

    fn end_section(&self) -> Result<(), ReadError> {
        let declared = if self.first_mode > 0 { self.first_mode } else { self.count.unwrap_or(0) };
        match self.section {
            Section::Matrix(rows) if (rows as usize) < declared => Err(ReadError::new(format!(
                "the matrix is cut short, after {rows} of its {declared} rows"
            ))),
            _ => Ok(()),
        }
    }

    fn start_section(&mut self, line: &[u8]) -> Result<(), ReadError> {
        self.end_section()?;
        let mut fields = fields::split(line);
        let name = fields.next().unwrap_or_default().to_ascii_lowercase();
        self.section = match &name[..] {
            b"*vertices" if self.section == Section::Skipped => Section::Skipped,
            b"*network" | b"*vertices" if self.count.is_some() => return Err(several_graphs()),
            b"*network" => Section::None,
            b"*vertices" => {
                let count = limits::vertex_count(fields.next().unwrap_or_default())?;
                self.first_mode = fields
                    .next()
                    .and_then(fields::whole_number)
                    .map_or(0, |first| first.min(count as u64) as usize);
                self.count = Some(count);
                Section::Vertices
            }
            b"*arcs" => Section::Pairs(Direction::Directed),
            b"*edges" => Section::Pairs(Direction::Undirected),
            b"*arcslist" => Section::Lists(Direction::Directed),
            b"*edgeslist" => Section::Lists(Direction::Undirected),
            b"*matrix" => Section::Matrix(0),
            b"*partition" | b"*vector" | b"*permutation" | b"*cluster" | b"*hierarchy" => {
                Section::Skipped
            }
            _ => return Err(ReadError::new(format!("{} is not a Pajek section", quoted(&name)))),
        };
        Ok(())
    }

    fn parse_row(&mut self, line: &[u8], threshold: &Threshold) -> Result<(), ReadError> {
        let is_title = self.count.is_none() && !line.trim_ascii_start()[0].is_ascii_digit();
        if self.section == Section::Skipped || is_title {
            return Ok(());
        }
        let (count, mut fields) = (self.vertex_count()?, split_quoted(line).peekable());
        // A line may start with the number of its relation.
        fields.next_if(|field| field.ends_with(b":"));
        let vertex = |field: Option<&[u8]>| {
            fields::vertex(field.ok_or_else(half_an_edge)?, 1, count, "Pajek")
        };
        match self.section {
            Section::Vertices => {
                let vertex = vertex(fields.next())?;
                self.labels.extend(
                    fields.next().map(|label| (vertex, self.decoder.decode(label).into_owned())),
                );
            }
            Section::Pairs(direction) => {
                let pair = [vertex(fields.next())?, vertex(fields.next())?];
                if threshold.keeps_field(fields.next()) {
                    self.pairs.add(pair, direction)?;
                }
            }
            Section::Lists(direction) => {
                let from = vertex(fields.next())?;
                // A minus sign marks a negative tie.
                fields.try_for_each(|to| {
                    let pair = [from, vertex(to.strip_prefix(b"-").or(Some(to)))?];
                    if threshold.keeps(None) { self.pairs.add(pair, direction) } else { Ok(()) }
                })?;
            }
            Section::Matrix(row) => {
                let direction =
                    if self.first_mode > 0 { Direction::Undirected } else { Direction::Directed };
                let fields: Vec<&[u8]> = fields.collect();
                if self.first_mode + fields.len() < count {
                    return Err(ReadError::new(format!(
                        "the matrix is cut short, in row {}",
                        row + 1
                    )));
                }
                for (field, column) in fields.into_iter().zip(self.first_mode..) {
                    let value = fields::number(field).filter(|_| column.max(row as usize) < count);
                    let misfit = || {
                        ReadError::new(format!(
                            "{} does not fit a matrix of {count} vertices",
                            quoted(field)
                        ))
                    };
                    if threshold.keeps_entry(value.ok_or_else(misfit)?) && column != row as usize {
                        self.pairs.add([row, column as u32], direction)?;
                    }
                }
                self.section = Section::Matrix(row + 1);
            }
            Section::None | Section::Skipped => {}
        }
        Ok(())
    }
}
