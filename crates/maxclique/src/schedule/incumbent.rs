use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::engine::Goal;
use crate::{Vertex, Weight};

/// The best clique so far, shared by every worker.
///
/// Workers read the floor at every node, so it has a cache line to itself.
#[derive(Debug)]
#[repr(align(128))]
pub struct Incumbent {
    /// Only cliques better than this are of interest. A stale value only prunes less, so relaxed
    /// loads are enough.
    floor: AtomicU64,
    enough: Weight,
    /// No clique is better than both this and the floor.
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

    pub(crate) fn seeking(Goal { floor, enough, .. }: Goal) -> Self {
        Self {
            floor: AtomicU64::new(floor),
            enough,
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

    pub fn meets_target(&self) -> bool {
        self.floor() >= self.enough
    }

    pub fn ceiling(&self) -> Weight {
        self.ceiling.load(Ordering::Acquire)
    }

    /// Any better clique that its proof came across has been offered first.
    pub fn lower_ceiling(&self, bound: Weight) {
        self.ceiling.fetch_min(bound, Ordering::Release);
    }

    /// Whether nothing is left to look for, whatever work is open.
    pub fn is_settled(&self) -> bool {
        self.meets_target() || self.ceiling() <= self.floor()
    }

    /// The value of the clique held, which a target keeps below the floor.
    pub fn best(&self) -> Weight {
        self.clique.lock().unwrap_or_else(PoisonError::into_inner).1
    }

    /// Keeps `clique` if it is the best so far.
    pub fn offer(&self, clique: &[Vertex], value: Weight) {
        let mut best = self.clique.lock().unwrap_or_else(PoisonError::into_inner);
        if value > best.1 {
            clique.clone_into(&mut best.0);
            best.1 = value;
            self.floor.fetch_max(value, Ordering::Relaxed);
        }
    }

    /// With its value.
    pub fn clique(&self) -> (Vec<Vertex>, Weight) {
        self.clique.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }
}
