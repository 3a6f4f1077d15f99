//! Sorted lists of neighbours that can change.
//!
//! They share one allocation, since freeing millions would hold up a stop.

use super::adjacency::Adjacency;
use crate::Vertex;
use crate::stop::StopCondition;

pub struct AdjacencyLists {
    spans: Vec<Span>,
    entries: Vec<Vertex>,
}

#[derive(Clone, Copy)]
struct Span {
    start: usize,
    len: u32,
    capacity: u32,
}

impl AdjacencyLists {
    /// `None` if `stop` is met first.
    pub fn new(adjacency: &Adjacency, stop: &StopCondition) -> Option<Self> {
        let mut spans = Vec::with_capacity(adjacency.len());
        let (mut entries, mut poll) = (Vec::with_capacity(adjacency.degree_sum()), stop.poller());
        for vertex in adjacency.vertices() {
            let len = adjacency.degree(vertex) as u32;
            if poll.has_stopped_after(len as usize) {
                return None;
            }
            spans.push(Span { start: entries.len(), len, capacity: len });
            adjacency.list_neighbours(vertex, &mut entries);
        }
        Some(Self { spans, entries })
    }

    #[inline]
    pub fn of(&self, vertex: Vertex) -> &[Vertex] {
        let Span { start, len, .. } = self.spans[vertex as usize];
        &self.entries[start..][..len as usize]
    }

    pub fn retain(&mut self, vertex: Vertex, is_kept: impl Fn(Vertex) -> bool) {
        let span = &mut self.spans[vertex as usize];
        let (list, mut kept) = (&mut self.entries[span.start..][..span.len as usize], 0);
        for index in 0..list.len() {
            list[kept] = list[index];
            kept += usize::from(is_kept(list[kept]));
        }
        span.len = kept as u32;
    }

    /// A full list moves to the end, with twice the room.
    pub fn insert(&mut self, vertex: Vertex, neighbour: Vertex) {
        let place = self.of(vertex).partition_point(|&other| other < neighbour);
        let span = &mut self.spans[vertex as usize];
        let len = span.len as usize;
        if span.len == span.capacity {
            let old = std::mem::replace(&mut span.start, self.entries.len());
            span.capacity = 2 * span.len + 1;
            self.entries.extend_from_within(old..old + len);
            self.entries.resize(span.start + span.capacity as usize, 0);
        }
        let list = &mut self.entries[span.start..][..=len];
        list.copy_within(place..len, place + 1);
        list[place] = neighbour;
        span.len += 1;
    }
}
