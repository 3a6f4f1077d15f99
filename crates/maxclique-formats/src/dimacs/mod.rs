//! The two formats of the Second DIMACS Implementation Challenge, and the header that they share.

pub mod binary;
pub mod text;

use maxclique::{Graph, GraphBuilder};

use crate::error::quoted;
use crate::{Format, GraphFile, Labels, ReadError, ReadMonitor, fields};

/// What the lines so far have said.
struct Parser<'a> {
    monitor: &'a ReadMonitor,
    body: Option<Body>,
}

/// The graph, from its `p` line on.
struct Body {
    builder: GraphBuilder,
    vertex_count: usize,
    declared_edges: Option<u64>,
    /// Edges as the file lists them, loops and repeats included.
    listed_edges: u64,
    has_weights: bool,
}

impl<'a> Parser<'a> {
    fn new(monitor: &'a ReadMonitor) -> Self {
        Self { monitor, body: None }
    }

    fn parse_line(&mut self, line: &[u8]) -> Result<(), ReadError> {
        let mut fields = fields::split(line);
        let Some(kind) = fields.next() else { return Ok(()) };
        match (kind[0].to_ascii_lowercase(), kind.len(), &mut self.body) {
            // `d` and `x` give a generator's parameters, and 0x1A ends a file from DOS.
            (b'c' | b'#' | b'%' | 0x1A, _, _) | (b'd' | b'x', 1, _) => Ok(()),
            (b'p', 1, None) => {
                let body = Body::from_header(fields)?;
                self.monitor.declare_vertices(body.vertex_count);
                self.body = Some(body);
                Ok(())
            }
            (b'p', 1, Some(_)) => Err(ReadError::new("a second p line; a file holds one graph")),
            (b'e', 1, Some(body)) => body.parse_edge(fields),
            (b'n' | b'v', 1, Some(body)) => body.parse_weight(fields),
            (b'e' | b'n' | b'v', 1, None) => {
                Err(ReadError::new("the header, \"p edge VERTICES EDGES\", must come first"))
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
    fn from_header<'f>(mut fields: impl Iterator<Item = &'f [u8]>) -> Result<Self, ReadError> {
        let problem = fields.next().unwrap_or_default();
        let known = ["edge", "edges", "col", "clq", "clique"];
        if !known.iter().any(|name| problem.eq_ignore_ascii_case(name.as_bytes())) {
            let cause = format!("a graph's header is \"p edge\", not p {}", quoted(problem));
            return Err(ReadError::new(cause));
        }
        let count = |field: &[u8], what: &str| {
            fields::whole_number(field).ok_or_else(|| {
                ReadError::new(format!(
                    "the {what} count, {}, is not a whole number",
                    quoted(field)
                ))
            })
        };
        let field =
            fields.next().ok_or_else(|| ReadError::new("the header has no vertex count"))?;
        let vertex_count = usize::try_from(count(field, "vertex")?).unwrap_or(usize::MAX);
        let builder = GraphBuilder::new(vertex_count).map_err(|_| {
            let (declared, limit) = (quoted(field), Graph::MAX_VERTICES);
            let declared = declared.trim_matches('"');
            ReadError::new(format!("{declared} is more vertices than the limit of {limit}"))
        })?;
        let declared_edges = fields.next().map(|field| count(field, "edge")).transpose()?;
        Ok(Self { builder, vertex_count, declared_edges, listed_edges: 0, has_weights: false })
    }

    /// Anything after the two ends, such as an edge weight, has no bearing on cliques.
    fn parse_edge<'f>(
        &mut self,
        mut fields: impl Iterator<Item = &'f [u8]>,
    ) -> Result<(), ReadError> {
        let (Some(u), Some(v)) = (fields.next(), fields.next()) else {
            return Err(ReadError::new("an edge needs two vertices"));
        };
        let (u, v) = (self.parse_vertex(u)?, self.parse_vertex(v)?);
        self.listed_edges += 1;
        Ok(self.builder.add_edge(u, v)?)
    }

    fn parse_weight<'f>(
        &mut self,
        mut fields: impl Iterator<Item = &'f [u8]>,
    ) -> Result<(), ReadError> {
        let (Some(vertex), Some(weight)) = (fields.next(), fields.next()) else {
            return Err(ReadError::new("a weight line needs a vertex and a weight"));
        };
        self.parse_vertex(vertex)?;
        let value = str::from_utf8(weight).ok().and_then(|text| text.parse::<f64>().ok());
        if !value.is_some_and(f64::is_finite) {
            return Err(ReadError::new(format!("the weight is not a number: {}", quoted(weight))));
        }
        self.has_weights = true;
        Ok(())
    }

    fn parse_vertex(&self, field: &[u8]) -> Result<usize, ReadError> {
        let declared = self.vertex_count;
        Err(ReadError::new(match fields::whole_number(field) {
            None => format!("{} is not a vertex number", quoted(field)),
            Some(0) => "vertex 0, but DIMACS counts from 1".to_owned(),
            Some(number) if number <= declared as u64 => return Ok(number as usize - 1),
            Some(_) => {
                format!(
                    "vertex {}, but the header declares {declared}",
                    quoted(field).trim_matches('"')
                )
            }
        }))
    }

    fn finish(self, format: Format) -> Result<GraphFile, ReadError> {
        let mut warnings = Vec::new();
        let listed = self.listed_edges;
        // Some generators count each edge from both ends.
        if let Some(declared) = self.declared_edges.filter(|&d| listed < d && 2 * listed != d) {
            warnings.push(format!(
                "the header declares {declared} edges but the file has {listed}; it may be cut short"
            ));
        }
        if self.has_weights {
            warnings.push("the file's vertex weights are ignored".to_owned());
        }
        let labels = Labels::numbered_from(1, self.vertex_count);
        Ok(GraphFile { graph: self.builder.build()?, labels, format, warnings })
    }
}

fn header_line(graph: &Graph) -> String {
    format!("p edge {} {}\n", graph.vertex_count(), graph.edge_count())
}
