//! What `solve` prints, as JSON or for a person.

use std::fmt::{self, Display};
use std::time::Duration;

use maxclique::{Problem, Simd, Solution, Status};
use maxclique_formats::{GraphFile, Label, Labels};
use serde::{Serialize, Serializer};

use crate::output::{self, counted};
use crate::values;

/// What is known of a run before its search.
pub struct Setting {
    pub problem: Problem,
    pub read_time: Duration,
    pub threads: usize,
    pub simd: Simd,
}

#[derive(Debug, Serialize)]
pub struct Answer<'a> {
    #[serde(serialize_with = "as_text")]
    status: Status,
    #[serde(serialize_with = "as_text")]
    problem: Problem,
    size: usize,
    /// Unknown only if the run stopped before the file gave its vertex count.
    bound: Option<u64>,
    vertices: Members<'a>,
    graph: Counts,
    nodes: u64,
    seconds: Seconds,
    threads: usize,
    #[serde(serialize_with = "as_text")]
    simd: Simd,
    warnings: Vec<String>,
}

/// A solution can have many millions, so each is labelled only as it is written.
#[derive(Debug)]
struct Members<'a>(Option<(Vec<usize>, &'a Labels)>);

impl Members<'_> {
    fn labels(&self) -> impl Iterator<Item = Label<'_>> {
        self.0
            .iter()
            .flat_map(|(vertices, labels)| vertices.iter().map(|&vertex| labels.label(vertex)))
    }
}

impl Serialize for Members<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.labels().map(|label| match label {
            Label::Number(number) => serde_json::Value::from(number),
            other => other.to_string().into(),
        }))
    }
}

#[derive(Debug, Serialize)]
struct Counts {
    vertices: Option<usize>,
    edges: Option<usize>,
}

#[derive(Debug, Serialize)]
struct Seconds {
    read: f64,
    solve: f64,
}

impl<'a> Answer<'a> {
    pub fn new(file: &'a GraphFile, solution: Solution, setting: &Setting) -> Self {
        let graph = &file.graph;
        let mut answer = Self::empty(solution.status, Some(graph.vertex_count()), setting);
        answer.size = solution.vertices.len();
        answer.bound = Some(solution.bound);
        answer.graph.edges = Some(graph.edge_count());
        answer.nodes = solution.statistics.nodes;
        answer.seconds.solve = solution.statistics.elapsed.as_secs_f64();
        answer.vertices = Members(Some((solution.vertices, &file.labels)));
        answer.warnings.clone_from(&file.warnings);
        answer
    }

    /// For a run that stopped while it was reading.
    pub fn unread(status: Status, vertex_count: Option<usize>, setting: &Setting) -> Self {
        let warning = match setting.problem {
            Problem::VertexCover => "stopped before the whole graph was read, so there is no cover",
            _ => "stopped before the whole graph was read",
        };
        output::warn(warning);
        Self { warnings: vec![warning.to_owned()], ..Self::empty(status, vertex_count, setting) }
    }

    fn empty(status: Status, vertex_count: Option<usize>, setting: &Setting) -> Self {
        Self {
            status,
            problem: setting.problem,
            size: 0,
            bound: if setting.problem == Problem::VertexCover {
                Some(0)
            } else {
                vertex_count.map(|count| count as u64)
            },
            vertices: Members(None),
            graph: Counts { vertices: vertex_count, edges: None },
            nodes: 0,
            seconds: Seconds { read: setting.read_time.as_secs_f64(), solve: 0.0 },
            threads: setting.threads,
            simd: setting.simd,
            warnings: Vec::new(),
        }
    }
}

impl Display for Answer<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = counted(self.size as u64, "vertex", "vertices");
        let is_cover = self.problem == Problem::VertexCover;
        let (best, better) = if is_cover { ("Minimum", "fewer") } else { ("Maximum", "more") };
        let proven =
            self.bound.map_or(String::new(), |bound| format!("; none has {better} than {bound}"));
        let (noun, one) = (values::noun(self.problem), values::noun_with_article(self.problem));
        match self.status {
            Status::Optimal => writeln!(out, "{best} {noun}: {size}, proven optimal"),
            Status::TargetReached => writeln!(out, "Target reached: {one} of {size}{proven}"),
            Status::TargetImpossible => {
                writeln!(out, "Target impossible: the best {noun} seen has {size}{proven}")
            }
            Status::TimeLimit => writeln!(out, "Time limit: the best {noun} has {size}{proven}"),
            _ => writeln!(out, "Interrupted: the best {noun} has {size}{proven}"),
        }?;
        write!(out, "Vertices:")?;
        self.vertices.labels().try_for_each(|label| match label {
            Label::Text(text) => write!(out, " {}", output::listed_label(text)),
            _ => write!(out, " {label}"),
        })?;
        writeln!(out)?;
        if let Counts { vertices: Some(vertices), edges: Some(edges) } = self.graph {
            let vertices = counted(vertices as u64, "vertex", "vertices");
            let edges = counted(edges as u64, "edge", "edges");
            writeln!(out, "Graph: {vertices}, {edges}, read in {:.3} s", self.seconds.read)?;
            let nodes = counted(self.nodes, "node", "nodes");
            let threads = counted(self.threads as u64, "thread", "threads");
            writeln!(
                out,
                "Search: {nodes} in {:.3} s, {threads}, {}",
                self.seconds.solve, self.simd
            )?;
        }
        Ok(())
    }
}

fn as_text<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}
