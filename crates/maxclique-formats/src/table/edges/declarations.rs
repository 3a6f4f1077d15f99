//! What a list of edges says of itself: its direction, its counts and its vertices.

use crate::collector::Direction;
use crate::error::quoted;
use crate::table::cell::{Kind, is_in_word, name_of};
use crate::table::findings::Finding;
use crate::table::sample::Row;
use crate::{GraphFile, ReadError, fields, limits};

const VERTEX_WORDS: [&str; 5] = ["nodes", "vertices", "vertexes", "numnodes", "numvertices"];
const EDGE_WORDS: [&str; 4] = ["edges", "links", "arcs", "numedges"];

#[derive(Debug, Clone, Copy, Default)]
pub struct Counts {
    pub vertices: Option<usize>,
    pub edges: Option<u64>,
}

impl Counts {
    /// From `n`, `n m`, `n m FORMAT`, or `n n m` as Matrix Market has it.
    pub fn of_row(row: &[Vec<u8>]) -> Option<Self> {
        let numbers: Vec<u64> =
            row.iter().map(|field| fields::whole_number(field)).collect::<Option<_>>()?;
        let edges = match numbers[..] {
            [_] => None,
            [rows, columns, edges] if rows == columns => Some(edges),
            [_, edges] | [_, edges, _] => Some(edges),
            _ => return None,
        };
        Some(Self { vertices: Some(limits::vertex_count(&row[0]).ok()?), edges })
    }

    /// Whether the edges are as many, counting each once or from both ends.
    pub fn has_edges(&self, listed: u64) -> bool {
        self.edges.is_none_or(|edges| {
            [listed, 2 * listed].contains(&edges) || edges.checked_mul(2) == Some(listed)
        })
    }

    /// A doubt if the graph is not what these counts say.
    pub fn check(&self, file: &GraphFile, listed: u64) -> Option<Finding> {
        let found = file.graph.vertex_count();
        Some(Finding::Doubt(match (self.vertices, self.edges) {
            (_, Some(edges)) if edges > listed && !self.has_edges(listed) => {
                format!("it declares {edges} edges but has {listed}; it may be cut short")
            }
            (Some(count), _) if count > found => format!(
                "it declares {count} vertices but names {found}, so those without an edge are missing; `--vertices @FILE` adds them"
            ),
            (Some(count), _) if count < found => {
                format!("it declares {count} vertices but names {found}")
            }
            _ => return None,
        }))
    }
}

/// What the comments above the rows say, as those of SNAP and KONECT do.
pub struct Preamble {
    pub direction: Direction,
    /// If the two columns number different vertices, how many each is said to have.
    pub sides: Option<[usize; 2]>,
    pub counts: Counts,
}

impl Preamble {
    pub fn of(comments: &[Vec<u8>]) -> Self {
        let mut lines = comments.iter().map(|line| fields::split(line).collect::<Vec<_>>());
        let (first, second) = (lines.next().unwrap_or_default(), lines.next().unwrap_or_default());
        let direction = match first[..] {
            [b"%", b"sym" | b"bip", ..] | [b"#", b"Undirected", ..] => Direction::Undirected,
            [b"%", b"asym", ..] | [b"#", b"Directed", ..] => Direction::Directed,
            _ => Direction::Unstated,
        };
        let count = |at: usize| second.get(at).and_then(|field| limits::vertex_count(field).ok());
        let stated = |words: &[&str], letter| {
            comments.iter().find_map(|line| number_by(line, words, letter))
        };
        let vertices = match first[..] {
            [b"%", b"sym" | b"asym", ..] => count(2),
            _ => stated(&VERTEX_WORDS, "n")
                .and_then(|count| limits::vertex_count(count.to_string().as_bytes()).ok()),
        };
        let is_bipartite = matches!(first[..], [b"%", b"bip", ..]);
        let sides = is_bipartite.then(|| [2, 3].map(|at| count(at).unwrap_or(0)));
        Self {
            direction,
            sides,
            counts: Counts { vertices, edges: vertices.and(stated(&EDGE_WORDS, "m")) },
        }
    }
}

/// The number in `Nodes: 8`, `8 nodes` or `n=8`.
fn number_by(comment: &[u8], words: &[&str], letter: &str) -> Option<u64> {
    let text = String::from_utf8_lossy(comment).replace([':', '='], " = ");
    let tokens: Vec<String> = text
        .split_whitespace()
        .map(|token| if token == "=" { token.into() } else { name_of(token.as_bytes()) })
        .collect();
    tokens.windows(2).enumerate().find_map(|(at, pair)| {
        let is_named = words.contains(&&*pair[0]) || pair[0] == letter;
        let number = match () {
            _ if is_named && pair[1] == "=" => tokens.get(at + 2)?,
            _ if words.contains(&&*pair[1])
                && tokens.get(at + 2).is_none_or(|next| next != "=") =>
            {
                &pair[0]
            }
            _ => return None,
        };
        fields::plain_number(number.as_bytes())
    })
}

/// Adds the vertices of the rows with one label that stand `above` the edges, if they are a list of
/// vertices and no titles.
pub fn add_listed(
    file: GraphFile,
    above: &[Row],
    has_header: bool,
    findings: &mut Vec<Finding>,
) -> Result<GraphFile, ReadError> {
    let is_heading =
        |label: &[u8]| VERTEX_WORDS.iter().chain(&EDGE_WORDS).any(|word| *word == name_of(label));
    let labels = above.iter().filter_map(|row| match &row[..] {
        [label] if !is_heading(label) => Some(String::from_utf8_lossy(label)),
        _ => None,
    });
    let has_numbers = file.graph.vertex_count() > 0
        && Kind::of(file.labels.label(0).to_string().as_bytes()).is_number();
    let mut labels: Vec<_> =
        labels.filter(|label| Kind::of(label.as_bytes()).is_number() == has_numbers).collect();
    // A list may start with its length, and end with the number of edges.
    if labels.len() > 2 && labels[1..].contains(&labels[0]) {
        labels.remove(0);
    }
    let known = labels.iter().filter(|label| file.labels.vertex_by_value(label).is_some()).count();
    let count = file.graph.vertex_count();
    if known > 0 && (known >= count || !has_header) {
        let text =
            format!("its list of vertices has only {known} of the {count} that its edges name");
        findings.extend((known < count).then_some(Finding::Doubt(text)));
        return file.with_vertices(labels);
    }
    let word = labels.iter().find(|label| !has_header && label.bytes().all(is_in_word));
    findings.extend(word.map(|word| {
        Finding::Doubt(format!(
            "{} was skipped as a title; if it is a vertex, give `--vertices @FILE`",
            quoted(word.as_bytes())
        ))
    }));
    Ok(file)
}
