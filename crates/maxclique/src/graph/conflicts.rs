//! A graph whose independent sets are sought, for the methods that work on lists and on groups
//! alike.

use super::groups::{Groups, NeighbourList};
use super::rows::CompressedRows;
use crate::Vertex;
use crate::stop::StopCondition;

#[derive(Clone, Copy)]
pub enum Conflicts<'a> {
    /// With the groups that they were made from, if any.
    Lists(&'a CompressedRows, Option<&'a Groups>),
    Groups(&'a Groups),
}

impl<'a> From<&'a CompressedRows> for Conflicts<'a> {
    fn from(rows: &'a CompressedRows) -> Self {
        Self::Lists(rows, None)
    }
}

impl<'a> Conflicts<'a> {
    pub fn len(self) -> usize {
        match self {
            Self::Lists(rows, _) => rows.len(),
            Self::Groups(groups) => groups.len(),
        }
    }

    /// The steps of one pass over it.
    pub fn entry_count(self) -> usize {
        match self {
            Self::Lists(rows, _) => rows.entry_count(),
            Self::Groups(groups) => 2 * groups.entry_count(),
        }
    }

    pub fn has_edge(self, u: Vertex, v: Vertex) -> bool {
        match self {
            Self::Lists(rows, _) => rows.has_edge(u, v),
            Self::Groups(groups) => groups.has_edge(u, v),
        }
    }

    /// Each once, and in no fixed order.
    #[inline(always)]
    pub fn neighbours<'b>(self, vertex: Vertex, room: &'b mut NeighbourList) -> &'b [Vertex]
    where
        'a: 'b,
    {
        match self {
            Self::Lists(rows, _) => rows.row(vertex),
            Self::Groups(groups) => groups.neighbours(vertex, room),
        }
    }

    /// The work of going through `neighbours`, with that of finding them.
    #[inline(always)]
    pub fn work_of_listing(self, neighbours: &[Vertex]) -> u64 {
        neighbours.len() as u64 * if let Self::Groups(_) = self { 6 } else { 1 }
    }

    /// Calls `bar` with each neighbour. It may repeat those, and call it with the vertex itself.
    #[inline(always)]
    pub fn for_each_barred(self, vertex: Vertex, bar: impl FnMut(Vertex)) {
        match self {
            Self::Lists(rows, _) => rows.row(vertex).iter().copied().for_each(bar),
            Self::Groups(groups) => groups.mates(vertex).for_each(bar),
        }
    }

    /// As [`CompressedRows::subgraph`] has it.
    pub fn subgraph(self, vertices: &[Vertex], stop: &StopCondition) -> Option<CompressedRows> {
        match self {
            Self::Lists(rows, _) => rows.subgraph(vertices, stop),
            Self::Groups(groups) => groups.restricted(vertices).ok()?.lists(stop).ok()?,
        }
    }
}
