//! The tree decomposition that an order of the vertices gives.
//!
//! A vertex's **region** is itself and the earlier vertices that it reaches through earlier ones. Its
//! **frontier** is the later vertices that are next to that region, and the first of those is its
//! parent.

use crate::Vertex;
use crate::graph::{CompressedRows, Marks};
use crate::stop::Poller;

/// A frontier and its own vertex fit a set of this many bits.
pub const MOST_SLOTS: usize = 512;

/// All frontiers together have at most this many vertices.
const MOST_ENTRIES: usize = 1 << 25;

pub struct TreeDecomposition {
    pub order: Vec<Vertex>,
    /// For each step of the order. A frontier starts with the parent.
    pub frontiers: CompressedRows,
    /// For each step, the sizes of its children's frontiers added up, which is what joining them
    /// costs.
    joined_sizes: Vec<u32>,
    /// The size of the largest frontier.
    pub width: usize,
}

impl TreeDecomposition {
    /// `None` if a frontier has more than `most_width` vertices, or `poll` says to stop.
    pub fn new(
        graph: &CompressedRows,
        order: Vec<Vertex>,
        most_width: usize,
        poll: &mut Poller<'_>,
    ) -> Option<Self> {
        const NONE: u32 = u32::MAX;
        let mut steps = vec![0; graph.len()];
        order.iter().zip(0..).for_each(|(&vertex, step)| steps[vertex as usize] = step);
        let (mut last_child, mut sibling) = (vec![NONE; graph.len()], vec![NONE; graph.len()]);
        let (mut frontiers, mut frontier) = (CompressedRows::default(), Vec::new());
        let (mut joined_sizes, mut is_listed, mut width) = (Vec::new(), Marks::default(), 0);
        for (&vertex, step) in order.iter().zip(0..) {
            is_listed.set(graph.len(), &[vertex]);
            let (mut child, mut joined_size) = (last_child[vertex as usize], 0);
            while child != NONE {
                let inherited = &frontiers.row(child)[1..];
                frontier.extend(inherited.iter().filter(|&&other| is_listed.insert(other)));
                joined_size += inherited.len();
                child = sibling[child as usize];
            }
            // However many tables are joined, their product soon has only one state for each set.
            joined_sizes.push(joined_size.min(2 * frontier.len()) as u32);
            let later = graph.row(vertex).iter().filter(|&&other| steps[other as usize] > step);
            frontier.extend(later.filter(|&&other| is_listed.insert(other)));
            width = width.max(frontier.len());
            if width > most_width.min(MOST_SLOTS - 1)
                || frontiers.entry_count() > MOST_ENTRIES
                || poll.has_stopped_after(30 + 4 * (joined_size + graph.row(vertex).len()))
            {
                return None;
            }
            if let Some(at) = (0..frontier.len()).min_by_key(|&at| steps[frontier[at] as usize]) {
                frontier.swap(0, at);
                let youngest = &mut last_child[frontier[0] as usize];
                sibling[step as usize] = std::mem::replace(youngest, step);
            }
            frontiers.push_row(frontier.drain(..));
        }
        Some(Self { order, frontiers, joined_sizes, width })
    }

    /// The states of the steps from `first` on, if each vertex of a frontier multiplies them by e
    /// to the `growth`.
    pub fn expected_states(&self, first: usize, growth: f64) -> f64 {
        let mut steps_of_size = vec![0_u32; 2 * self.width + 1];
        for (frontier, &joined) in self.frontiers.rows().zip(&self.joined_sizes).skip(first) {
            steps_of_size[frontier.len().max(joined as usize)] += 1;
        }
        let each = steps_of_size.into_iter().zip(0..).filter(|&(steps, _)| steps > 0);
        each.map(|(steps, size)| f64::from(steps) * (growth * f64::from(size)).exp()).sum()
    }

    /// A number up to the width for each vertex, which no other in any of its frontiers has.
    pub fn slots(&self) -> Vec<u16> {
        let (mut slots, mut is_taken) = (vec![0; self.order.len()], Marks::default());
        for (step, &vertex) in self.order.iter().enumerate().rev() {
            is_taken.clear(MOST_SLOTS);
            for &other in self.frontiers.row(step as u32) {
                is_taken.insert(Vertex::from(slots[other as usize]));
            }
            let free = (0..MOST_SLOTS as u16).find(|&slot| !is_taken.contains(slot.into()));
            slots[vertex as usize] = free.unwrap_or_default();
        }
        slots
    }
}
