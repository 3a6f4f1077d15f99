//! The size of the open work, by the random probes of Knuth (1975). It affects no answer.
//!
//! A probe follows one path down the tree. The work of each step, divided by the chance of taking that path,
//! is on average the work of all the steps that it could have taken.

use std::sync::Arc;

use crate::Weight;
use crate::engine::{Fork, Pause, Searcher};
use crate::schedule::Run;

/// The nodes of one step. More make a probe cost more, and fewer make its work mostly that of starting.
const NODES_PER_STEP: u64 = 16;

/// The work of making a subproblem and of starting it.
const START_WORK: u64 = 3000;

/// The first branches are the largest, so the chance of branch `i` falls as `1 / (i + this)`.
const EVENNESS: f64 = 3.0;

/// There is no estimate from fewer probes.
const FEWEST_PROBES: u64 = 4;

/// What the probes say of the work of the whole search.
#[derive(Debug, Default)]
pub struct Estimate {
    /// A weighted sum of their answers, and of their weights.
    sum: f64,
    weight: f64,
    started: u64,
    finished: u64,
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
    /// Learns of a new snapshot. A probe errs in proportion to the work that was left, so the older ones count
    /// for less, and for next to nothing if a better clique has pruned the tree since.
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

    pub fn work_left(&self, work_done: u64) -> Option<f64> {
        (self.finished >= FEWEST_PROBES)
            .then(|| (self.sum / self.weight - work_done as f64).max(0.0))
    }
}

/// One worker's probes.
pub struct Sampler<'a> {
    run: Run<'a>,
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
    pub fn new(run: Run<'a>) -> Self {
        let (searcher, random) = (run.engine.side_searcher(), fastrand::Rng::with_seed(0));
        Self {
            run,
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
        let (Run { engine, incumbent, .. }, open) =
            (self.run, self.open.take().unwrap_or_default());
        let floor = incumbent.floor();
        let promising = |fork: &Fork| fork.bounds.partition_point(|&bound| bound > floor);
        let (mut index, chance) = choose(open.iter().map(promising).sum(), self.draw);
        let fork = open.iter().find(|fork| {
            let is_here = index < promising(fork);
            index -= if is_here { 0 } else { promising(fork) };
            is_here
        });
        let Some(fork) = fork else { return (START_WORK, Some(self.sample)) };

        let before = self.searcher.work();
        self.searcher.start(&engine.child(fork, index));
        if self.searcher.advance(incumbent.shared_floor(), NODES_PER_STEP) == Pause::Found {
            self.run.offer(self.searcher.clique());
        }
        let work = self.searcher.work() - before;
        self.chance = (self.chance * chance).max(1e-250);
        self.sample.work += work as f64 / self.chance;
        (self.open, self.draw) = (Some(Arc::new(self.searcher.open_work())), self.random.f64());
        (work + START_WORK, None)
    }
}

/// The one of `count` branches that `draw` chooses, and the chance of that.
pub(super) fn choose(count: usize, draw: f64) -> (usize, f64) {
    let span = (count as f64 / EVENNESS).ln_1p();
    let index = ((EVENNESS * (draw * span).exp_m1()) as usize).min(count.saturating_sub(1));
    (index, (index as f64 + EVENNESS).recip().ln_1p() / span)
}
