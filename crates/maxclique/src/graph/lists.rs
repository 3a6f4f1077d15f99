//! Sorted lists of neighbours that can change, and be put back as they were.
//!
//! They share one allocation, since freeing millions would hold up a stop.

use crate::Vertex;

#[derive(Default)]
pub struct AdjacencyLists {
    spans: Vec<Span>,
    entries: Vec<Vertex>,
    /// Entries before this are copied before they change, so that an old [`Span`] stays true.
    protected: usize,
}

/// Where one list lies.
#[derive(Clone, Copy)]
pub struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

impl AdjacencyLists {
    pub fn with_capacity(lists: usize, entries: usize) -> Self {
        Self {
            spans: Vec::with_capacity(lists),
            entries: Vec::with_capacity(entries),
            protected: 0,
        }
    }

    /// Adds a list, which `fill` appends to what it is given.
    pub fn push(&mut self, fill: impl FnOnce(&mut Vec<Vertex>)) {
        let start = self.entries.len();
        fill(&mut self.entries);
        let len = (self.entries.len() - start) as u32;
        self.spans.push(Span { start, len, capacity: len });
    }

    #[inline]
    pub fn of(&self, vertex: Vertex) -> &[Vertex] {
        let Span { start, len, .. } = self.spans[vertex as usize];
        &self.entries[start..][..len as usize]
    }

    pub fn retain(&mut self, vertex: Vertex, is_kept: impl Fn(Vertex) -> bool) {
        let Span { start, len, .. } = self.spans[vertex as usize];
        if start < self.protected {
            self.relocate(vertex, len);
        }
        let span = &mut self.spans[vertex as usize];
        let (list, mut kept) = (&mut self.entries[span.start..][..len as usize], 0);
        for index in 0..list.len() {
            list[kept] = list[index];
            kept += usize::from(is_kept(list[kept]));
        }
        span.len = kept as u32;
    }

    #[inline]
    pub fn is_full(&self, vertex: Vertex) -> bool {
        self.spans[vertex as usize].len == self.spans[vertex as usize].capacity
    }

    #[inline]
    pub fn insert(&mut self, vertex: Vertex, neighbour: Vertex) {
        let Span { start, len, capacity } = self.spans[vertex as usize];
        if len == capacity || start < self.protected {
            self.relocate(vertex, len + len / 2 + 4);
        }
        let span = &mut self.spans[vertex as usize];
        span.len += 1;
        let (list, mut place) =
            (&mut self.entries[span.start..][..span.len as usize], len as usize);
        if place > 0 && list[place - 1] > neighbour {
            place = list[..place].partition_point(|&other| other < neighbour);
            list.copy_within(place..len as usize, place + 1);
        }
        list[place] = neighbour;
    }

    fn relocate(&mut self, vertex: Vertex, capacity: u32) {
        let span = &mut self.spans[vertex as usize];
        let old = std::mem::replace(&mut span.start, self.entries.len());
        span.capacity = capacity;
        self.entries.extend_from_within(old..old + span.len as usize);
        self.entries.resize(span.start + capacity as usize, 0);
    }

    /// The entries held, in use or not.
    pub fn size(&self) -> usize {
        self.entries.len()
    }

    /// Frees the room of moved lists, and drops the lists and entries of vertices that are not kept.
    pub fn compact(&mut self, is_kept: impl Fn(Vertex) -> bool) {
        let old = std::mem::take(&mut self.entries);
        for (span, vertex) in self.spans.iter_mut().zip(0..) {
            let start = self.entries.len();
            if is_kept(vertex) {
                let list = &old[span.start..][..span.len as usize];
                self.entries.extend(list.iter().filter(|&&other| is_kept(other)));
            }
            let len = (self.entries.len() - start) as u32;
            *span = Span { start, len, capacity: len };
        }
    }

    /// Keeps every present [`Span`] true until [`Self::release`] or [`Self::roll_back`].
    pub fn protect(&mut self) {
        self.protected = self.entries.len();
    }

    pub fn release(&mut self) {
        self.protected = 0;
    }

    pub fn span(&self, vertex: Vertex) -> Span {
        self.spans[vertex as usize]
    }

    /// Goes back to the `len` lists that were protected. `changed` has the old spans of those changed.
    pub fn roll_back(&mut self, len: usize, changed: impl Iterator<Item = (Vertex, Span)>) {
        changed.for_each(|(vertex, span)| self.spans[vertex as usize] = span);
        self.spans.truncate(len);
        self.entries.truncate(std::mem::take(&mut self.protected));
    }
}
