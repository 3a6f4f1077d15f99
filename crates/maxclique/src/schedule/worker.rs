//! One worker of a search, whether its scheduler is in this process or in another.

use super::shared_search::{Counts, SharedSearch};
use crate::Weight;
use crate::engine::{Pause, Searcher, Subproblem};

/// The work of a pause, which the searcher does not count.
const PAUSE_WORK: u64 = 200;

/// What a worker sees of the scheduler.
pub trait JobSource {
    /// As in [`Scheduler`](super::policies::Scheduler), but perhaps a little out of date.
    fn wanted_distance(&self) -> u32;

    /// Rises each time that a copy of the open work is wanted.
    fn snapshot_number(&self) -> u32;

    /// Gives up the branches that are wanted, and returns the distance of the next ones.
    fn check_in(&self, worker: &mut Worker<'_>, shows_work: bool) -> u32;

    /// A job for a worker that has finished its last, if there is one.
    fn next_job(&self, worker: usize, counts: Counts) -> Option<Subproblem>;
}

/// What a worker has done in one turn.
#[derive(Debug, Default)]
pub struct TurnResult {
    pub work: u64,
    /// By how much it has raised the incumbent.
    pub gain: Weight,
    /// As [`Searcher::guess_work_left`] has it at the end.
    pub work_left: Option<f64>,
}

pub struct Worker<'a> {
    pub number: usize,
    pub searcher: Box<dyn Searcher + 'a>,
    /// The distance of its nearest unstarted branches, as far as the scheduler knows. `None` while
    /// it has no subproblem.
    nearest: Option<u32>,
    /// The last snapshot that it has shown its work to.
    snapshot: u32,
    listed: u64,
}

impl<'a> Worker<'a> {
    pub fn new(number: usize, searcher: Box<dyn Searcher + 'a>) -> Self {
        Self { number, searcher, nearest: None, snapshot: 0, listed: 0 }
    }

    pub fn counts(&self) -> Counts {
        Counts { nodes: self.searcher.nodes(), listed: self.listed }
    }

    pub fn is_busy(&self) -> bool {
        self.nearest.is_some()
    }

    pub fn start(&mut self, subproblem: &Subproblem) {
        self.searcher.start(subproblem);
        self.nearest = Some(subproblem.location.len() as u32 + 1);
    }

    /// Searches, job after job, while `goes_on` accepts the work so far. `None` if there is no job.
    pub fn take_turn(
        &mut self,
        source: &impl JobSource,
        search: SharedSearch<'_>,
        mut goes_on: impl FnMut(u64) -> bool,
    ) -> Option<TurnResult> {
        if !self.is_busy() {
            self.start(&source.next_job(self.number, self.counts())?);
        }
        let work_before = self.searcher.work();
        let (mut result, mut pauses) = (TurnResult::default(), 0);
        while let Some(nearest) = self.nearest {
            let is_wanted = nearest <= source.wanted_distance();
            let budget = if is_wanted { 1 } else { search.engine.poll_interval() };
            let (searcher, floor) = (self.searcher.as_mut(), search.incumbent.shared_floor());
            let mut pause = match search.interceptor {
                Some(advance) => advance(self.number, searcher, floor, budget),
                None => searcher.advance(floor, budget),
            };
            if pause == Pause::Found && search.incumbent.is_listing {
                search.visitor.inspect(|visit| visit(searcher.clique()));
                (self.listed, pause) = (self.listed + 1, Pause::BudgetSpent);
            }
            match pause {
                Pause::Found => result.gain += search.offer(self.searcher.clique()),
                Pause::BudgetSpent if is_wanted || self.snapshot != source.snapshot_number() => {
                    self.check_in(source);
                }
                Pause::BudgetSpent => {}
                Pause::Exhausted => {
                    self.nearest = None;
                    let job = source.next_job(self.number, self.counts());
                    job.inspect(|job| self.start(job));
                }
            }
            pauses += 1;
            result.work = self.searcher.work() - work_before + PAUSE_WORK * pauses;
            if search.should_stop() || !goes_on(result.work) {
                break;
            }
        }
        self.check_in(source);
        Some(TurnResult { work_left: self.searcher.guess_work_left(), ..result })
    }

    /// Tells the scheduler where it stands, if it is busy, and answers any call for a snapshot.
    pub fn check_in(&mut self, source: &impl JobSource) {
        if self.is_busy() {
            let shown = std::mem::replace(&mut self.snapshot, source.snapshot_number());
            let shows_work = shown != self.snapshot;
            self.nearest = Some(source.check_in(self, shows_work));
        }
    }
}
