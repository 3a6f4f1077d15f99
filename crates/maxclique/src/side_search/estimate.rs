//! The size of the open work, by the random probes of Knuth (1975). It affects no answer.
//!
//! A probe follows one path down the tree. The work of each step, divided by the chance of taking
//! that path, is on average the work of all the steps that it could have taken.

use std::sync::Arc;

use super::START_WORK;
use crate::Weight;
use crate::engine::{Fork, Pause, Searcher, Subproblem};
use crate::schedule::SharedSearch;

/// The nodes of one step. More make a probe cost more, and fewer make its work mostly that of
/// starting.
const NODES_PER_STEP: u64 = 16;

/// The first branches are the largest, so branch `i` adds about `1 / (i + this)` to the share of
/// its fork.
const EVENNESS: f64 = 3.0;

/// A step looks at this many children of a fork, at a cost for each candidate, before it chooses
/// one.
const CHILDREN_SEEN: usize = 16;
const WORK_PER_CANDIDATE: usize = 12;

/// The work below a child grows about as this power of its candidates. Too high a guess does more
/// harm than too low.
const GROWTH_EXPONENT: i32 = 8;

/// There is no estimate from fewer probes.
const FEWEST_PROBES: u64 = 2;

/// What the probes say of the work of the whole search.
#[derive(Debug, Default)]
pub struct Estimate {
    /// A weighted sum of their answers, and of their weights.
    sum: f64,
    weight: f64,
    started: u64,
    pub finished: u64,
    round: Round,
}

/// What held when a snapshot was taken.
#[derive(Debug, Default, Clone, Copy)]
struct Round {
    work_done: f64,
    /// The part of the work that falls to this process.
    own_part: f64,
    floor: Weight,
}

/// A probe under way.
#[derive(Debug, Default, Clone, Copy)]
pub struct Sample {
    number: u64,
    round: Round,
    work: f64,
}

impl Estimate {
    /// Learns of a new snapshot. A probe errs in proportion to the work that was left, so the older
    /// ones count for less, and for next to nothing if a better clique has pruned the tree since.
    pub fn start_round(&mut self, work_done: u64, own_part: f64, floor: Weight) {
        let round = Round { work_done: work_done as f64, own_part, floor };
        if self.weight > 0.0 {
            let total = self.sum / self.weight;
            let part_left = (total - round.work_done) / (total - self.round.work_done).max(1.0);
            let kept =
                if floor == self.round.floor { part_left.clamp(0.1, 0.95).powi(2) } else { 0.01 };
            (self.sum, self.weight) = (kept * self.sum, kept * self.weight);
        }
        self.round = round;
    }

    pub fn next_sample(&mut self) -> Sample {
        self.started += 1;
        Sample { number: self.started, round: self.round, work: 0.0 }
    }

    pub fn add(&mut self, Sample { round, work, .. }: Sample) {
        self.sum += round.work_done + round.own_part * work;
        self.weight += 1.0;
        self.finished += 1;
    }

    pub fn whole_work(&self) -> Option<f64> {
        (self.finished >= FEWEST_PROBES).then(|| self.sum / self.weight)
    }
}

/// One worker's probes.
pub struct Sampler<'a> {
    search: SharedSearch<'a>,
    searcher: Box<dyn Searcher + 'a>,
    /// The work that the next step chooses from, unless it is idle.
    open: Option<Arc<Vec<Fork>>>,
    sample: Sample,
    /// The chance of the path so far.
    chance: f64,
    /// Chooses the next step; from 0 up to 1.
    draw: f64,
    random: fastrand::Rng,
}

impl<'a> Sampler<'a> {
    pub fn new(search: SharedSearch<'a>) -> Self {
        let (searcher, random) = (search.engine.searcher(), fastrand::Rng::with_seed(0));
        Self {
            search,
            searcher,
            open: None,
            sample: Sample::default(),
            chance: 1.0,
            draw: 0.0,
            random,
        }
    }

    pub fn is_idle(&self) -> bool {
        self.open.is_none()
    }

    pub fn start(&mut self, open: Arc<Vec<Fork>>, sample: Sample) {
        // Multiples of the golden ratio spread the first steps more evenly than chance would.
        self.draw = (sample.number as f64 * 0.618_033_988_749_895).fract();
        self.random.seed(sample.number);
        (self.open, self.sample, self.chance) = (Some(open), sample, 1.0);
    }

    /// Takes a step. Returns its work, and the probe if that has ended.
    pub fn advance(&mut self) -> (u64, Option<Sample>) {
        let (SharedSearch { incumbent, .. }, open) =
            (self.search, self.open.take().unwrap_or_default());
        let floor = incumbent.floor();
        let counts: Vec<usize> = open.iter().map(|fork| fork.promising_branches(floor)).collect();
        let Some((fork, fork_chance)) = choose_fork(&counts, self.draw) else {
            return (START_WORK, Some(self.sample));
        };
        let (child, chance) = self.choose_child(&open[fork], counts[fork]);

        let before = self.searcher.work();
        self.searcher.start(&child);
        if self.searcher.advance(incumbent.shared_floor(), NODES_PER_STEP) == Pause::Found {
            self.search.offer(self.searcher.clique());
        }
        let work = self.searcher.work() - before;
        self.chance = (self.chance * fork_chance * chance).max(1e-250);
        self.sample.work += work as f64 / self.chance;
        (self.open, self.draw) = (Some(Arc::new(self.searcher.open_work())), self.random.f64());
        (
            work + START_WORK
                + (CHILDREN_SEEN * WORK_PER_CANDIDATE * child.candidates.len()) as u64,
            None,
        )
    }

    /// Looks at a few evenly spread ones of the first `count` branches, and prefers those with many
    /// candidates.
    fn choose_child(&mut self, fork: &Fork, count: usize) -> (Subproblem, f64) {
        let seen = count.min(CHILDREN_SEEN);
        let offset = self.random.usize(..count);
        let mut children: Vec<Subproblem> = (0..seen)
            .map(|part| self.search.engine.child(fork, (offset + part * count / seen) % count))
            .collect();
        let sizes: Vec<f64> = children.iter().map(likely_size).collect();
        let (index, chance) = choose(&sizes, self.random.f64());
        (children.swap_remove(index), chance * seen as f64 / count as f64)
    }
}

/// Even a child without candidates takes some work.
fn likely_size(child: &Subproblem) -> f64 {
    (child.candidates.len() as f64 + 10.0).powi(GROWTH_EXPONENT)
}

/// The fork that `draw` chooses, given how many branches each has, and the chance of that.
pub(super) fn choose_fork(counts: &[usize], draw: f64) -> Option<(usize, f64)> {
    let mut earlier = EVENNESS;
    let share = |&count: &usize| {
        let share = (count as f64 / earlier).ln_1p();
        earlier += count as f64;
        share
    };
    let shares: Vec<f64> = counts.iter().map(share).collect();
    counts.iter().any(|&count| count > 0).then(|| choose(&shares, draw))
}

/// The one of `shares` that `draw` falls in, and the chance of that. Some share is above zero.
fn choose(shares: &[f64], draw: f64) -> (usize, f64) {
    let total: f64 = shares.iter().sum();
    let mut left = draw * total;
    let is_passed = |&share: &f64| {
        left -= share;
        left < 0.0
    };
    let last = || shares.iter().rposition(|&share| share > 0.0);
    let index = shares.iter().position(is_passed).or_else(last).unwrap_or(0);
    (index, shares[index] / total)
}
