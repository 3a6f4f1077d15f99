//! The problem as the checker sees it. This file is all of the prover that has to be trusted.

use maxclique::internals::{self, CompressedRows};
use maxclique::{Graph, Value};

use crate::writer::Writer;
use crate::{ConstraintId, Error, Vertex};

pub struct Model {
    pub weights: Vec<i64>,
    /// For each vertex, the later ones that it conflicts with. Their constraints are in the same order.
    pub later_conflicts: CompressedRows,
    /// If there are any, the model has a constraint for each, and those of the pairs are derived.
    pub groups: Option<CompressedRows>,
}

/// How many vertices and conflicts it would have.
pub fn size(graph: &Graph, is_clique: bool) -> u64 {
    let pairs_in_groups = || {
        let sizes = internals::groups(graph).into_iter().flatten().map(|members| members.len());
        sizes.map(|size| size * (size - 1) / 2).sum()
    };
    let edges =
        if is_clique { Some(graph.edge_count()) } else { internals::quick_edge_count(graph) };
    let (vertices, edges) =
        (graph.vertex_count() as u64, edges.unwrap_or_else(pairs_in_groups) as u64);
    vertices + if is_clique { vertices * vertices.saturating_sub(1) / 2 - edges } else { edges }
}

pub fn weights(graph: &Graph) -> Result<Vec<i64>, Error> {
    // The solver adds up floats exactly if they are whole, and small enough.
    let magnitudes = graph.weights().unwrap_or_default().iter().map(|weight| weight.to_f64().abs());
    let are_exact = magnitudes.sum::<f64>() < 2_f64.powi(36);
    let whole = |weight: &Value| match *weight {
        Value::Integer(integer) => Ok(integer),
        Value::Real(real) if real.fract() == 0.0 && are_exact => Ok(real as i64),
        Value::Real(_) => Err(Error::FractionalWeights),
    };
    graph
        .weights()
        .map_or(Ok(vec![1; graph.vertex_count()]), |weights| weights.iter().map(whole).collect())
}

impl Model {
    /// Makes the model and writes it.
    pub fn write(
        graph: &Graph,
        is_clique: bool,
        weights: Vec<i64>,
        out: &mut Writer<'_>,
    ) -> Result<Self, Error> {
        let len = graph.vertex_count();
        out.text.put("* #variable=").number(len).put(" #constraint=");
        let groups = internals::groups(graph).filter(|_| !is_clique);
        let rows =
            groups.map(|groups| groups.map(|members| members.map(|vertex| vertex as Vertex)));
        let groups = rows.map(CompressedRows::from_rows).transpose()?;
        let constraints = groups
            .as_ref()
            .map_or_else(|| size(graph, is_clique) - len as u64, |groups| groups.len() as u64);
        out.text.number(constraints).put("\nmin:");
        for (&weight, vertex) in weights.iter().zip(0..) {
            out.text.number(-weight).literal(vertex, true);
            out.poll()?;
        }
        out.text.put(" ;\n");

        let mut later_conflicts = CompressedRows::default();
        for vertex in 0..len {
            let mut neighbours =
                graph.neighbours(vertex).filter(|&other| other > vertex).peekable();
            if is_clique {
                let others =
                    (vertex + 1..len).filter(|other| neighbours.next_if_eq(other).is_none());
                later_conflicts.push_row(others.map(|other| other as Vertex));
            } else {
                later_conflicts.push_row(neighbours.map(|other| other as Vertex));
            }
            out.poll()?;
        }
        match &groups {
            Some(groups) => groups.rows().try_for_each(|members| at_most_one(members, out))?,
            None => pairs(&later_conflicts).try_for_each(|pair| at_most_one(&pair, out))?,
        }
        out.flush()?;
        Ok(Self { weights, later_conflicts, groups })
    }

    /// The constraint that keeps two vertices apart, if there is one.
    pub fn constraint(&self, u: Vertex, v: Vertex) -> Option<ConstraintId> {
        let place = self.later_conflicts.row(u.min(v)).binary_search(&u.max(v)).ok()?;
        let earlier = self.groups.as_ref().map_or(0, CompressedRows::len)
            + self.later_conflicts.start(u.min(v));
        Some((earlier + place + 1) as ConstraintId)
    }
}

pub fn pairs(later_conflicts: &CompressedRows) -> impl Iterator<Item = [Vertex; 2]> {
    later_conflicts
        .rows()
        .zip(0..)
        .flat_map(|(later, vertex)| later.iter().map(move |&other| [vertex, other]))
}

fn at_most_one(vertices: &[Vertex], out: &mut Writer<'_>) -> Result<(), Error> {
    for &vertex in vertices {
        out.text.put("-1").literal(vertex, true).put(" ");
    }
    out.text.put(">= -1 ;\n");
    out.poll()
}
