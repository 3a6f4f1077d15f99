//! What `solve` prints, as JSON or for a person.

use std::fmt::{self, Display};
use std::time::Duration;

use maxclique::{Simd, Solution, Status};
use maxclique_formats::{GraphFile, Label};
use serde::{Serialize, Serializer};

use crate::output::{self, counted};

/// What is known of a run before its search.
pub struct Setting {
    pub read_time: Duration,
    pub threads: usize,
    pub simd: Simd,
}

#[derive(Debug, Serialize)]
pub struct Answer {
    #[serde(serialize_with = "as_text")]
    status: Status,
    problem: &'static str,
    size: usize,
    /// Unknown only if the run stopped before the file gave its vertex count.
    bound: Option<u64>,
    #[serde(serialize_with = "as_labels")]
    vertices: Vec<Label>,
    graph: Counts,
    nodes: u64,
    seconds: Seconds,
    threads: usize,
    #[serde(serialize_with = "as_text")]
    simd: Simd,
    warnings: Vec<String>,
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

impl Answer {
    pub fn new(file: &GraphFile, solution: &Solution, setting: &Setting) -> Self {
        let graph = &file.graph;
        let mut answer = Self::empty(solution.status, Some(graph.vertex_count()), setting);
        answer.size = solution.vertices.len();
        answer.bound = Some(solution.bound);
        answer.vertices =
            solution.vertices.iter().map(|&vertex| file.labels.label(vertex)).collect();
        answer.graph.edges = Some(graph.edge_count());
        answer.nodes = solution.statistics.nodes;
        answer.seconds.solve = solution.statistics.elapsed.as_secs_f64();
        answer.warnings.clone_from(&file.warnings);
        answer
    }

    /// For a run that stopped while it was reading.
    pub fn unread(status: Status, vertex_count: Option<usize>, setting: &Setting) -> Self {
        let warning = "stopped before the whole graph was read";
        output::warn(warning);
        Self { warnings: vec![warning.to_owned()], ..Self::empty(status, vertex_count, setting) }
    }

    fn empty(status: Status, vertex_count: Option<usize>, setting: &Setting) -> Self {
        Self {
            status,
            problem: "clique",
            size: 0,
            bound: vertex_count.map(|count| count as u64),
            vertices: Vec::new(),
            graph: Counts { vertices: vertex_count, edges: None },
            nodes: 0,
            seconds: Seconds { read: setting.read_time.as_secs_f64(), solve: 0.0 },
            threads: setting.threads,
            simd: setting.simd,
            warnings: Vec::new(),
        }
    }
}

impl Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let size = counted(self.size as u64, "vertex", "vertices");
        let proven =
            self.bound.map_or(String::new(), |bound| format!("; none has more than {bound}"));
        match self.status {
            Status::Optimal => writeln!(out, "Maximum clique: {size}, proven optimal"),
            Status::TargetReached => writeln!(out, "Target reached: a clique of {size}{proven}"),
            Status::TargetImpossible => {
                writeln!(out, "Target impossible: the best clique seen has {size}{proven}")
            }
            Status::TimeLimit => writeln!(out, "Time limit: the best clique has {size}{proven}"),
            _ => writeln!(out, "Interrupted: the best clique has {size}{proven}"),
        }?;
        write!(out, "Vertices:")?;
        self.vertices.iter().try_for_each(|label| write!(out, " {label}"))?;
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

fn as_labels<S: Serializer>(labels: &[Label], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(labels.iter().map(|label| match label {
        Label::Number(number) => serde_json::Value::from(*number),
        other => other.to_string().into(),
    }))
}
