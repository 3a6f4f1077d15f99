//! A graph as groups, in each of which every two vertices are adjacent.
//!
//! A group of k vertices stands for k(k - 1)/2 edges, and takes k entries. It is also a row of the
//! linear programme as it stands.

mod edges;

use super::marks::Marks;
use super::rows::CompressedRows;
use crate::stop::StopCondition;
use crate::{Error, Vertex};

/// A group's number.
pub type Group = u32;

#[derive(Debug, Clone)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Groups {
    /// The vertices of each group, in increasing order. Each has two or more.
    pub members: CompressedRows,
    /// The groups of each vertex, in increasing order.
    pub memberships: CompressedRows,
}

/// Room to list the neighbours of a vertex.
#[derive(Clone, Default)]
pub struct NeighbourList {
    marks: Marks,
    list: Vec<Vertex>,
}

impl Groups {
    pub fn new(len: usize, members: CompressedRows) -> Self {
        Self { memberships: members.transposed(len), members }
    }

    /// From the groups of each vertex, which are below `count`. One with a single member is dropped.
    pub fn of_memberships<'a>(
        count: usize,
        rows: impl Iterator<Item = &'a [Group]> + Clone,
    ) -> Result<Self, Error> {
        // A small part must not cost as much as the whole, since there may be many.
        let is_small = 16 * rows.clone().map(<[Group]>::len).sum::<usize>() < count;
        let mut used: Vec<Group> = rows.clone().filter(|_| is_small).flatten().copied().collect();
        used.sort_unstable();
        used.dedup();
        let renumber = |&group: &Group| {
            if is_small { used.partition_point(|&other| other < group) as Group } else { group }
        };
        let memberships = CompressedRows::from_rows(rows.map(|row| row.iter().map(renumber)))?;
        let all = memberships.transposed(if is_small { used.len() } else { count });
        let shared = all.rows().filter(|members| members.len() > 1);
        let members = CompressedRows::from_rows(shared.map(|members| members.iter().copied()))?;
        Ok(Self::new(memberships.len(), members))
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.memberships.len()
    }

    pub fn count(&self) -> usize {
        self.members.len()
    }

    pub fn entry_count(&self) -> usize {
        self.members.entry_count()
    }

    /// At least twice the edges. A pair counts once for each group that it shares.
    pub fn arc_bound(&self) -> usize {
        let arcs = self.members.rows().map(|members| members.len() * (members.len() - 1));
        arcs.fold(0, usize::saturating_add).min(self.len() * self.len().saturating_sub(1))
    }

    /// At least the degree, likewise.
    pub fn degree_bound(&self, vertex: Vertex) -> usize {
        self.memberships.row(vertex).iter().map(|&group| self.members.row(group).len() - 1).sum()
    }

    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        let [a, b] = [u, v].map(|vertex| self.memberships.row(vertex));
        let (fewer, more) = if a.len() < b.len() { (a, b) } else { (b, a) };
        u != v && fewer.iter().any(|group| more.binary_search(group).is_ok())
    }

    /// The members of its groups. That has the vertex itself, and may repeat others.
    pub fn mates(&self, vertex: Vertex) -> impl Iterator<Item = Vertex> {
        self.memberships.row(vertex).iter().flat_map(|&group| self.members.row(group)).copied()
    }

    /// Each once, and in no fixed order.
    pub fn neighbours<'a>(&self, vertex: Vertex, room: &'a mut NeighbourList) -> &'a [Vertex] {
        let NeighbourList { marks, list } = room;
        marks.set(self.len(), &[vertex]);
        list.clear();
        self.mates(vertex).for_each(|other| list.extend(marks.insert(other).then_some(other)));
        list
    }

    pub fn sorted_neighbours(&self, vertex: Vertex) -> Vec<Vertex> {
        let mut all: Vec<Vertex> = self.mates(vertex).filter(|&other| other != vertex).collect();
        // This sort merges the runs that the groups already are.
        all.sort();
        all.dedup();
        all
    }

    pub fn is_independent(&self, set: &[Vertex]) -> bool {
        let mut is_taken = vec![false; self.count()];
        let mut groups = set.iter().flat_map(|&vertex| self.memberships.row(vertex));
        groups.all(|&group| !std::mem::replace(&mut is_taken[group as usize], true))
    }

    /// The groups among `vertices`, numbered from 0 in that order.
    pub fn restricted(&self, vertices: &[Vertex]) -> Result<Self, Error> {
        let rows = vertices.iter().map(|&vertex| self.memberships.row(vertex));
        Self::of_memberships(self.count(), rows)
    }

    /// The vertices of each component, in increasing order. `None` if `stop` is met first.
    pub fn components(&self, stop: &StopCondition) -> Option<Vec<Vec<Vertex>>> {
        const UNSEEN: usize = usize::MAX;
        let (mut component_of, mut components) = (vec![UNSEEN; self.len()], Vec::new());
        let (mut is_visited, mut reached) = (vec![false; self.count()], Vec::new());
        let mut poll = stop.poller();
        for start in 0..self.len() {
            if component_of[start] == UNSEEN {
                component_of[start] = components.len();
                components.push(Vec::new());
                reached.push(start as Vertex);
            }
            while let Some(vertex) = reached.pop() {
                for &group in self.memberships.row(vertex) {
                    if std::mem::replace(&mut is_visited[group as usize], true) {
                        continue;
                    }
                    for &other in self.members.row(group) {
                        if component_of[other as usize] == UNSEEN {
                            component_of[other as usize] = component_of[start];
                            reached.push(other);
                        }
                    }
                }
                if poll.has_stopped_after(self.memberships.row(vertex).len()) {
                    return None;
                }
            }
            components[component_of[start]].push(start as Vertex);
        }
        Some(components)
    }
}
