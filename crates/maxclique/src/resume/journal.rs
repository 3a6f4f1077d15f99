//! Keeps a [`SavedRun`] up to date, and has it written at intervals.

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use super::record::{SavedComponent, SavedRun, SavedSearch};
use crate::Vertex;

/// Which of a run's single trees is meant.
#[derive(Debug, Clone, Copy)]
pub enum Slot {
    /// The search of the whole graph.
    Whole,
    Count,
    /// The count of one component of the conflict graph, which is known by its first vertex.
    ComponentCount(Vertex),
}

pub struct Journal<'a> {
    run: RefCell<SavedRun>,
    interval: Duration,
    last_write: Cell<Instant>,
    write: &'a dyn Fn(&SavedRun),
}

impl<'a> Journal<'a> {
    /// Goes on from `run`. `write` is called on the caller's thread, each `interval` and at the
    /// end.
    pub fn new(run: SavedRun, interval: Duration, write: &'a dyn Fn(&SavedRun)) -> Self {
        Self { run: RefCell::new(run), interval, last_write: Cell::new(Instant::now()), write }
    }

    pub(crate) fn root(&self) -> SavedComponent {
        self.run.borrow().root.clone()
    }

    pub(crate) fn set_root(&self, root: SavedComponent) {
        self.run.borrow_mut().root = root;
    }

    pub(crate) fn search(&self, slot: Slot) -> Option<SavedSearch> {
        match slot {
            Slot::Whole => Some(self.run.borrow().root.search.clone()),
            Slot::Count => self.run.borrow().count.clone(),
            Slot::ComponentCount(first) => self.run.borrow().component_counts.get(&first).cloned(),
        }
    }

    pub(crate) fn set_search(&self, slot: Slot, search: SavedSearch) {
        let SavedRun { root, count, component_counts, .. } = &mut *self.run.borrow_mut();
        match slot {
            Slot::Whole => root.search = search,
            Slot::Count => *count = Some(search),
            Slot::ComponentCount(first) => _ = component_counts.insert(first, search),
        }
    }

    pub(crate) fn is_write_due(&self) -> bool {
        self.last_write.get().elapsed() >= self.interval
    }

    pub(crate) fn write(&self) {
        (self.write)(&self.run.borrow());
        self.last_write.set(Instant::now());
    }
}
