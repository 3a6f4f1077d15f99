use crate::error::try_zeroed;
use crate::{Error, Vertex};

/// Sorted adjacency lists, end to end.
#[derive(Debug, Clone)]
pub struct CompressedRows {
    /// Row `v` is `neighbours[starts[v]..starts[v + 1]]`.
    starts: Vec<usize>,
    neighbours: Vec<Vertex>,
}

impl CompressedRows {
    /// From edges that may repeat but are not loops.
    pub fn from_edges(len: usize, edges: Vec<[Vertex; 2]>) -> Result<Self, Error> {
        let mut starts: Vec<usize> = try_zeroed(len + 1)?;
        for &end in edges.as_flattened() {
            starts[end as usize] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        // Each row fills from its end, which leaves sorted input sorted.
        let mut neighbours: Vec<Vertex> = try_zeroed(total)?;
        for [u, v] in edges.into_iter().rev() {
            for (row, neighbour) in [(u, v), (v, u)] {
                starts[row as usize] -= 1;
                neighbours[starts[row as usize]] = neighbour;
            }
        }
        let mut rows = Self { starts, neighbours };
        rows.sort_and_deduplicate();
        Ok(rows)
    }

    fn sort_and_deduplicate(&mut self) {
        let mut kept = 0;
        for row in 0..self.len() {
            let range = self.starts[row]..self.starts[row + 1];
            self.neighbours[range.clone()].sort_unstable();
            self.starts[row] = kept;
            let mut last = None;
            for index in range {
                let neighbour = self.neighbours[index];
                self.neighbours[kept] = neighbour;
                kept += usize::from(last.replace(neighbour) != Some(neighbour));
            }
        }
        let len = self.len();
        self.starts[len] = kept;
        self.neighbours.truncate(kept);
        self.neighbours.shrink_to_fit();
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn row(&self, vertex: Vertex) -> &[Vertex] {
        &self.neighbours[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}
