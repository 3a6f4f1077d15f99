//! Keeps a run's [`Record`] up to date, and has it written at intervals.

#![cfg_attr(
    not(feature = "internals"),
    allow(dead_code, reason = "only `internals` keeps records")
)]

use std::cell::{Cell, RefCell};
use std::time::{Duration, Instant};

use super::record::{Record, Stage};

pub struct Journal<'a> {
    pub(super) record: RefCell<Record>,
    interval: Duration,
    last_save: Cell<Instant>,
    write: &'a dyn Fn(&Record),
}

/// Which of a record's stages a search has.
#[derive(Debug, Clone, Copy)]
pub enum Slot {
    Stage(usize),
    Count,
}

impl<'a> Journal<'a> {
    /// Goes on from `record`. `write` is called on the caller's thread, each `interval` and at the end.
    pub fn new(record: Record, interval: Duration, write: &'a dyn Fn(&Record)) -> Self {
        Self { record: RefCell::new(record), interval, last_save: Cell::new(Instant::now()), write }
    }

    pub(super) fn load(&self, slot: Slot) -> Option<Stage> {
        match slot {
            Slot::Stage(index) => self.record.borrow().stages.get(index).cloned(),
            Slot::Count => self.record.borrow().count.clone(),
        }
    }

    pub(super) fn store(&self, slot: Slot, change: impl FnOnce(&mut Stage)) {
        let Record { stages, count, .. } = &mut *self.record.borrow_mut();
        change(match slot {
            Slot::Stage(index) => {
                stages.resize(stages.len().max(index + 1), Stage::UNSTARTED);
                &mut stages[index]
            }
            Slot::Count => count.get_or_insert(Stage::UNSTARTED),
        });
    }

    pub(super) fn is_due(&self) -> bool {
        self.last_save.get().elapsed() >= self.interval
    }

    pub(super) fn save(&self) {
        (self.write)(&self.record.borrow());
        self.last_save.set(Instant::now());
    }
}
