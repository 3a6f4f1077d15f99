//! The scheduler of one search, and what each worker last said of itself.
//!
//! A snapshot of the open work stops nobody. It starts as a copy of the waiting jobs. Each worker
//! that is busy then owes it whatever branches it gives up, until it shows the work that it has
//! left, with its counts so far. A job taken later is already in the copy. So every clique is in
//! the snapshot's work or in its counts, and never in both.

use super::policies::{Job, Resplit, Scheduler, hand_over};
use super::shared_search::{Counts, Snapshot};
use super::worker::Worker;
use crate::Weight;
use crate::engine::{Fork, Searcher, WorkSummary};

pub struct SchedulerState {
    scheduler: Box<dyn Scheduler>,
    entries: Vec<Entry>,
    busy: usize,
    snapshot: Option<Snapshot>,
    /// What workers had done before they left.
    past_counts: Counts,
}

#[derive(Debug, Clone, Default)]
struct Entry {
    /// `None` while it is idle. An old summary covers more work, so its bound stays true.
    summary: Option<WorkSummary>,
    counts: Counts,
    owes_snapshot: bool,
}

/// What a busy worker says when it checks in.
#[derive(Debug)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Report {
    pub given_up: Vec<Fork>,
    /// The distance of its nearest unstarted branches.
    pub nearest: u32,
    summary: WorkSummary,
    counts: Counts,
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
            summary: searcher.summary(floor),
            counts: Counts::default(),
            work: shows_work.then(|| searcher.open_work()),
        }
    }
}

impl Worker<'_> {
    pub fn report(&mut self, wanted_distance: u32, floor: Weight, shows_work: bool) -> Report {
        let report = Report::new(self.searcher.as_mut(), wanted_distance, floor, shows_work);
        Report { counts: self.counts(), ..report }
    }
}

impl SchedulerState {
    /// There is one worker, whose work has `summary`, and nothing is wanted of it.
    pub fn alone(summary: WorkSummary) -> Self {
        Self {
            scheduler: Box::new(Resplit::at_distance(1, 0)),
            entries: vec![Entry { summary: Some(summary), ..Entry::default() }],
            busy: 1,
            snapshot: None,
            past_counts: Counts::default(),
        }
    }

    /// Makes room for more workers. Worker 0 still holds all the work.
    pub fn share(&mut self, scheduler: Box<dyn Scheduler>, workers: usize) {
        self.scheduler = scheduler;
        self.entries.resize(workers, Entry::default());
    }

    pub fn wanted_distance(&self) -> u32 {
        self.scheduler.wanted_distance()
    }

    pub fn has_job_for_idle_worker(&self) -> bool {
        self.scheduler.waiting() > 0 && self.busy < self.entries.len()
    }

    pub fn is_exhausted(&self) -> bool {
        self.busy == 0 && self.scheduler.waiting() == 0
    }

    /// Hears a worker that is at hand, which can answer each new wish of the scheduler at once.
    pub fn update_from_worker(
        &mut self,
        worker: &mut Worker<'_>,
        floor: Weight,
        shows_work: bool,
    ) -> u32 {
        let Self { scheduler, entries, snapshot, .. } = self;
        let mut copies = snapshot.as_mut().filter(|_| entries[worker.number].owes_snapshot);
        let copy =
            |fork: &Fork| copies.iter_mut().for_each(|snapshot| snapshot.open.push(fork.clone()));
        let nearest = hand_over(scheduler.as_mut(), worker.number, worker.searcher.as_mut(), copy);
        self.enter(worker.number, worker.report(0, floor, shows_work));
        nearest
    }

    pub fn update_from_report(&mut self, worker: usize, mut report: Report) {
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

    fn enter(&mut self, worker: usize, Report { summary, counts, work, .. }: Report) {
        let entry = &mut self.entries[worker];
        (entry.summary, entry.counts) = (Some(summary), counts);
        if let Some(work) = work {
            self.add_to_snapshot(worker, work);
        }
    }

    pub fn mark_idle(&mut self, worker: usize, counts: Counts) {
        let entry = &mut self.entries[worker];
        self.busy -= usize::from(entry.summary.take().is_some());
        entry.counts = counts;
        self.add_to_snapshot(worker, Vec::new());
    }

    /// Takes back the `work` of a worker that leaves. Another may come in its place.
    pub fn dismiss(&mut self, worker: usize, work: Vec<Fork>, counts: Counts) {
        self.entries[worker].counts = counts;
        self.add_to_snapshot(worker, work.clone());
        work.into_iter().for_each(|fork| self.scheduler.accept(worker, fork));
        self.scheduler.note_nearest(worker, u32::MAX);
        self.mark_idle(worker, Counts::default());
        self.past_counts = [self.past_counts, counts].into_iter().sum();
    }

    fn add_to_snapshot(&mut self, worker: usize, work: Vec<Fork>) {
        let entry = &mut self.entries[worker];
        if std::mem::take(&mut entry.owes_snapshot)
            && let Some(snapshot) = &mut self.snapshot
        {
            snapshot.open.extend(work);
            snapshot.listed += entry.counts.listed;
        }
    }

    /// A job for an idle worker.
    pub fn next_job(&mut self, worker: usize, floor: Weight) -> Option<Job> {
        loop {
            if let Some(job) = self.scheduler.next_job(worker, floor) {
                self.entries[worker].summary = Some(job.summary(floor));
                self.busy += 1;
                return Some(job);
            }
            // A thief may have chosen a victim with nothing to steal.
            if self.scheduler.waiting() == 0 {
                return None;
            }
        }
    }

    pub fn start_snapshot(&mut self) {
        let mut listed = self.past_counts.listed;
        for entry in &mut self.entries {
            entry.owes_snapshot = entry.summary.is_some();
            listed += if entry.owes_snapshot { 0 } else { entry.counts.listed };
        }
        self.snapshot =
            Some(Snapshot { open: self.scheduler.jobs().map(Job::rest).collect(), listed });
    }

    pub fn take_finished_snapshot(&mut self) -> Option<Snapshot> {
        self.snapshot.take_if(|_| self.entries.iter().all(|entry| !entry.owes_snapshot))
    }

    pub fn survey(&self, floor: Weight) -> (WorkSummary, Counts) {
        let summaries = self.entries.iter().filter_map(|entry| entry.summary);
        let waiting = self.scheduler.jobs().map(|job| job.summary(floor));
        let summary = summaries.chain(waiting).fold(WorkSummary::NOTHING, WorkSummary::merge);
        (summary, self.entries.iter().map(|entry| entry.counts).chain([self.past_counts]).sum())
    }
}
