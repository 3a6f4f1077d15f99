//! Edge lists, with white space or a delimiter between their columns.

use super::adjacency_list;
use super::cell::{self, Kind};
use super::columns::Columns;
use super::dialect::Dialect;
use super::margins::Entry;
use super::rows::Rows;
use super::sample::{self, Sample, cell_of, cells};
use super::vertices::{MAX_DIRECT, Vertices};
use crate::collector::Direction;
use crate::error::{half_an_edge, quoted};
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::pairs::PairLines;
use crate::{Format, GraphFile, ReadError, Reader, fields, limits};

/// What the comments of SNAP and KONECT files say.
struct Preamble {
    direction: Direction,
    /// Whether the two columns number different vertices.
    is_bipartite: bool,
    vertex_count: Option<usize>,
}

impl Preamble {
    fn of(head: &Head<'_>) -> Self {
        let mut lines = head.lines().map(|line| fields::split(line).collect::<Vec<_>>());
        let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
        let direction = match first[..] {
            [b"%", b"sym" | b"bip", ..] | [b"#", b"Undirected", ..] => Direction::Undirected,
            [b"%", b"asym", ..] | [b"#", b"Directed", ..] => Direction::Directed,
            _ => Direction::Unstated,
        };
        let vertex_count = match (&first[..], &second[..]) {
            ([b"%", b"sym" | b"asym", ..], [b"%", _, count, ..]) => {
                limits::vertex_count(count).ok()
            }
            _ => None,
        };
        Self { direction, is_bipartite: matches!(first[..], [b"%", b"bip", ..]), vertex_count }
    }
}

pub fn read(mut lines: Lines<'_>, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
    let head = Head::of(&mut lines)?;
    let (preamble, sample) = (Preamble::of(&head), Sample::of(&head, Some(format)));
    if !sample.rows.is_empty() && sample::widest(&sample.rows) < 2 {
        return Err(one_column());
    }
    let columns = Columns::find(&sample, reader)?;
    let mut rows = Rows::new(lines, sample.dialect);
    for _ in 0..columns.header.leading_rows {
        rows.advance()?;
    }
    let mut list = List::new(&sample, &columns, &preamble);
    while rows.advance()? {
        list.add_row(&rows).map_err(|error| error.on_line(rows.number))?;
        list.add_plain_lines(&mut rows.lines);
    }
    let mut file = list.finish(format, reader)?;
    file.warnings.extend(rows.comment_warning(&sample.comments, &file.labels));
    Ok(file)
}

pub fn one_column() -> ReadError {
    ReadError::new("an edge list needs two columns, and this file has one")
}

/// The rows so far, and what was odd about them.
struct List<'a> {
    sample: &'a Sample,
    columns: &'a Columns,
    preamble: &'a Preamble,
    vertices: Vertices,
    /// Whether the labels of the sample are numbers, but for a row or two.
    has_numbers: bool,
    /// Whether the first column has numbers, but perhaps for its last row.
    has_numbered_rows: bool,
    /// The first line that has one field and no more, which could be a note.
    first_bare_line: Option<u64>,
    /// The labels of the rows that have one end, with their lines.
    lone_labels: Vec<(Vec<u8>, u64)>,
    /// How many rows of a list of numbers have a word for an end, and the first such word and its line.
    word_rows: usize,
    first_word: Option<(Vec<u8>, u64)>,
    /// Whether every row so far has had just the two ends.
    has_only_ends: bool,
    warnings: Vec<String>,
}

impl<'a> List<'a> {
    fn new(sample: &'a Sample, columns: &'a Columns, preamble: &'a Preamble) -> Self {
        let body = &sample.rows[columns.header.leading_rows..];
        let labels = columns.ends.into_iter().flat_map(|end| cells(body, end));
        let words = labels.filter(|label| Kind::of(label) == Kind::Word).count();
        Self {
            sample,
            columns,
            preamble,
            vertices: Vertices::default(),
            has_numbers: words == 0 || words <= 2 && body.len() > 3,
            has_numbered_rows: sample::kind_of(&body[..body.len().saturating_sub(1)], 0)
                .is_number(),
            first_bare_line: None,
            lone_labels: Vec::new(),
            word_rows: 0,
            first_word: None,
            has_only_ends: sample::widest(body) == 2 && columns.header.names.is_none(),
            warnings: Vec::new(),
        }
    }

    fn add_row(&mut self, rows: &Rows<'_>) -> Result<(), ReadError> {
        let (ends, line) = (self.columns.ends.map(|column| rows.field(column)), rows.number);
        let is_header_again = |names| {
            self.columns.ends.map(|end| cell_of(names, end)) == ends
                && Kind::of(ends[0]) == Kind::Word
        };
        if self.columns.header.names.as_ref().is_some_and(is_header_again) {
            return Ok(());
        }
        if self.has_only_ends && !rows.field(2).is_empty() && rows.width() > 2 {
            self.has_only_ends = false;
            self.warnings.push(format!(
                "line {line} has more fields than those above it, and only two were read; labels with spaces need tabs or commas, and lists of neighbours `--format adjacency-list`"
            ));
        }
        if !self.columns.ends.contains(&0)
            && cell::is_total(rows.field(0))
            && self.has_numbered_rows
        {
            self.warnings.push(format!(
                "line {line} was skipped as a footer, since it starts with {}",
                quoted(rows.field(0))
            ));
            return Ok(());
        }
        let is_missing =
            |label: &[u8]| label.is_empty() || self.has_numbers && cell::is_missing(label);
        match ends.map(|label| (!is_missing(label)).then_some(label)) {
            [Some(from), Some(to)] => self.add_edge([from, to], rows),
            [Some(label), None] | [None, Some(label)] if cell::is_total(label) => {
                self.warnings.push(format!(
                    "line {line} was skipped as a footer, since its only label is {}",
                    quoted(label)
                ));
                Ok(())
            }
            [Some(label), None] | [None, Some(label)] if !self.preamble.is_bipartite => {
                self.note_word(label, line);
                self.first_bare_line =
                    self.first_bare_line.or((rows.fields().count() == 1).then_some(line));
                self.lone_labels.push((label.to_vec(), line));
                limits::check_memory_of(&self.lone_labels)
            }
            _ => Err(half_an_edge()),
        }
    }

    fn add_edge(&mut self, [from, to]: [&[u8]; 2], rows: &Rows<'_>) -> Result<(), ReadError> {
        let direction = match self.columns.direction.and_then(|column| rows.field(column).first()) {
            Some(b'U' | b'u') => Direction::Undirected,
            Some(b'D' | b'd') => Direction::Directed,
            _ => self.preamble.direction,
        };
        let pair = if self.preamble.is_bipartite {
            self.vertices.ends([&[b"L", from].concat(), &[b"R", to].concat()])?
        } else {
            self.vertices.ends([from, to])?
        };
        if !self.vertices.is_direct() && !self.note_word(from, rows.number) {
            self.note_word(to, rows.number);
        }
        self.vertices.pairs.add(pair, direction)
    }

    /// Returns whether `label` is a word among numbers.
    fn note_word(&mut self, label: &[u8], line: u64) -> bool {
        let is_odd = self.has_numbers && self.word_rows <= 2 && Kind::of(label) == Kind::Word;
        if is_odd {
            self.word_rows += 1;
            self.first_word.get_or_insert_with(|| (label.to_vec(), line));
        }
        is_odd
    }

    /// The fast path, for lines that start with two plain numbers.
    fn add_plain_lines(&mut self, lines: &mut Lines<'_>) {
        let separators = match self.sample.dialect {
            Dialect::Spaces => *b" \t",
            Dialect::Delimited(delimiter) => [delimiter; 2],
            Dialect::Tuples | Dialect::Marked { .. } => return,
        };
        let is_plain = self.columns.ends == [0, 1]
            && self.columns.direction.is_none()
            && !self.preamble.is_bipartite;
        if is_plain && self.vertices.is_direct() {
            let (pairs, direction) = (&mut self.vertices.pairs, self.preamble.direction);
            // A dictionary or an empty field is no more than two ends.
            let has_more = !self.has_only_ends || self.sample.has_dictionaries;
            PairLines { letter: None, separators, has_more }.read(lines, |u, v| {
                u.max(v) <= MAX_DIRECT && pairs.add([u as u32, v as u32], direction).is_ok()
            });
        }
    }

    fn finish(mut self, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
        let (rows, has_counts) = (self.vertices.pairs.len(), starts_with_counts(&self.vertices));
        for (label, _) in &self.lone_labels {
            self.vertices.declare(label)?;
        }
        let vertices = std::mem::take(&mut self.vertices);
        let mut file = vertices.finish(self.preamble.vertex_count, format, reader)?;
        for (label, line) in &self.lone_labels {
            let vertex = file.labels.vertex_by_value(&String::from_utf8_lossy(label));
            if vertex.is_some_and(|vertex| file.graph.neighbours(vertex).next().is_some()) {
                let cause = "an edge needs two vertices; for lists of neighbours, give `--format adjacency-list`";
                return Err(ReadError::new(cause).on_line(*line));
            }
        }

        let ends = self.columns.describe_ends();
        let doubts = [
            self.columns.doubt.as_ref().map(|doubt| format!("it was read with its {ends}, but {doubt}; `--columns` settles which")),
            (reader.has_header.is_none() && self.may_have_header(&file, has_counts))
                .then(|| "the first row was read as an edge, but may be a header; `--header` settles which".to_owned()),
            self.preamble.is_bipartite.then(|| "it is bipartite, so each label got an L or an R for its column".to_owned()),
            self.first_word.as_ref().filter(|_| self.word_rows <= 2 && rows > 3).map(|(word, line)| {
                format!("line {line}: {} was read as a vertex among numbers, but may be a header or a footer", quoted(word))
            }),
            self.first_bare_line.or(self.lone_labels.first().map(|&(_, line)| line).filter(|_| rows == 0)).map(|line| {
                format!("line {line} has one label, which was read as a vertex without edges")
            }),
            self.lists_every_pair(&file).then(|| "every pair has a row, and those with a 0 were read as edges too; keep only the rows that are edges".to_owned()),
            (reader.columns.is_none() && sample::width_count(&self.sample.rows) > 1 && adjacency_list::lacks_first_column(self.sample))
                .then(|| format!("it was read as edges, but {}; `--columns` says that it is edges", adjacency_list::ONLY_NEIGHBOURS)),
            self.unmet_count(&file).map(|count| {
                format!("the first line, {count}, was skipped; if it counts the vertices, those without an edge are missing")
            }),
            (reader.columns.is_none() && self.columns.fit != Fit::Certain && rows > 5 && file.graph.vertex_count() as u64 == 2 * rows)
                .then(|| "no label is in two rows, so it may be a table of vertices and not of edges; `--columns` says that it is edges".to_owned()),
        ];
        file.warnings.extend(doubts.into_iter().flatten().chain(self.warnings));
        let kind = if format == Format::Csv { "CSV" } else { "edge list" };
        Ok(GraphFile { reading: Some(format!("{kind}, {ends}")), ..file })
    }

    /// Whether the first edge is as a header would be: it counts the others, or no other has its labels.
    fn may_have_header(&self, file: &GraphFile, has_counts: bool) -> bool {
        let header = &self.columns.header;
        let Some((first, body)) = self.sample.rows[header.leading_rows..]
            .split_first()
            .filter(|_| header.names.is_none())
        else {
            return false;
        };
        let labels = self.columns.ends.map(|end| cell_of(first, end));
        let is_alone = |label: &[u8]| {
            let vertex = file.labels.vertex(&String::from_utf8_lossy(label));
            vertex.is_none_or(|vertex| file.graph.neighbours(vertex).count() <= 1)
        };
        // These are what a data frame calls columns that have no names.
        let has_default_names = self.sample.dialect.delimiter().is_some()
            && cell::count_up(first.iter().map(Vec::as_slice))
            && first[0] == b"0";
        let has_words = labels.iter().any(|label| !Kind::of(label).is_number());
        let is_narrower = !has_words
            && !body.is_empty()
            && body.iter().all(|row| row.len() != first.len())
            && sample::width_count(body) == 1;
        has_counts
            || is_narrower
            || has_default_names && (first.len() > 2 || body.contains(first))
            || (has_words || has_default_names)
                && file.graph.edge_count() > 1
                && labels.into_iter().all(is_alone)
    }

    /// Whether it is a whole matrix with a row for each cell.
    fn lists_every_pair(&self, file: &GraphFile) -> bool {
        let (count, body) =
            (file.graph.vertex_count(), &self.sample.rows[self.columns.header.leading_rows..]);
        let is_zero = |cell: &[u8]| Entry::of(cell) == Some(Entry::Value(0.0));
        let last = sample::widest(body).saturating_sub(1);
        count > 2
            && file.graph.edge_count() == count * (count - 1) / 2
            && !self.columns.ends.contains(&last)
            && cells(body, last).any(is_zero)
    }

    /// A number alone above the edges, if it is more than the vertices and is not the number of edges.
    fn unmet_count(&self, file: &GraphFile) -> Option<usize> {
        let [title] = &self.sample.rows[..self.columns.header.leading_rows].first()?[..] else {
            return None;
        };
        let count = limits::vertex_count(title).ok()?;
        (count > file.graph.vertex_count() && count != file.graph.edge_count()).then_some(count)
    }
}

/// Whether the first pair is the vertex count and the edge count, which may be doubled, halved or out of date.
fn starts_with_counts(vertices: &Vertices) -> bool {
    let Some((&[count, edges], rest)) = vertices.pairs.arcs.split_first() else { return false };
    let (edges, listed) = (edges as usize, rest.len());
    let is_counted = edges == listed
        || listed > 4 && edges.abs_diff(listed) <= 2
        || 2 * edges == listed
        || edges == 2 * listed
        || edges > 2 * count as usize;
    vertices.is_direct()
        && listed > 1
        && is_counted
        && rest.as_flattened().iter().all(|&end| end <= count)
}
