//! The loop of one worker, whether its scheduler is in this process or in another.

use std::time::Duration;

use super::run::{Counts, REPORT_INTERVAL, Run};
use crate::engine::{Searcher, Subproblem};

/// What a worker sees of the scheduler.
pub trait JobSource {
    fn is_over(&self) -> bool;

    /// As in [`Scheduler`](super::policies::Scheduler), but perhaps a little out of date.
    fn wanted_distance(&self) -> u32;

    /// Rises each time that a copy of the open work is wanted.
    fn snapshot_number(&self) -> u32;

    /// Gives up the branches that are wanted, and returns the distance of the next ones.
    fn check_in(&self, worker: usize, searcher: &mut dyn Searcher, shows_work: bool) -> u32;

    /// Waits for a job, calling `meanwhile` now and then if there is one, or with `keeps_busy` over and over.
    /// `None` when the search is over.
    fn wait_for_job(
        &self,
        worker: usize,
        counts: Counts,
        meanwhile: Option<&mut dyn FnMut()>,
        keeps_busy: bool,
    ) -> Option<Subproblem>;
}

/// How every worker of a search behaves.
#[derive(Debug, Clone, Copy, Default)]
#[cfg_attr(feature = "messages", derive(serde::Serialize, serde::Deserialize))]
pub struct WorkerConfig {
    /// Somebody is watching, so it checks in regularly.
    pub is_observed: bool,
    /// It shows the work that it leaves undone.
    pub is_recorded: bool,
    /// There are more workers than cores, so it yields the core at each poll. Otherwise the one that
    /// is to receive a signal, or to hand over work, can wait a whole time slice for each other.
    pub is_crowded: bool,
}

pub struct Worker<'a, D> {
    pub source: &'a D,
    pub run: Run<'a>,
    pub number: usize,
    pub config: WorkerConfig,
}

impl<D: JobSource> Worker<'_, D> {
    /// Worker 0 starts in the middle of a subproblem, and the others with none. `on_poll` is called at
    /// each poll, and now and then while idle.
    pub fn work(&self, searcher: &mut dyn Searcher, mut on_poll: Option<&mut dyn FnMut()>) {
        let (mut nearest, mut snapshot) = ((self.number == 0).then_some(1), 0);
        while nearest
            .is_none_or(|nearest| self.exhaust(searcher, nearest, &mut snapshot, &mut on_poll))
        {
            let Some(job) = self.wait_for_job(searcher, &mut on_poll) else { return };
            searcher.start(&job);
            nearest = Some(job.location.len() as u32 + 1);
        }
    }

    /// Gives the wait to local search, if the engine has any and the core is free.
    fn wait_for_job(
        &self,
        searcher: &mut dyn Searcher,
        on_poll: &mut Option<&mut dyn FnMut()>,
    ) -> Option<Subproblem> {
        let Self { source, run, number, config } = *self;
        let helps = run.engine.can_use_idle_workers() && !config.is_crowded;
        let (counts, has_task) = (Counts::of(searcher), helps || on_poll.is_some());
        let mut meanwhile = || {
            if helps && !run.should_stop() && searcher.help(run.incumbent.shared_floor()) {
                run.offer(searcher.clique());
            }
            on_poll.iter_mut().for_each(|on_poll| on_poll());
        };
        source.wait_for_job(number, counts, has_task.then_some(&mut meanwhile), helps)
    }

    /// Searches the current subproblem, of which the scheduler knows `nearest`. Returns whether it
    /// got to the end.
    fn exhaust(
        &self,
        searcher: &mut dyn Searcher,
        mut nearest: u32,
        snapshot: &mut u32,
        on_poll: &mut Option<&mut dyn FnMut()>,
    ) -> bool {
        let Self { source, run, number, config } = *self;
        let poll_interval = run.engine.poll_interval();
        let mut check_in_due = self.check_in_due();
        loop {
            if source.is_over() || run.should_stop() {
                source.check_in(number, searcher, config.is_recorded);
                return false;
            }
            let is_wanted = nearest <= source.wanted_distance();
            if !run.advance(searcher, if is_wanted { 1 } else { poll_interval }) {
                return true;
            }
            let shows_work = config.is_recorded
                && std::mem::replace(snapshot, source.snapshot_number()) != *snapshot;
            if is_wanted || shows_work || check_in_due.is_some_and(|due| run.stop.elapsed() >= due)
            {
                nearest = source.check_in(number, searcher, shows_work);
                check_in_due = self.check_in_due();
            }
            on_poll.iter_mut().for_each(|on_poll| on_poll());
            if config.is_crowded && !is_wanted {
                std::thread::yield_now();
            }
        }
    }

    fn check_in_due(&self) -> Option<Duration> {
        self.config.is_observed.then(|| self.run.stop.elapsed() + REPORT_INTERVAL / 2)
    }
}
