use crate::Vertex;

/// A set of vertices that is emptied in constant time.
#[derive(Debug, Clone, Default)]
pub struct Marks {
    stamps: Vec<u32>,
    current: u32,
}

impl Marks {
    /// Empties it, and makes room for the vertices below `len`.
    #[inline]
    pub fn clear(&mut self, len: usize) {
        if self.current == u32::MAX {
            *self = Self::default();
        }
        self.current += 1;
        if self.stamps.len() < len {
            self.stamps.resize(len, 0);
        }
    }

    /// Makes it hold just `vertices`, which are below `len`.
    #[inline]
    pub fn set(&mut self, len: usize, vertices: &[Vertex]) {
        self.clear(len);
        vertices.iter().for_each(|&vertex| self.stamps[vertex as usize] = self.current);
    }

    /// Returns whether the vertex is new to it.
    #[inline]
    pub fn insert(&mut self, vertex: Vertex) -> bool {
        std::mem::replace(&mut self.stamps[vertex as usize], self.current) != self.current
    }

    #[inline]
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.stamps[vertex as usize] == self.current
    }
}
