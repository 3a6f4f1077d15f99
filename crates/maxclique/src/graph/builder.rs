use super::Graph;
use super::adjacency::Adjacency;
use super::rows::CompressedRows;
use crate::bitset::{BitMatrix, Portable, words};
use crate::{Error, Vertex};

/// Builds a [`Graph`] one edge at a time.
#[derive(Debug, Clone)]
pub struct GraphBuilder {
    vertex_count: usize,
    edges: Edges,
}

/// A list until it outgrows the matrix, so memory follows the edges that really arrive.
#[derive(Debug, Clone)]
enum Edges {
    List(Vec<[Vertex; 2]>),
    /// Holds each edge in at least one direction.
    Matrix(BitMatrix),
}

impl GraphBuilder {
    /// Starts a graph on the vertices `0..vertex_count`. This allocates nothing.
    ///
    /// # Errors
    ///
    /// Fails if there are more than [`Graph::MAX_VERTICES`].
    pub fn new(vertex_count: usize) -> Result<Self, Error> {
        if vertex_count > Graph::MAX_VERTICES {
            return Err(Error::TooManyVertices { vertex_count });
        }
        Ok(Self { vertex_count, edges: Edges::List(Vec::new()) })
    }

    #[cfg(feature = "internals")]
    pub(crate) fn with_list(vertex_count: usize, list: Vec<[Vertex; 2]>) -> Result<Self, Error> {
        let is_long = list.len() >= matrix_words(vertex_count);
        let mut builder = Self { edges: Edges::List(list), ..Self::new(vertex_count)? };
        if is_long && vertex_count > 0 {
            builder.make_room()?;
        }
        Ok(builder)
    }

    /// Joins `u` and `v`. A loop or a repeated edge changes nothing.
    ///
    /// # Errors
    ///
    /// Fails if either vertex is out of range, or memory runs out.
    #[inline]
    pub fn add_edge(&mut self, u: usize, v: usize) -> Result<(), Error> {
        if u.max(v) >= self.vertex_count {
            let vertex_count = self.vertex_count;
            return Err(Error::VertexOutOfRange { vertex: u.max(v), vertex_count });
        }
        if u == v {
            return Ok(());
        }
        if matches!(&self.edges, Edges::List(list) if list.len() == list.capacity()) {
            self.make_room()?;
        }
        match &mut self.edges {
            Edges::List(list) => list.push([u as Vertex, v as Vertex]),
            Edges::Matrix(matrix) => words::insert(matrix.row_mut(u), v),
        }
        Ok(())
    }

    #[cold]
    fn make_room(&mut self) -> Result<(), Error> {
        let Edges::List(list) = &mut self.edges else { return Ok(()) };
        let more = list.len().max(16);
        if list.len() + more < matrix_words(self.vertex_count) {
            let bytes = more * size_of::<[Vertex; 2]>();
            return list.try_reserve_exact(more).map_err(|_| Error::OutOfMemory { bytes });
        }
        let mut matrix = BitMatrix::zeroed(self.vertex_count)?;
        for &[u, v] in list.iter() {
            words::insert(matrix.row_mut(u as usize), v as usize);
        }
        self.edges = Edges::Matrix(matrix);
        Ok(())
    }

    /// Finishes the graph.
    ///
    /// # Errors
    ///
    /// Fails if memory runs out.
    pub fn build(self) -> Result<Graph, Error> {
        Ok(self.build_counting_arcs()?.0)
    }

    /// Also returns how many of the edges given differ as ordered pairs.
    pub(crate) fn build_counting_arcs(self) -> Result<(Graph, usize), Error> {
        let vertex_count = self.vertex_count;
        let mut stored = None;
        let (adjacency, arcs) = match self.edges {
            Edges::Matrix(mut matrix) => {
                let arcs = words::count(matrix.words());
                matrix.symmetrise(Portable);
                (Adjacency::dense(matrix), arcs)
            }
            Edges::List(mut list) => {
                if vertex_count > 2 * list.len() {
                    stored = Some(renumber_ends(&mut list));
                }
                let len = stored.as_ref().map_or(vertex_count, Vec::len);
                let (rows, arcs) = CompressedRows::from_arcs(len, list)?;
                (Adjacency::Sparse(rows), arcs)
            }
        };
        Ok((
            Graph {
                vertex_count,
                edge_count: adjacency.degree_sum() / 2,
                stored,
                adjacency,
                weights: None,
            },
            arcs,
        ))
    }
}

/// A graph that is too large for a matrix stays a list.
pub(super) fn matrix_words(vertex_count: usize) -> usize {
    if vertex_count > BitMatrix::MAX_ROWS {
        usize::MAX
    } else {
        vertex_count * BitMatrix::width_for(vertex_count)
    }
}

/// Numbers the vertices that have an edge from 0, in order, and returns their old numbers. If
/// none has, vertex 0 is kept, being a maximum clique.
fn renumber_ends(edges: &mut [[Vertex; 2]]) -> Vec<Vertex> {
    let mut ends = edges.as_flattened().to_vec();
    ends.sort_unstable();
    ends.dedup();
    ends.resize(ends.len().max(1), 0);
    for end in edges.as_flattened_mut() {
        *end = ends.partition_point(|other| other < end) as Vertex;
    }
    ends
}
