//! The two formats of the Second DIMACS Implementation Challenge, and the header that they share.

pub mod binary;
pub mod text;

use std::collections::BTreeSet;

use maxclique::{Graph, GraphBuilder};

use crate::error::{half_an_edge, quoted, several_graphs};
use crate::weights::{self, Given};
use crate::{Format, GraphFile, Labels, ReadError, Reader, fields, limits};

/// So many lines of text above the header are taken as comments that lack their `c`.
const MAX_TITLE_LINES: usize = 5;

/// What the lines so far have said.
struct Parser<'a> {
    reader: &'a Reader,
    body: Option<Body>,
    title_lines: usize,
    /// After a `d` line, `v` lines are coordinates and not weights.
    is_geometric: bool,
}

/// The graph, from its `p` line on.
struct Body {
    builder: GraphBuilder,
    vertex_count: usize,
    declared_edges: Option<u64>,
    /// Edges as the file lists them, loops and repeats included.
    listed_edges: u64,
    loops: u64,
    looped: BTreeSet<usize>,
    /// At this many edges the limits are checked again.
    next_check: u64,
    weights: Given,
}

impl<'a> Parser<'a> {
    fn new(reader: &'a Reader) -> Self {
        Self { reader, body: None, title_lines: 0, is_geometric: false }
    }

    fn parse_line(&mut self, line: &[u8]) -> Result<(), ReadError> {
        let mut fields = fields::split(line);
        let Some(kind) = fields.next() else { return Ok(()) };
        match (kind[0].to_ascii_lowercase(), kind.len(), &mut self.body) {
            // `x` gives a generator's parameter and `f` a vertex's colours, and 0x1A ends a file from DOS.
            (b'c' | b'#' | b'%' | 0x1A, _, _) | (b'x', 1, _) | (b'f', 1, Some(_)) => Ok(()),
            (b'd', 1, _) => {
                self.is_geometric = true;
                Ok(())
            }
            (b'v', 1, Some(_)) if self.is_geometric => Ok(()),
            (b'p', 1, None) => {
                let body = Body::from_header(fields)?;
                self.reader.monitor.declare_vertices(body.vertex_count);
                self.body = Some(body);
                Ok(())
            }
            (b'p', 1, Some(_)) if fields.next().is_some_and(is_problem) => Err(several_graphs()),
            (b'p', 1, Some(_)) => {
                Err(ReadError::new("only the header starts with p; an edge is \"e U V\""))
            }
            (b'e', 1, Some(body)) => body.parse_edge(fields, self.reader),
            // PACE leaves out the `e`.
            (b'0'..=b'9', _, Some(body)) => body.parse_edge(fields::split(line), self.reader),
            (b'n' | b'v', 1, Some(body)) => body.parse_weight(fields),
            (b'e' | b'n' | b'v', 1, None) => {
                Err(ReadError::new("the header, \"p edge VERTICES EDGES\", must come first"))
            }
            (first, _, None) if !first.is_ascii_digit() && self.title_lines < MAX_TITLE_LINES => {
                self.title_lines += 1;
                Ok(())
            }
            _ => Err(ReadError::new(format!(
                "a DIMACS line starts with c, p, e or n, and this one with {}",
                quoted(kind)
            ))),
        }
    }

    fn into_body(self) -> Result<Body, ReadError> {
        self.body.ok_or_else(|| ReadError::new("there is no header, \"p edge VERTICES EDGES\""))
    }
}

impl Body {
    fn from_header<'f>(fields: impl Iterator<Item = &'f [u8]>) -> Result<Self, ReadError> {
        let mut fields = fields.peekable();
        // Some generators leave the problem out.
        let problem = fields.next_if(|field| fields::whole_number(field).is_none());
        if let Some(problem) = problem.filter(|problem| !is_problem(problem)) {
            let cause = format!(
                "a graph's header is \"p edge\", not p {}, which is for another problem; save the graph as an edge list",
                quoted(problem)
            );
            return Err(ReadError::new(cause));
        }
        let field =
            fields.next().ok_or_else(|| ReadError::new("the header has no vertex count"))?;
        let vertex_count = limits::vertex_count(field)?;
        let builder = GraphBuilder::new(vertex_count)?;
        let declared_edges = fields.next().map(|field| fields::count(field, "edge")).transpose()?;
        Ok(Self {
            builder,
            vertex_count,
            declared_edges,
            listed_edges: 0,
            loops: 0,
            looped: BTreeSet::new(),
            next_check: 0,
            weights: Given::default(),
        })
    }

    /// Anything after the two ends, such as an edge weight, matters only to a threshold.
    fn parse_edge<'f>(
        &mut self,
        mut fields: impl Iterator<Item = &'f [u8]>,
        reader: &Reader,
    ) -> Result<(), ReadError> {
        let (Some(u), Some(v)) = (fields.next(), fields.next()) else {
            return Err(half_an_edge());
        };
        let (u, v) = (self.parse_vertex(u)?, self.parse_vertex(v)?);
        if reader.threshold.keeps_field(fields.next()) {
            return self.add_edge(u, v);
        }
        self.declared_edges = self.declared_edges.map(|declared| declared.saturating_sub(1));
        Ok(())
    }

    fn parse_weight<'f>(
        &mut self,
        mut fields: impl Iterator<Item = &'f [u8]>,
    ) -> Result<(), ReadError> {
        let (Some(vertex), Some(weight)) = (fields.next(), fields.next()) else {
            return Err(ReadError::new("a weight line needs a vertex and a weight"));
        };
        self.weights.set(self.parse_vertex(vertex)? as u32, weights::parse(weight)?)
    }

    fn parse_vertex(&self, field: &[u8]) -> Result<usize, ReadError> {
        Ok(fields::vertex(field, 1, self.vertex_count, "DIMACS")? as usize)
    }

    #[inline(always)]
    fn add_edge(&mut self, u: usize, v: usize) -> Result<(), ReadError> {
        self.builder.add_edge(u, v)?;
        self.listed_edges += 1;
        if u == v {
            self.loops += 1;
            self.looped.insert(u);
        }
        Ok(())
    }

    /// Called now and then, so that a graph that outgrows the memory is refused.
    fn check_size(&mut self) -> Result<(), ReadError> {
        if self.listed_edges < self.next_check {
            return Ok(());
        }
        self.next_check = self.listed_edges + self.listed_edges / 4;
        limits::check_edges(self.listed_edges)?;
        let as_matrix = self.vertex_count.saturating_mul(self.vertex_count) / 8;
        limits::check_memory(as_matrix.min(self.listed_edges as usize * limits::BYTES_PER_EDGE / 2))
    }

    fn finish(self, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
        let mut warnings = Vec::new();
        let listed = self.listed_edges;
        let graph = self.builder.build()?;
        // Some generators count each edge from both ends.
        let is_short = |&declared: &u64| {
            listed < declared && (2 * listed != declared || lacks_its_end(&graph))
        };
        if let Some(declared) = self.declared_edges.filter(is_short) {
            warnings.push(format!(
                "the header declares {declared} edges but the file has {listed}; it may be cut short"
            ));
        }
        let labels = Labels::numbered_from(1, self.vertex_count);
        let file = GraphFile::new(graph, labels, format, listed, self.loops)
            .with_looped(self.looped.into_iter().collect());
        reader.weigh(GraphFile { warnings, ..file }, self.weights)
    }
}

/// Whether the last vertices lack the edges that a file in order would have listed last.
fn lacks_its_end(graph: &Graph) -> bool {
    let count = graph.vertex_count();
    let first_of_last_quarter = count - count / 4;
    // A sixteenth of the edges would be among those.
    let is_end_empty =
        graph.edge_count() >= 128 && graph.edges().all(|(u, _)| u < first_of_last_quarter);
    is_end_empty
        || count > 1 && (count - 2..count).all(|vertex| graph.neighbours(vertex).next().is_none())
}

/// Whether a `p` line names a problem on a graph. The short names are PACE's.
pub fn is_problem(name: &[u8]) -> bool {
    let known = [
        "edge", "edges", "col", "clq", "clique", "band", "mwis", "td", "tw", "tww", "vc", "ds",
        "cep",
    ];
    known.iter().any(|known| name.eq_ignore_ascii_case(known.as_bytes()))
}

fn header_lines(graph: &Graph) -> String {
    let weights = graph.weights().unwrap_or_default().iter().zip(1..);
    let counts = format!("p edge {} {}\n", graph.vertex_count(), graph.edge_count());
    std::iter::once(counts)
        .chain(weights.map(|(weight, vertex)| format!("n {vertex} {weight}\n")))
        .collect()
}
