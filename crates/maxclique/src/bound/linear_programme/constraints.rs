//! The rows of the programme, and which vertices are still free.

use crate::Vertex;
use crate::graph::CompressedRows;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Fixing {
    Free,
    In,
    Out,
}

/// A value closer than this to 0 or 1 counts as whole.
pub const NEARLY_WHOLE: f64 = 1e-5;

/// No independent set has more than `limit` of `vertices`, which are in order. One that is repeated
/// counts that many times.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Cut {
    pub vertices: Vec<Vertex>,
    pub limit: u32,
    /// For a Chvátal-Gomory cut, the rows that it is a rounded sum of, each with its numerator.
    pub multipliers: Vec<(u32, u64)>,
}

impl Cut {
    pub fn new(mut vertices: Vec<Vertex>, limit: u32) -> Self {
        vertices.sort_unstable();
        Self { vertices, limit, multipliers: Vec::new() }
    }
}

#[derive(Clone, Default)]
pub struct Constraints {
    pub rows: CompressedRows,
    pub limits: Vec<u32>,
    /// For each vertex, the rows that have it.
    pub columns: CompressedRows,
}

impl Constraints {
    /// Rows of cliques, over `len` vertices.
    pub fn of_cliques(len: usize, rows: CompressedRows) -> Self {
        Self { limits: vec![1; rows.len()], columns: rows.transposed(len), rows }
    }

    pub fn len(&self) -> usize {
        self.limits.len()
    }

    /// The sum of a row's `values`.
    pub fn sum(&self, row: u32, values: &[f64]) -> f64 {
        self.rows.row(row).iter().map(|&vertex| values[vertex as usize]).sum()
    }

    /// Whether some row has just the vertices of `cut`.
    pub fn has(&self, cut: &Cut) -> bool {
        self.columns.row(cut.vertices[0]).iter().any(|&row| self.rows.row(row) == cut.vertices)
    }

    /// Keeps the rows in `kept`, in that order, and adds `cuts` after them.
    pub fn replace(&mut self, kept: &[u32], cuts: &[Cut]) {
        let mut rows = CompressedRows::default();
        kept.iter().for_each(|&row| rows.push_row(self.rows.row(row).iter().copied()));
        cuts.iter().for_each(|cut| rows.push_row(cut.vertices.iter().copied()));
        let limits = kept.iter().map(|&row| self.limits[row as usize]);
        self.limits = limits.chain(cuts.iter().map(|cut| cut.limit)).collect();
        self.columns = rows.transposed(self.columns.len());
        self.rows = rows;
    }
}
