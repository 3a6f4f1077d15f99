use std::cmp::Reverse;
use std::ops::Range;

use super::rows::CompressedRows;
use super::weights::Weights;
use crate::bitset::{BitMatrix, words};
use crate::error::try_zeroed;
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// Who is adjacent to whom, in whichever form is smaller.
#[derive(Debug, Clone)]
pub enum Adjacency {
    Sparse(CompressedRows),
    Dense { matrix: BitMatrix, degrees: Vec<u32> },
}

impl Adjacency {
    /// From a symmetric matrix with an empty diagonal.
    pub fn dense(matrix: BitMatrix) -> Self {
        let degrees = (0..matrix.len()).map(|row| words::count(matrix.row(row)) as u32).collect();
        Self::Dense { matrix, degrees }
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Sparse(rows) => rows.len(),
            Self::Dense { matrix, .. } => matrix.len(),
        }
    }

    pub fn vertices(&self) -> Range<Vertex> {
        0..self.len() as Vertex
    }

    #[inline]
    pub fn degree(&self, vertex: Vertex) -> usize {
        match self {
            Self::Sparse(rows) => rows.row(vertex).len(),
            Self::Dense { degrees, .. } => degrees[vertex as usize] as usize,
        }
    }

    pub fn degree_sum(&self) -> usize {
        match self {
            Self::Sparse(rows) => rows.entry_count(),
            Self::Dense { degrees, .. } => degrees.iter().map(|&degree| degree as usize).sum(),
        }
    }

    /// For each vertex, whether it is in `set`.
    pub fn flags(&self, set: &[Vertex]) -> Vec<bool> {
        let mut flags = vec![false; self.len()];
        set.iter().for_each(|&vertex| flags[vertex as usize] = true);
        flags
    }

    /// The subgraph on `vertices`, which are increasing, numbered from 0. `None` if `stop` is met.
    pub fn induced(
        &self,
        vertices: &[Vertex],
        stop: &StopCondition,
    ) -> Result<Option<Self>, Error> {
        let list = |vertex, list: &mut Vec<Vertex>| self.list_neighbours(vertex, list);
        Ok(CompressedRows::induced_unless(self.len(), vertices, stop, list)?.map(Self::Sparse))
    }

    /// Like [`Self::induced`], but a matrix stays one.
    pub fn restricted(&self, vertices: &[Vertex]) -> Result<Self, Error> {
        if let Self::Sparse(rows) = self {
            let list = |vertex, list: &mut Vec<Vertex>| list.extend_from_slice(rows.row(vertex));
            return CompressedRows::induced(self.len(), vertices, list).map(Self::Sparse);
        }
        let mut matrix = BitMatrix::zeroed(vertices.len())?;
        for (row, &u) in vertices.iter().enumerate() {
            let columns = (0..vertices.len()).filter(|&column| self.has_edge(u, vertices[column]));
            columns.for_each(|column| words::insert(matrix.row_mut(row), column));
        }
        Ok(Self::dense(matrix))
    }

    pub fn complement(&self) -> Result<Self, Error> {
        let mut matrix = BitMatrix::zeroed(self.len())?;
        for vertex in self.vertices() {
            let row = matrix.row_mut(vertex as usize);
            words::fill(row, self.len());
            words::remove(row, vertex as usize);
            match self {
                Self::Sparse(rows) => {
                    rows.row(vertex).iter().for_each(|&v| words::remove(row, v as usize))
                }
                Self::Dense { matrix, .. } => words::subtract(row, matrix.row(vertex as usize)),
            }
        }
        Ok(Self::dense(matrix))
    }

    /// The lists of the complement if `is_clique`, and otherwise its own.
    pub fn conflict_rows(&self, is_clique: bool) -> Result<CompressedRows, Error> {
        match self {
            _ if is_clique => self.complement()?.conflict_rows(false),
            Self::Sparse(rows) => Ok(rows.clone()),
            Self::Dense { matrix, .. } => {
                let (mut starts, mut entries) = (vec![0], try_zeroed(self.degree_sum())?);
                for vertex in 0..self.len() {
                    let mut end = starts[vertex];
                    for other in words::elements(matrix.row(vertex)) {
                        entries[end] = other as Vertex;
                        end += 1;
                    }
                    starts.push(end);
                }
                Ok(CompressedRows::from_parts(starts, entries))
            }
        }
    }

    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        match self {
            Self::Sparse(rows) => rows.row(u).binary_search(&v).is_ok(),
            Self::Dense { matrix, .. } => words::contains(matrix.row(u as usize), v as usize),
        }
    }

    /// Says that these vertices' neighbours are about to be read.
    pub fn fetch(&self, vertices: &[Vertex]) {
        if let Self::Sparse(rows) = self {
            rows.fetch(vertices);
        }
    }

    /// In increasing order.
    pub fn neighbours(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        let (list, set): (&[Vertex], &[u64]) = match self {
            Self::Sparse(rows) => (rows.row(vertex), &[]),
            Self::Dense { matrix, .. } => (&[], matrix.row(vertex as usize)),
        };
        list.iter().copied().chain(words::elements(set).map(|neighbour| neighbour as Vertex))
    }

    /// Appends them to `list`.
    #[inline]
    pub fn list_neighbours(&self, vertex: Vertex, list: &mut Vec<Vertex>) {
        match self {
            Self::Sparse(rows) => list.extend_from_slice(rows.row(vertex)),
            Self::Dense { .. } => list.extend(self.neighbours(vertex)),
        }
    }

    /// Those of `vertices` that are adjacent to `vertex`, in the same order.
    pub fn neighbours_among(&self, vertex: Vertex, vertices: &[Vertex]) -> Vec<Vertex> {
        let Self::Dense { matrix, .. } = self else {
            return vertices
                .iter()
                .copied()
                .filter(|&other| self.has_edge(vertex, other))
                .collect();
        };
        // Whether a vertex is kept is as good as random, so the loop does not jump on it.
        let (row, mut kept, mut count) = (matrix.row(vertex as usize), vertices.to_vec(), 0);
        for &other in vertices {
            kept[count] = other;
            count += usize::from(words::contains(row, other as usize));
        }
        kept.truncate(count);
        kept
    }

    /// A bound that needs no search: a clique has at most one vertex more than the largest degree.
    pub fn degree_bound(&self) -> Weight {
        self.vertices().map(|vertex| self.degree(vertex) as Weight + 1).max().unwrap_or(0)
    }

    /// Likewise for a clique's weight.
    pub fn weight_bound(&self, weights: Weights<'_>) -> Weight {
        let Weights::Given(all) = weights else { return self.degree_bound() };
        let heaviest = all.iter().copied().max().unwrap_or(0);
        heaviest.saturating_mul(self.degree_bound()).min(all.iter().sum())
    }

    pub fn is_independent(&self, set: &[Vertex]) -> bool {
        let is_member = self.flags(set);
        set.iter().all(|&vertex| self.neighbours(vertex).all(|other| !is_member[other as usize]))
    }

    /// Grows `clique` to a maximal one, greedily by degree, so that even a search that was stopped
    /// at once has something to show.
    pub fn extend_clique(&self, mut clique: Vec<Vertex>) -> Vec<Vertex> {
        if clique.is_empty() {
            clique.extend(self.vertices().min_by_key(|&vertex| Reverse(self.degree(vertex))));
        }
        let Some(&first) = clique.first() else { return clique };
        let mut candidates: Vec<Vertex> = self.neighbours(first).collect();
        for &member in &clique[1..] {
            candidates.retain(|&candidate| self.has_edge(member, candidate));
        }
        candidates.sort_by_key(|&candidate| self.degree(candidate));
        while let Some(member) = candidates.pop() {
            clique.push(member);
            candidates.retain(|&candidate| self.has_edge(member, candidate));
        }
        clique
    }
}
