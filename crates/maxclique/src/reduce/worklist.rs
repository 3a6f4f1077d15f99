//! Which vertices the rules have yet to look at.

use std::collections::VecDeque;

use crate::Vertex;

/// The rules come in tiers of rising cost. A tier gets a turn only when the cheaper ones have no work.
pub const TIERS: usize = 3;

/// A vertex is looked at again once one in this many of its neighbours has changed. Without that, a hub
/// would cost the square of its degree.
const NOTICEABLE_CHANGE: u32 = 128;

/// A tier gives up its queue once its visits in vain outnumber by this many those that its successes have earned.
/// So a large graph that does not reduce is not read to the end.
const MAX_VAIN_VISITS: u32 = 30_000;
const VISITS_PER_SUCCESS: u32 = 100;

#[derive(Default)]
pub struct Worklist {
    queues: [VecDeque<Vertex>; TIERS],
    /// For each vertex, a bit for each queue that it is in.
    queued: Vec<u8>,
    unnoticed_changes: Vec<u32>,
    vain_visits: [u32; TIERS],
}

impl Worklist {
    /// `order` has every vertex.
    pub fn new(order: Vec<Vertex>) -> Self {
        Self {
            queued: vec![ALL_QUEUES; order.len()],
            unnoticed_changes: vec![0; order.len()],
            vain_visits: [0; TIERS],
            queues: std::array::from_fn(|_| order.clone().into()),
        }
    }

    pub fn make_room(&mut self, len: usize) {
        if self.queued.len() < len {
            self.queued.resize(len, 0);
            self.unnoticed_changes.resize(len, 0);
        }
    }

    /// Learns of a change among the neighbours of `vertex`, of which there are now `degree`.
    #[inline]
    pub fn note_change(&mut self, vertex: Vertex, degree: u32) {
        if degree > NOTICEABLE_CHANGE {
            let changes = &mut self.unnoticed_changes[vertex as usize];
            *changes += 1;
            if *changes < degree / NOTICEABLE_CHANGE {
                return;
            }
            *changes = 0;
        }
        if degree <= 2 {
            // These are cheap and nearly always reduce, so they go first even if they are waiting.
            self.queues[0].push_front(vertex);
            self.queued[vertex as usize] |= 1;
        }
        self.add(vertex);
    }

    #[inline]
    pub fn add(&mut self, vertex: Vertex) {
        let queued = std::mem::replace(&mut self.queued[vertex as usize], ALL_QUEUES);
        if queued != ALL_QUEUES {
            for tier in (0..TIERS).filter(|tier| queued >> tier & 1 == 0) {
                self.queues[tier].push_back(vertex);
            }
        }
    }

    /// The next tier below `tiers` that has work, and its next vertex.
    #[inline]
    pub fn next(&mut self, tiers: usize) -> Option<(usize, Vertex)> {
        let (tier, vertex) =
            (0..tiers).find_map(|tier| Some((tier, self.queues[tier].pop_front()?)))?;
        self.queued[vertex as usize] &= !(1 << tier);
        Some((tier, vertex))
    }

    /// Learns whether a rule of `tier` has applied to its last vertex.
    pub fn record(&mut self, tier: usize, has_applied: bool) {
        let vain = &mut self.vain_visits[tier];
        *vain = if has_applied { vain.saturating_sub(VISITS_PER_SUCCESS) } else { *vain + 1 };
        if *vain > MAX_VAIN_VISITS {
            *vain = 0;
            for vertex in self.queues[tier].drain(..) {
                self.queued[vertex as usize] &= !(1 << tier);
            }
        }
    }

    pub fn clear(&mut self) {
        while self.next(TIERS).is_some() {}
    }
}

const ALL_QUEUES: u8 = (1 << TIERS) - 1;
