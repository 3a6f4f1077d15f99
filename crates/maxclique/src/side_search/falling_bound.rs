//! A bound that falls, by searches for ever smaller cliques that do not exist.
//!
//! A depth-first search keeps the bound of its root until it is nearly done. Yet it is cheap to
//! show that no clique beats a high target, and the cost grows about geometrically as the target
//! falls. So each attempt aims a little lower, by a step that should multiply the last one's work
//! by a few.
//!
//! An attempt searches a snapshot of the open work, and no clique outside that beats the floor.
//! What has been refuted for one target is refuted for any higher one, so an attempt that takes too
//! long raises its target and loses nothing.

use std::sync::atomic::AtomicU64;

use super::START_WORK;
use crate::Weight;
use crate::engine::{Choice, Fork, Pause, Searcher, Subproblem};
use crate::schedule::{Incumbent, SharedSearch};

/// How many times the last attempt's work the next should take.
const GROWTH: f64 = 6.0;

/// An attempt gives up half of its step at this many times its planned work, and again at each
/// doubling. Its first branches are its largest, so it is often further on than it looks.
const OVERRUN: f64 = 4.0;

/// The work grows a little faster than geometrically, so a step is only this part of what earlier
/// ones suggest.
const CAUTION: f64 = 0.7;

/// The cost can be flat for long and then soar, so no step is more than one part in this many of
/// the way to the floor.
const FEWEST_STEPS: Weight = 6;

/// Before a deadline, an attempt is planned to take between these parts of the work that there is
/// time for.
const PLANNED_PARTS: [f64; 2] = [0.05, 0.7];

/// It gives up half of its step when it has taken this part, so that it may still end.
const MOST_PART: f64 = 0.85;

/// Less work than this says little of how the cost grows.
const LEAST_WORK: f64 = 200_000.0;

/// A node with more candidates than this would need too large a matrix to be expanded again.
const MOST_CANDIDATES: usize = 4096;

/// The attempts of all the workers.
#[derive(Debug, Default)]
pub struct FallingBound {
    attempt: Option<Attempt>,
    /// The target and the work of those that have ended.
    ended: Vec<(Weight, f64)>,
}

#[derive(Debug)]
struct Attempt {
    /// It shows that no clique is better than this.
    target: Weight,
    /// The bound when it began.
    bound: Weight,
    /// Each fork that has branches to hand out, with the next of them.
    waiting: Vec<(Fork, usize)>,
    /// How many workers hold a part of it.
    busy: usize,
    work: f64,
    /// When it next gives up half of its step.
    work_limit: f64,
    work_for_lower_targets: f64,
}

/// One worker's part in the attempts.
pub struct Refuter<'a> {
    search: SharedSearch<'a>,
    searcher: Box<dyn Searcher + 'a>,
    is_busy: bool,
}

impl<'a> Refuter<'a> {
    pub fn new(search: SharedSearch<'a>) -> Self {
        Self { search, searcher: search.engine.searcher(), is_busy: false }
    }

    /// Takes a turn at its subproblem, and returns the work.
    pub fn advance(&mut self, target: Weight) -> u64 {
        let (floor, before) = (target.max(self.search.incumbent.floor()), self.searcher.work());
        match self.searcher.advance(&AtomicU64::new(floor), self.search.engine.poll_interval()) {
            Pause::Found => _ = self.search.offer(self.searcher.clique()),
            Pause::Exhausted => self.is_busy = false,
            Pause::BudgetSpent => {}
        }
        self.searcher.work() - before + START_WORK
    }
}

impl FallingBound {
    pub fn is_under_way(&self) -> bool {
        self.attempt.is_some()
    }

    /// Sees that `refuter` has a subproblem, and returns its target. `None` if there is nothing for
    /// it now. There is time for `available` work.
    pub fn assign(&mut self, refuter: &mut Refuter<'_>, available: f64) -> Option<Weight> {
        let attempt = self.attempt.as_mut()?;
        // An attempt that began before the deadline was known to matter may be too large for it.
        attempt.work_limit = attempt.work_limit.min(attempt.work + MOST_PART * available);
        if !refuter.is_busy {
            let (fork, next) = attempt.waiting.last_mut()?;
            refuter.searcher.start(&refuter.search.engine.child(fork, *next));
            *next += 1;
            if fork.bounds.get(*next).is_none_or(|&bound| bound <= attempt.target) {
                attempt.waiting.pop();
            }
            refuter.is_busy = true;
            attempt.busy += 1;
        }
        Some(attempt.target)
    }

    /// Learns of the turn that `refuter` has just taken. Returns the target if that has refuted it.
    pub fn record(&mut self, refuter: &mut Refuter<'_>, work: u64) -> Option<Weight> {
        let attempt = self.attempt.as_mut()?;
        attempt.work += work as f64;
        if !refuter.is_busy {
            attempt.busy -= 1;
        } else if attempt.waiting.is_empty() {
            attempt.waiting.extend(refuter.searcher.split().map(|fork| (fork, 0)));
        }
        if attempt.busy == 0 && attempt.waiting.is_empty() {
            // If it has raised its target, that one's cost lies between the work since and all of
            // it.
            let work = attempt.work - attempt.work_for_lower_targets / 2.0;
            self.ended.push((attempt.target, work.max(LEAST_WORK)));
            return self.attempt.take().map(|attempt| attempt.target);
        }
        if attempt.work > attempt.work_limit {
            attempt.work_limit *= 2.0;
            if let rise @ 1.. = (attempt.bound - attempt.target) / 2 {
                attempt.target += rise;
                attempt.work_for_lower_targets = attempt.work;
            }
        }
        None
    }

    /// Starts an attempt on the `open` work, if there is room for one. It starts from
    /// `symmetric_root` instead, if there is one.
    pub fn plan(
        &mut self,
        incumbent: &Incumbent,
        open: &[Fork],
        symmetric_root: Option<&Subproblem>,
        available: f64,
    ) {
        self.attempt = self.next_attempt(incumbent, open, symmetric_root, available);
    }

    fn next_attempt(
        &self,
        incumbent: &Incumbent,
        open: &[Fork],
        symmetric_root: Option<&Subproblem>,
        available: f64,
    ) -> Option<Attempt> {
        let floor = incumbent.floor();
        let open_bound = open.iter().map(|fork| fork.summary(0, floor).bound).max()?;
        let bound = open_bound.min(incumbent.ceiling());
        // Refuting the floor itself is the real search.
        let room = bound.checked_sub(floor + 1).filter(|&room| room > 0)?;
        let last_work = self.ended.last().map_or(LEAST_WORK, |&(_, work)| work);
        let [least, most] = PLANNED_PARTS.map(|part| part * available);
        let planned = (GROWTH * last_work).clamp(if least.is_finite() { least } else { 0.0 }, most);
        let step = self.target_for(planned).map_or(room / 8, |target| bound.saturating_sub(target));
        let target = bound - step.min(room.div_ceil(FEWEST_STEPS)).max(room / 1000).max(1);
        // The real search may be at this very refutation.
        if open.iter().any(|fork| fork.parent.floor >= target) {
            return None;
        }
        let needing_search = open.iter().rev().filter(|fork| fork.summary(0, floor).bound > target);
        let waiting = match symmetric_root {
            Some(root) => vec![(Fork::whole(root.clone()), 0)],
            None => needing_search.map(|fork| (for_a_higher_target(fork), 0)).collect(),
        };
        Some(Attempt {
            target,
            bound,
            waiting,
            busy: 0,
            work: 0.0,
            work_limit: OVERRUN * planned,
            work_for_lower_targets: 0.0,
        })
    }

    /// The target that should take `planned` work, going by the last attempt and a clearly cheaper
    /// one.
    fn target_for(&self, planned: f64) -> Option<Weight> {
        let (&(target, work), earlier) = self.ended.split_last()?;
        let cheaper = earlier.iter().rfind(|(_, earlier_work)| 2.0 * earlier_work < work);
        let &(earlier_target, earlier_work) = cheaper.or(earlier.first())?;
        let spans = CAUTION * (planned / work).ln() / (work / earlier_work).ln().max(0.1);
        Some(target.saturating_sub(
            (earlier_target.saturating_sub(target) as f64 * spans.min(2.0)).round() as Weight,
        ))
    }
}

/// A fork's branches were chosen to beat the floor, and a higher target leaves far fewer. So its
/// node is expanded again. That has all the fork's cliques, and any others are cliques too.
fn for_a_higher_target(fork: &Fork) -> Fork {
    let takes_vertices = fork.choices.iter().all(|choice| matches!(choice, Choice::Take(_)));
    if !takes_vertices || fork.parent.candidates.len() > MOST_CANDIDATES {
        return fork.clone();
    }
    let parent = Subproblem { bound: fork.parent.bound.min(fork.bounds[0]), ..fork.parent.clone() };
    Fork { started: fork.started, ..Fork::whole(parent) }
}
