//! The vertices that the caller has settled, in the terms of the clique or the independent set that
//! is sought.

use crate::{Error, Graph, Options, Problem};

/// Every list is increasing.
#[derive(Debug, Default)]
pub struct FixedVertices {
    /// They are in the set.
    pub chosen: Vec<usize>,
    /// They are not. For an independent set, these include the neighbours of `chosen`.
    pub barred: Vec<usize>,
    /// For a clique with chosen vertices, those that are adjacent to all of them.
    common_neighbours: Option<Vec<usize>>,
    /// Whether the caller has named any vertex, and not just asked for loops to conflict.
    pub has_named_vertices: bool,
}

impl FixedVertices {
    pub fn new(graph: &Graph, options: &Options) -> Result<Self, Error> {
        let [include, exclude, looped] = [&options.include, &options.exclude, &options.looped]
            .map(|list| list.as_deref().unwrap_or_default());
        let vertex_count = graph.vertex_count();
        let start = options.start.as_deref().unwrap_or_default();
        if let Some(&vertex) =
            include.last().max(exclude.last()).max(start.last()).filter(|&&v| v >= vertex_count)
        {
            return Err(Error::VertexOutOfRange { vertex, vertex_count });
        }
        if let Some(&vertex) = include.iter().find(|&&vertex| has(exclude, vertex)) {
            return Err(Error::IncludedAndExcluded { vertex });
        }
        // A cover is what an independent set leaves.
        let (chosen, left_out) = match options.problem {
            Problem::VertexCover => (exclude, include),
            _ => (include, exclude),
        };
        let conflict = |first, second| Error::Conflict { first, second, problem: options.problem };
        if let Some(&vertex) = chosen.iter().find(|&&vertex| has(looped, vertex)) {
            return Err(conflict(vertex, vertex));
        }

        let (mut barred, mut common_neighbours) = ([left_out, looped].concat(), None);
        for &vertex in chosen {
            if options.problem == Problem::Clique {
                let is_missed =
                    |&&other: &&usize| other != vertex && !graph.has_edge(vertex, other);
                if let Some(&other) = chosen.iter().find(is_missed) {
                    return Err(conflict(vertex, other));
                }
                common_neighbours
                    .get_or_insert_with(|| graph.neighbours(vertex).collect::<Vec<_>>())
                    .retain(|&other| graph.has_edge(vertex, other));
            } else if let Some(other) = graph.neighbours(vertex).find(|&other| has(chosen, other)) {
                return Err(conflict(vertex, other));
            } else {
                barred.extend(graph.neighbours(vertex));
            }
        }
        barred.sort_unstable();
        barred.dedup();
        let has_named_vertices = !include.is_empty() || !exclude.is_empty();
        Ok(Self { chosen: chosen.to_vec(), barred, common_neighbours, has_named_vertices })
    }

    pub fn is_empty(&self) -> bool {
        self.chosen.is_empty() && self.barred.is_empty()
    }

    /// Those that are left to the search, in order. With chosen vertices of a clique, that takes time
    /// for their neighbours alone.
    pub fn free(&self, vertex_count: usize) -> impl Iterator<Item = usize> + Clone {
        let common = self.common_neighbours.as_deref();
        let all = 0..if common.is_some() { 0 } else { vertex_count };
        common.unwrap_or_default().iter().copied().chain(all).filter(|&vertex| self.is_free(vertex))
    }

    /// Whether only the common neighbours of a clique's chosen vertices are free.
    pub fn is_narrowed(&self) -> bool {
        self.common_neighbours.is_some()
    }

    /// Whether it is left to the search.
    pub fn is_free(&self, vertex: usize) -> bool {
        !has(&self.barred, vertex)
            && match &self.common_neighbours {
                Some(common) => has(common, vertex),
                None => !has(&self.chosen, vertex),
            }
    }
}

fn has(increasing: &[usize], vertex: usize) -> bool {
    increasing.binary_search(&vertex).is_ok()
}
