//! The life of one worker, whether its scheduler is in this process or in another.

use std::time::Duration;

use super::reporter::REPORT_INTERVAL;
use super::{Run, Tally};
use crate::engine::{Searcher, Subproblem};

/// What a worker sees of the scheduler.
pub trait Desk {
    fn is_over(&self) -> bool;

    /// As in [`Scheduler`](super::Scheduler), but perhaps a little out of date.
    fn wanted_distance(&self) -> u32;

    /// Rises each time that a copy of the open work is wanted.
    fn snapshot_number(&self) -> u32;

    /// Gives up the branches that are wanted, and returns the distance of the next ones.
    fn check_in(&self, worker: usize, searcher: &mut dyn Searcher, shows_work: bool) -> u32;

    /// Waits for a job, calling `meanwhile` now and then if there is one. `None` when the search is over.
    fn wait_for_job(
        &self,
        worker: usize,
        tally: Tally,
        meanwhile: Option<&mut dyn FnMut()>,
    ) -> Option<Subproblem>;
}

/// How every worker of a search behaves.
#[derive(Debug, Clone, Copy, Default)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct Manners {
    /// Somebody is watching, so it checks in regularly.
    pub is_observed: bool,
    /// It shows the work that it leaves undone.
    pub is_kept: bool,
    /// There are more workers than cores, so it yields the core at each poll. Otherwise the one that
    /// is to receive a signal, or to hand over work, can wait a whole time slice for each other.
    pub is_crowded: bool,
}

pub struct Worker<'a, D> {
    pub desk: &'a D,
    pub run: Run<'a>,
    pub number: usize,
    pub manners: Manners,
}

impl<D: Desk> Worker<'_, D> {
    /// Worker 0 starts in the middle of a subproblem, and the others with none. `chore` is called at
    /// each poll, and now and then while idle.
    pub fn work(&self, searcher: &mut dyn Searcher, mut chore: Option<&mut dyn FnMut()>) {
        let (mut nearest, mut snapshot) = ((self.number == 0).then_some(1), 0);
        while nearest
            .is_none_or(|nearest| self.exhaust(searcher, nearest, &mut snapshot, &mut chore))
        {
            let meanwhile = chore.as_mut().map(|chore| &mut **chore as _);
            let Some(job) = self.desk.wait_for_job(self.number, Tally::of(searcher), meanwhile)
            else {
                return;
            };
            searcher.start(&job);
            nearest = Some(job.location.len() as u32 + 1);
        }
    }

    /// Searches the current subproblem, of which the scheduler knows `nearest`. Returns whether it
    /// got to the end.
    fn exhaust(
        &self,
        searcher: &mut dyn Searcher,
        mut nearest: u32,
        snapshot: &mut u32,
        chore: &mut Option<&mut dyn FnMut()>,
    ) -> bool {
        let Self { desk, run, number, manners } = *self;
        let poll_interval = run.engine.poll_interval();
        let mut check_in_due = self.check_in_due();
        loop {
            if desk.is_over() || run.should_stop() {
                desk.check_in(number, searcher, manners.is_kept);
                return false;
            }
            let is_wanted = nearest <= desk.wanted_distance();
            if !run.advance(searcher, if is_wanted { 1 } else { poll_interval }) {
                return true;
            }
            let shows_work =
                manners.is_kept && std::mem::replace(snapshot, desk.snapshot_number()) != *snapshot;
            if is_wanted || shows_work || check_in_due.is_some_and(|due| run.watch.elapsed() >= due)
            {
                nearest = desk.check_in(number, searcher, shows_work);
                check_in_due = self.check_in_due();
            }
            chore.iter_mut().for_each(|chore| chore());
            if manners.is_crowded && !is_wanted {
                std::thread::yield_now();
            }
        }
    }

    fn check_in_due(&self) -> Option<Duration> {
        self.manners.is_observed.then(|| self.run.watch.elapsed() + REPORT_INTERVAL / 2)
    }
}
