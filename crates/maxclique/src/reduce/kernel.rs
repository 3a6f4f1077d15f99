//! What reducing leaves of a graph, and the way back from it.

use super::lifting::Lifting;
use crate::graph::CompressedRows;
use crate::{Error, Vertex, Weight};

#[derive(Debug)]
pub struct Reduction {
    pub lifting: Lifting,
    /// No edge joins two of them.
    pub components: Vec<KernelComponent>,
}

/// Rules give it vertices, edges and weights that the graph does not have.
#[derive(Debug)]
pub struct KernelComponent {
    /// The lifting's number for each of its vertices.
    pub vertices: Vec<Vertex>,
    pub weights: Vec<Weight>,
    pub(crate) graph: CompressedRows,
}

#[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only `internals` keeps records"))]
impl KernelComponent {
    /// From the later neighbours of each vertex. `None` if they are not that.
    pub fn new(
        vertices: Vec<Vertex>,
        weights: Vec<Weight>,
        later: &[impl AsRef<[Vertex]>],
    ) -> Result<Option<Self>, Error> {
        let arcs: Vec<[Vertex; 2]> = later
            .iter()
            .zip(0..)
            .flat_map(|(row, u)| row.as_ref().iter().map(move |&v| [u, v]))
            .collect();
        let len = vertices.len();
        if weights.len() != len
            || later.len() != len
            || arcs.iter().any(|&[u, v]| u >= v || v as usize >= len)
        {
            return Ok(None);
        }
        Ok(Some(Self { vertices, weights, graph: CompressedRows::from_arcs(len, arcs)?.0 }))
    }

    pub fn later_neighbours(&self) -> impl Iterator<Item = &[Vertex]> {
        (0..self.graph.len() as Vertex).map(|vertex| {
            let row = self.graph.row(vertex);
            &row[row.partition_point(|&other| other < vertex)..]
        })
    }
}

impl Reduction {
    /// How many vertices are left.
    pub(crate) fn kernel_len(&self) -> usize {
        self.components.iter().map(|component| component.vertices.len()).sum()
    }

    pub(crate) fn fits(&self, len: usize) -> bool {
        let limit = self.lifting.vertex_limit(len);
        let left = self.components.iter().flat_map(|component| &component.vertices);
        let mut weights = self.components.iter().flat_map(|component| &component.weights);
        let is_known = |&vertex: &Vertex| (vertex as usize) < limit;
        is_set_below(left.copied().collect(), limit)
            && self
                .lifting
                .steps()
                .all(|(_, vertex, list)| list.iter().chain([&vertex]).all(is_known))
            && weights
                .try_fold(0_i64, |sum, &weight| {
                    sum.checked_add_unsigned(weight).filter(|_| weight > 0)
                })
                .is_some()
    }
}

pub(crate) fn is_set_below(mut numbers: Vec<u32>, limit: usize) -> bool {
    numbers.sort_unstable();
    numbers.is_sorted_by(|a, b| a < b) && numbers.last().is_none_or(|&last| (last as usize) < limit)
}
