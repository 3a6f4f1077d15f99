//! What reducing leaves of a graph, and the way back from it.

use crate::graph::CompressedRows;
use crate::{Error, Vertex, Weight};

#[derive(Debug)]
pub struct Reduction {
    pub lifting: Lifting,
    /// No edge joins two of them.
    pub components: Vec<Component>,
}

#[derive(Debug, Default)]
pub struct Lifting {
    pub taken: Vec<Vertex>,
    /// In the order made.
    pub folds: Vec<Fold>,
}

#[derive(Debug, Clone, Copy)]
pub struct Fold {
    pub middle: Vertex,
    /// The neighbour that stands for both from then on.
    pub kept: Vertex,
    pub merged: Vertex,
}

/// Folds give it edges and weights that the graph does not have.
#[derive(Debug)]
pub struct Component {
    /// The graph's vertex for each of its own.
    pub vertices: Vec<Vertex>,
    pub weights: Vec<Weight>,
    pub(crate) graph: CompressedRows,
}

impl Lifting {
    /// Turns an independent set of the components into one of the graph, which has `len` vertices.
    pub(crate) fn lift(&self, len: usize, set: impl Iterator<Item = Vertex>) -> Vec<Vertex> {
        let mut is_member = vec![false; len];
        set.chain(self.taken.iter().copied()).for_each(|vertex| is_member[vertex as usize] = true);
        for fold in self.folds.iter().rev() {
            let added = if is_member[fold.kept as usize] { fold.merged } else { fold.middle };
            is_member[added as usize] = true;
        }
        (0..len as Vertex).filter(|&vertex| is_member[vertex as usize]).collect()
    }
}

#[cfg_attr(not(feature = "internals"), allow(dead_code, reason = "only `internals` keeps records"))]
impl Component {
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
    /// For the log. The graph had `len` vertices.
    pub(crate) fn describe(&self, len: usize) -> String {
        let sizes = self.components.iter().map(|component| component.vertices.len());
        let (left, largest): (usize, _) = (sizes.clone().sum(), sizes.max().unwrap_or(0));
        let count = self.components.len();
        format!(
            "presolve: {left} of {len} vertices left; components: {count}, the largest of {largest}"
        )
    }

    pub(crate) fn fits(&self, len: usize) -> bool {
        let Lifting { taken, folds } = &self.lifting;
        let left = self.components.iter().flat_map(|component| &component.vertices);
        let mut weights = self.components.iter().flat_map(|component| &component.weights);
        is_set_below(left.chain(taken).copied().collect(), len)
            && folds.iter().all(|fold| (fold.middle.max(fold.kept).max(fold.merged) as usize) < len)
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
