//! Which question a checkpoint is an answer to.

use anyhow::ensure;
use maxclique::{Graph, Problem, Value, internals};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::hex::hex;
use crate::values;

/// Its lists of vertices are increasing.
pub struct Question<'a> {
    pub graph: &'a Graph,
    pub problem: Problem,
    pub target: Option<Value>,
    /// The vertices that their loops keep out of an independent set.
    pub looped: &'a [usize],
    pub include: &'a [usize],
    pub exclude: &'a [usize],
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Identity {
    graph: Fingerprint,
    problem: String,
    /// As text, which keeps every digit.
    target: Option<String>,
    /// Of the vertices that `--loops conflict` leaves out, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    looped_sha256: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    included_sha256: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    excluded_sha256: Option<String>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
struct Fingerprint {
    vertices: usize,
    /// For a graph of groups, this and the next are of those.
    edges: usize,
    edges_sha256: String,
    weights_sha256: Option<String>,
    weight_exponent: i32,
}

impl Identity {
    pub fn new(question: &Question<'_>) -> Self {
        let Question { graph, problem, target, looped, include, exclude } = *question;
        let of_list = |list: &[usize]| {
            (!list.is_empty()).then(|| digest(list.iter().map(|&vertex| vertex as u64)))
        };
        let (edges, edges_sha256) = match internals::groups(graph) {
            Some(groups) => {
                let words = groups
                    .clone()
                    .flat_map(|members| members.map(|vertex| vertex as u64).chain([u64::MAX]));
                (groups.count(), digest(words))
            }
            None => (
                graph.edge_count(),
                digest(graph.edges().map(|(u, v)| (v as u64) << 32 | u as u64)),
            ),
        };
        let bits = |&weight: &Value| match weight {
            Value::Integer(integer) => integer as u64,
            Value::Real(real) => real.to_bits(),
        };
        let graph = Fingerprint {
            vertices: graph.vertex_count(),
            edges,
            edges_sha256,
            weights_sha256: graph.weights().map(|weights| digest(weights.iter().map(bits))),
            weight_exponent: internals::weight_exponent(graph),
        };
        Self {
            graph,
            problem: problem.to_string(),
            looped_sha256: of_list(looped),
            included_sha256: of_list(include),
            excluded_sha256: of_list(exclude),
            target: target.map(|target| target.to_string()),
        }
    }

    pub fn check(&self, saved: &Self) -> anyhow::Result<()> {
        let Fingerprint { vertices, edges, edges_sha256, .. } = &saved.graph;
        ensure!(
            (*vertices, edges_sha256) == (self.graph.vertices, &self.graph.edges_sha256),
            "it is for another graph, of {vertices} vertices and {edges} edges"
        );
        ensure!(saved.graph == self.graph, "it is for this graph with other weights");
        ensure!(saved.problem == self.problem, "it is for --problem {}", saved.problem);
        ensure!(
            saved.looped_sha256 == self.looped_sha256,
            "it is for a run with other loops, or another --loops"
        );
        ensure!(
            (&saved.included_sha256, &saved.excluded_sha256)
                == (&self.included_sha256, &self.excluded_sha256),
            "it is for a run with other included or excluded vertices"
        );
        let target = |identity: &Self| identity.target.as_deref().map(values::value);
        let saved_target = saved
            .target
            .as_ref()
            .map_or("no --target".to_owned(), |target| format!("--target {target}"));
        ensure!(target(saved) == target(self), "it is for a run with {saved_target}");
        Ok(())
    }
}

fn digest(words: impl Iterator<Item = u64>) -> String {
    let (mut hasher, mut block) = (Sha256::new(), Vec::new());
    words.for_each(|word| {
        block.extend_from_slice(&word.to_le_bytes());
        if block.len() >= 1 << 16 {
            hasher.update(&block);
            block.clear();
        }
    });
    hex(&hasher.chain_update(block).finalize())
}
