use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::engine::Goal;
use crate::{Vertex, Weight, lock};

/// The best clique of a graph so far, and the least bound. Everything that works on it shares one.
///
/// Workers read the floor at every node, so it has a cache line to itself.
#[derive(Debug)]
#[repr(align(128))]
pub struct Incumbent {
    /// Only cliques better than this are of interest. A stale value only prunes less, so relaxed
    /// loads are enough.
    floor: AtomicU64,
    enough: Weight,
    /// Whether each clique that beats the floor is counted, and leaves the floor as it is.
    pub(crate) is_listing: bool,
    /// No clique is better than this.
    ceiling: AtomicU64,
    /// With its value.
    clique: Mutex<(Vec<Vertex>, Weight)>,
}

impl Incumbent {
    /// With a target, the floor starts just below it.
    #[cfg(any(all(test, not(loom)), feature = "internals"))]
    pub fn new(target: Option<Weight>) -> Self {
        Self::seeking(Goal::new(target))
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn with_floor(floor: Weight) -> Self {
        Self::seeking(Goal::above(floor))
    }

    pub(crate) fn seeking(Goal { floor, enough, is_listing, .. }: Goal) -> Self {
        Self {
            floor: AtomicU64::new(floor),
            enough,
            is_listing,
            ceiling: AtomicU64::new(Weight::MAX),
            clique: Mutex::default(),
        }
    }

    pub fn floor(&self) -> Weight {
        self.floor.load(Ordering::Relaxed)
    }

    pub fn shared_floor(&self) -> &AtomicU64 {
        &self.floor
    }

    /// Says that a clique no better than `floor` is of no use, as when another graph has one as
    /// good.
    pub fn raise_floor(&self, floor: Weight) {
        self.floor.fetch_max(floor, Ordering::Relaxed);
    }

    /// Whether a clique of `value` would end the search.
    pub fn is_enough(&self, value: Weight) -> bool {
        value >= self.enough
    }

    pub fn ceiling(&self) -> Weight {
        self.ceiling.load(Ordering::Acquire)
    }

    /// No clique is better than `bound`. Returns by how much the ceiling has fallen.
    pub fn lower_ceiling(&self, bound: Weight) -> Weight {
        self.ceiling.fetch_min(bound, Ordering::Release).saturating_sub(bound)
    }

    /// Whether nothing is left to look for, whatever work is open.
    pub fn is_settled(&self) -> bool {
        self.is_enough(self.floor()) || self.ceiling() <= self.floor()
    }

    /// What is still sought, unless it is listing with a margin.
    pub fn goal(&self) -> Goal {
        Goal {
            floor: self.floor(),
            enough: self.enough,
            is_listing: self.is_listing,
            has_margin: false,
        }
    }

    /// How many vertices the best clique has.
    pub fn size(&self) -> usize {
        lock(&self.clique).0.len()
    }

    /// How many of the best clique's vertices `weight` is worth.
    pub fn in_vertices(&self, weight: Weight) -> f64 {
        let (clique, value) = &*lock(&self.clique);
        weight as f64 * clique.len().max(1) as f64 / (*value).max(1) as f64
    }

    /// The value of the clique held, which a target keeps below the floor.
    pub fn best(&self) -> Weight {
        lock(&self.clique).1
    }

    /// Keeps `clique` if it is the best so far, and returns by how much it is.
    pub fn offer(&self, clique: &[Vertex], value: Weight) -> Weight {
        let mut best = lock(&self.clique);
        let gain = value.saturating_sub(best.1);
        if gain > 0 {
            clique.clone_into(&mut best.0);
            best.1 = value;
            self.raise_floor(value);
        }
        gain
    }

    /// With its value.
    pub fn clique(&self) -> (Vec<Vertex>, Weight) {
        lock(&self.clique).clone()
    }
}
