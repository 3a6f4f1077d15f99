use super::Graph;
use super::adjacency::Adjacency;
use super::groups::Groups;
use super::rows::CompressedRows;
use crate::bitset::{BitMatrix, Portable, words};
use crate::{Error, Vertex};

/// Builds a [`Graph`] one edge or one group at a time.
#[derive(Debug, Clone)]
pub struct GraphBuilder {
    vertex_count: usize,
    edges: Edges,
    /// Those of three vertices or more, each in increasing order.
    groups: Option<CompressedRows>,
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
        Ok(Self { vertex_count, edges: Edges::List(Vec::new()), groups: None })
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

    /// Joins every two of `vertices`, in memory that is linear in their number. A vertex may be
    /// repeated. [`Graph::from_groups`] says what groups are good for.
    ///
    /// # Errors
    ///
    /// Fails if a vertex is out of range, or memory runs out. The builder is then as it was.
    pub fn add_group(&mut self, vertices: impl IntoIterator<Item = usize>) -> Result<(), Error> {
        let mut vertices: Vec<usize> = vertices.into_iter().collect();
        vertices.sort_unstable();
        vertices.dedup();
        match vertices[..] {
            [.., vertex] if vertex >= self.vertex_count => {
                Err(Error::VertexOutOfRange { vertex, vertex_count: self.vertex_count })
            }
            [] | [_] => Ok(()),
            [u, v] => self.add_edge(u, v),
            _ => {
                let groups = self.groups.get_or_insert_default();
                groups.reserve(vertices.len())?;
                groups.push_row(vertices.into_iter().map(|vertex| vertex as Vertex));
                Ok(())
            }
        }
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
    pub fn build(mut self) -> Result<Graph, Error> {
        let (groups, vertex_count) = (self.groups.take(), self.vertex_count);
        let of_edges = self.build_counting_arcs()?.0;
        let Some(mut members) = groups else { return Ok(of_edges) };
        members.reserve(2 * of_edges.edge_count())?;
        of_edges.edges().for_each(|(u, v)| members.push_row([u as Vertex, v as Vertex]));
        let stored =
            (vertex_count > members.entry_count()).then(|| renumber(members.entries_mut()));
        let groups = Groups::new(stored.as_ref().map_or(vertex_count, Vec::len), members);
        Ok(Graph::of(vertex_count, stored, Adjacency::Groups(groups)))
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
                    stored = Some(renumber(list.as_flattened_mut()));
                }
                let len = stored.as_ref().map_or(vertex_count, Vec::len);
                let (rows, arcs) = CompressedRows::from_arcs(len, list)?;
                (Adjacency::Sparse(rows), arcs)
            }
        };
        Ok((Graph::of(vertex_count, stored, adjacency), arcs))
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
fn renumber(entries: &mut [Vertex]) -> Vec<Vertex> {
    let mut ends = entries.to_vec();
    ends.sort_unstable();
    ends.dedup();
    ends.resize(ends.len().max(1), 0);
    for end in entries {
        *end = ends.partition_point(|other| other < end) as Vertex;
    }
    ends
}
