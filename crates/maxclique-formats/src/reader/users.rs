//! Which vertices use which item. The users of an item are a group.

use maxclique::Graph;

use crate::{ReadError, limits};

#[derive(Default)]
pub struct Users {
    /// Each item's number, with one of its users.
    entries: Vec<(u64, u32)>,
}

impl Users {
    pub fn add(&mut self, item: u64, vertex: u32) -> Result<(), ReadError> {
        self.entries.push((item, vertex));
        limits::check_entries(self.entries.len())
    }

    /// Whether `vertices` share no item with any other vertex.
    pub fn are_apart(&self, vertices: &[u32]) -> bool {
        let vertices: foldhash::HashSet<u32> = vertices.iter().copied().collect();
        let own = self.entries.iter().filter(|(_, vertex)| vertices.contains(vertex));
        let items: foldhash::HashSet<u64> = own.map(|&(item, _)| item).collect();
        self.entries.iter().all(|(item, vertex)| !items.contains(item) || vertices.contains(vertex))
    }

    pub fn into_graph(mut self, vertex_count: usize) -> Result<Graph, ReadError> {
        self.entries.sort_unstable();
        let groups = self.entries.chunk_by(|a, b| a.0 == b.0);
        let groups = groups.map(|group| group.iter().map(|&(_, vertex)| vertex as usize));
        Ok(Graph::from_groups(vertex_count, groups)?)
    }
}
