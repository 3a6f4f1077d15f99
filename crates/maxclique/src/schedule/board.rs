//! The scheduler of one search, and what each worker last said of itself.
//!
//! A snapshot of the open work stops nobody. It starts as a copy of the waiting jobs. Each worker that
//! is busy then owes it whatever branches it gives up, until it shows the work that it has left, with
//! its tally so far. A job taken later is already in the copy. So every clique is in the snapshot's
//! work or in its tally, and never in both.

use super::scheduler::hand_over;
use super::{Job, Scheduler, Snapshot, Tally};
use crate::Weight;
use crate::engine::{Fork, Outlook, Searcher};

pub struct Board {
    scheduler: Box<dyn Scheduler>,
    entries: Vec<Entry>,
    busy: usize,
    snapshot: Option<Snapshot>,
}

#[derive(Debug, Clone, Default)]
struct Entry {
    /// `None` while it is idle. An old outlook covers more work, so its bound stays true.
    outlook: Option<Outlook>,
    tally: Tally,
    owes_snapshot: bool,
    /// What it showed at its last check-in.
    work: Vec<Fork>,
}

/// What a busy worker says when it checks in.
#[derive(Debug)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Report {
    pub given_up: Vec<Fork>,
    /// The distance of its nearest unstarted branches.
    pub nearest: u32,
    outlook: Outlook,
    tally: Tally,
    work: Option<Vec<Fork>>,
}

impl Report {
    /// Gives up the branches within `wanted_distance`.
    pub fn new(
        searcher: &mut dyn Searcher,
        wanted_distance: u32,
        floor: Weight,
        shows_work: bool,
    ) -> Self {
        let nearest = |searcher: &dyn Searcher| searcher.nearest_branches().unwrap_or(u32::MAX);
        let give_up = || (nearest(searcher) <= wanted_distance).then(|| searcher.split()).flatten();
        Self {
            given_up: std::iter::from_fn(give_up).collect(),
            nearest: nearest(searcher),
            outlook: searcher.outlook(floor),
            tally: Tally::of(searcher),
            work: shows_work.then(|| searcher.open_work()),
        }
    }
}

impl Board {
    /// Worker 0 holds all the work, which has `outlook`.
    pub fn new(scheduler: Box<dyn Scheduler>, workers: usize, outlook: Outlook) -> Self {
        let mut entries = vec![Entry::default(); workers];
        entries[0].outlook = Some(outlook);
        Self { scheduler, entries, busy: 1, snapshot: None }
    }

    pub fn wanted_distance(&self) -> u32 {
        self.scheduler.wanted_distance()
    }

    pub fn has_job_for_idle_worker(&self) -> bool {
        self.scheduler.waiting() > 0 && self.busy < self.entries.len()
    }

    pub fn is_anyone_busy(&self) -> bool {
        self.busy > 0
    }

    /// Hears a worker that is at hand, which can answer each new wish of the scheduler at once.
    pub fn hear_searcher(
        &mut self,
        worker: usize,
        searcher: &mut dyn Searcher,
        floor: Weight,
        shows_work: bool,
    ) -> u32 {
        let Self { scheduler, entries, snapshot, .. } = self;
        let mut copies = snapshot.as_mut().filter(|_| entries[worker].owes_snapshot);
        let copy =
            |fork: &Fork| copies.iter_mut().for_each(|snapshot| snapshot.open.push(fork.clone()));
        let nearest = hand_over(scheduler.as_mut(), worker, searcher, copy);
        self.enter(worker, Report::new(searcher, 0, floor, shows_work));
        nearest
    }

    pub fn hear_report(&mut self, worker: usize, mut report: Report) {
        for fork in report.given_up.drain(..) {
            if let Some(snapshot) =
                self.snapshot.as_mut().filter(|_| self.entries[worker].owes_snapshot)
            {
                snapshot.open.push(fork.clone());
            }
            self.scheduler.accept(worker, fork);
        }
        self.scheduler.note_nearest(worker, report.nearest);
        self.enter(worker, report);
    }

    fn enter(&mut self, worker: usize, Report { outlook, tally, work, .. }: Report) {
        let entry = &mut self.entries[worker];
        (entry.outlook, entry.tally) = (Some(outlook), tally);
        if let Some(work) = work {
            entry.work = work;
            self.settle(worker);
        }
    }

    pub fn hear_idle(&mut self, worker: usize, tally: Tally) {
        let entry = &mut self.entries[worker];
        self.busy -= usize::from(entry.outlook.take().is_some());
        (entry.tally, entry.work) = (tally, Vec::new());
        self.settle(worker);
    }

    fn settle(&mut self, worker: usize) {
        let entry = &mut self.entries[worker];
        if let (true, Some(snapshot)) =
            (std::mem::take(&mut entry.owes_snapshot), &mut self.snapshot)
        {
            snapshot.open.extend_from_slice(&entry.work);
            snapshot.listed += entry.tally.listed;
        }
    }

    /// A job for an idle worker.
    pub fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job> {
        let job = self.scheduler.next_job(worker, floor)?;
        self.entries[worker].outlook = Some(job.outlook(floor));
        self.busy += 1;
        Some(job)
    }

    /// Returns false if one is already under way.
    pub fn start_snapshot(&mut self) -> bool {
        if self.snapshot.is_some() {
            return false;
        }
        let mut listed = 0;
        for entry in &mut self.entries {
            entry.owes_snapshot = entry.outlook.is_some();
            listed += if entry.owes_snapshot { 0 } else { entry.tally.listed };
        }
        self.snapshot = Some(Snapshot { open: self.scheduler.open_work(), listed });
        true
    }

    pub fn take_finished_snapshot(&mut self) -> Option<Snapshot> {
        self.snapshot.take_if(|_| self.entries.iter().all(|entry| !entry.owes_snapshot))
    }

    /// All the open work, once every worker has left and shown its own.
    pub fn work_left(&self) -> Vec<Fork> {
        let shown = self.entries.iter().flat_map(|entry| entry.work.iter().cloned());
        shown.chain(self.scheduler.open_work()).collect()
    }

    pub fn survey(&self, floor: Weight) -> (Outlook, Tally) {
        let outlooks = self.entries.iter().filter_map(|entry| entry.outlook);
        let outlook = outlooks.fold(self.scheduler.outlook(floor), Outlook::merge);
        (outlook, self.entries.iter().map(|entry| entry.tally).sum())
    }
}
