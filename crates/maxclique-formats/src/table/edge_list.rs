//! Edge lists, with white space or a delimiter between their columns.

use super::columns::Columns;
use super::rows::Rows;
use super::sample::Sample;
use super::vertices::{MAX_DIRECT, Vertices};
use crate::collector::Direction;
use crate::error::half_an_edge;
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
    let columns = Columns::find(&sample, reader.has_header);
    if !sample.rows.is_empty() && sample.rows.iter().all(|row| row.len() < 2) {
        return Err(ReadError::new("an edge list needs two columns, and this file has one"));
    }
    let separators = sample.delimiter.map_or(*b" \t", |delimiter| [delimiter; 2]);
    let plain_lines = PairLines { letter: None, separators, has_more: true };
    let is_plain = columns.ends == [0, 1] && columns.direction.is_none() && !preamble.is_bipartite;

    let (mut rows, mut vertices) = (Rows::new(lines, sample.delimiter), Vertices::default());
    let (mut extra_word, mut skipped) = (None, 0);
    while skipped < columns.leading_rows && rows.advance()? {
        skipped += 1;
    }
    while rows.advance()? {
        let direction = match columns.direction.and_then(|column| rows.field(column).first()) {
            Some(b'U' | b'u') => Direction::Undirected,
            Some(b'D' | b'd') => Direction::Directed,
            _ => preamble.direction,
        };
        let [from, to] = columns.ends.map(|column| rows.field(column));
        let pair = if from.is_empty() || to.is_empty() {
            Err(half_an_edge())
        } else if preamble.is_bipartite {
            vertices.ends([&[b"L", from].concat(), &[b"R", to].concat()])
        } else {
            vertices.ends([from, to])
        };
        pair.and_then(|pair| vertices.pairs.add(pair, direction))
            .map_err(|error| error.on_line(rows.number))?;
        if extra_word.is_none()
            && sample.delimiter.is_none()
            && skipped == 0
            && has_extra_word(&rows)
        {
            extra_word = Some(rows.number);
        }
        if is_plain && vertices.is_direct() {
            plain_lines.read(&mut rows.lines, |u, v| {
                u.max(v) <= MAX_DIRECT
                    && vertices.pairs.add([u as u32, v as u32], direction).is_ok()
            });
        }
    }

    let may_be_counts = skipped == 0 && starts_with_counts(&vertices);
    let mut file = vertices.finish(preamble.vertex_count, format, reader)?;
    let graph = &file.graph;
    let is_lone_pair = graph.neighbours(0).eq([1]) && graph.neighbours(1).eq([0]);
    let may_be_names = columns.is_doubtful && graph.edge_count() > 2 && is_lone_pair;
    let warnings = [
        (reader.has_header.is_none() && (may_be_counts || may_be_names)).then(|| {
            "the first row was read as an edge, but may be a header; `--header` settles which"
                .into()
        }),
        preamble
            .is_bipartite
            .then(|| "it is bipartite, so each label got an L or an R for its column".into()),
        extra_word.map(|line| {
            format!(
                "line {line}: only two words were read; if labels have spaces, use tabs or commas"
            )
        }),
        rows.doubtful_comment.map(|line| {
            format!("line {line} was skipped as a comment; if it is an edge, quote its label")
        }),
    ];
    file.warnings.extend(warnings.into_iter().flatten());
    Ok(file)
}

/// Whether a row of text labels goes on with a word, which may belong to a label.
fn has_extra_word(rows: &Rows<'_>) -> bool {
    let words = rows.fields().take_while(|field| !matches!(field, [b'{' | b'#', ..]));
    let mut words = words.map(|field| fields::number(field).is_none());
    let has_text_label = words.by_ref().take(2).fold(false, |any, is_word| any | is_word);
    has_text_label && words.any(|is_word| is_word)
}

/// Whether the first pair is the vertex count and the number of the other pairs.
fn starts_with_counts(vertices: &Vertices) -> bool {
    let Some((&[count, edges], rest)) = vertices.pairs.arcs.split_first() else { return false };
    let is_counted = vertices.is_direct() && edges as usize == rest.len() && rest.len() > 2;
    is_counted && rest.as_flattened().iter().all(|&end| end <= count)
}
