//! Keeps a [`SavedRun`] up to date, and has it written at intervals.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::record::{SavedRun, SavedSearch};
use super::{SavedState, Slot};
use crate::reduce::kernel::Reduction;

pub struct Journal<'a> {
    run: RefCell<SavedRun>,
    interval: Duration,
    last_write: Cell<Instant>,
    write: &'a dyn Fn(&SavedRun),
}

impl<'a> Journal<'a> {
    /// Goes on from `run`. `write` is called on the caller's thread, each `interval` and at the end.
    pub fn new(run: SavedRun, interval: Duration, write: &'a dyn Fn(&SavedRun)) -> Self {
        Self { run: RefCell::new(run), interval, last_write: Cell::new(Instant::now()), write }
    }
}

impl SavedState for Journal<'_> {
    fn reduction(&self) -> Option<Option<Arc<Reduction>>> {
        let run = self.run.borrow();
        (run.reduction.is_some() || !run.searches.is_empty()).then(|| run.reduction.clone())
    }

    fn set_reduction(&self, reduction: &Arc<Reduction>, searches: &[SavedSearch]) {
        let mut run = self.run.borrow_mut();
        (run.reduction, run.searches) = (Some(Arc::clone(reduction)), searches.to_vec());
    }

    fn search(&self, slot: Slot) -> Option<SavedSearch> {
        match slot {
            Slot::Search(index) => self.run.borrow().searches.get(index).cloned(),
            Slot::Count => self.run.borrow().count.clone(),
            Slot::ComponentCount(first) => self.run.borrow().component_counts.get(&first).cloned(),
        }
    }

    fn set_search(&self, slot: Slot, search: SavedSearch) {
        let SavedRun { searches, count, component_counts, .. } = &mut *self.run.borrow_mut();
        match slot {
            Slot::Search(index) if index < searches.len() => searches[index] = search,
            Slot::Search(_) => searches.push(search),
            Slot::Count => *count = Some(search),
            Slot::ComponentCount(first) => _ = component_counts.insert(first, search),
        }
    }

    fn is_write_due(&self) -> bool {
        self.last_write.get().elapsed() >= self.interval
    }

    fn write(&self) {
        (self.write)(&self.run.borrow());
        self.last_write.set(Instant::now());
    }
}
