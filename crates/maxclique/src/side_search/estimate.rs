//! The size of the open work, by the random probes of Knuth (1975). It affects no answer.
//!
//! A probe follows one path down the tree. The work of each step, divided by the chance of taking
//! that path, is on average the work of all the steps that it could have taken.

use super::START_WORK;
use crate::Weight;
use crate::engine::{Engine, Fork, Pause, Searcher, Subproblem};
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

const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

/// There is no estimate from fewer probes.
const FEWEST_PROBES: u64 = 2;

/// Probes a snapshot of the open work, and says what the whole search should take.
pub struct Estimator<'a> {
    search: SharedSearch<'a>,
    searcher: Box<dyn Searcher + 'a>,
    snapshot: Vec<Fork>,
    /// The work that the search had done, and its floor, when the snapshot was taken.
    work_done: f64,
    floor: Weight,
    /// The part of the work that falls to this process.
    own_part: f64,
    /// A weighted sum of the probes' answers, and of their weights.
    sum: f64,
    weight: f64,
    pub finished: u64,
    probe: Option<Probe>,
    random: fastrand::Rng,
}

/// A probe under way.
struct Probe {
    /// The work that its next step chooses from.
    open: Vec<Fork>,
    /// The chance of its path so far.
    chance: f64,
    answer: f64,
}

impl<'a> Estimator<'a> {
    pub fn new(search: SharedSearch<'a>, own_part: f64) -> Self {
        Self {
            search,
            searcher: search.engine.searcher(),
            snapshot: Vec::new(),
            work_done: 0.0,
            floor: 0,
            own_part,
            sum: 0.0,
            weight: 0.0,
            finished: 0,
            probe: None,
            random: fastrand::Rng::with_seed(0),
        }
    }

    /// A probe errs in proportion to the work that was left, so those of older snapshots count for
    /// less, and for next to nothing if a better clique has pruned the tree since.
    pub fn move_to(&mut self, snapshot: Vec<Fork>, work_done: f64) {
        let floor = self.search.incumbent.floor();
        if self.weight > 0.0 {
            let total = self.sum / self.weight;
            let part_left = (total - work_done) / (total - self.work_done).max(1.0);
            let kept = if floor == self.floor { part_left.clamp(0.1, 0.95).powi(2) } else { 0.01 };
            (self.sum, self.weight) = (kept * self.sum, kept * self.weight);
        }
        (self.snapshot, self.work_done, self.floor) = (snapshot, work_done, floor);
    }

    pub fn whole_work(&self) -> Option<f64> {
        (self.finished >= FEWEST_PROBES).then(|| self.sum / self.weight)
    }

    /// Takes one step of a probe, and returns its work.
    pub fn advance(&mut self) -> u64 {
        let (incumbent, probe) = (self.search.incumbent, self.probe.take());
        let (open, chance, answer, draw) = match &probe {
            Some(Probe { open, chance, answer }) => (open, *chance, *answer, self.random.f64()),
            // Multiples of the golden ratio spread the first steps more evenly than chance would.
            None => (
                &self.snapshot,
                1.0,
                self.work_done,
                ((self.finished + 1) as f64 * GOLDEN_RATIO).fract(),
            ),
        };
        let floor = incumbent.floor();
        let counts: Vec<usize> = open.iter().map(|fork| fork.promising_branches(floor)).collect();
        let Some((fork, fork_chance)) = choose_fork(&counts, draw) else {
            (self.sum, self.weight) = (self.sum + answer, self.weight + 1.0);
            self.finished += 1;
            return START_WORK;
        };
        let (child, child_chance) =
            choose_child(self.search.engine, &open[fork], counts[fork], &mut self.random);
        let before = self.searcher.work();
        self.searcher.start(&child);
        if self.searcher.advance(incumbent.shared_floor(), NODES_PER_STEP) == Pause::Found {
            self.search.offer(self.searcher.clique());
        }
        let work = self.searcher.work() - before;
        let chance = (chance * fork_chance * child_chance).max(1e-250);
        let answer = answer + self.own_part * work as f64 / chance;
        self.probe = Some(Probe { open: self.searcher.open_work(), chance, answer });
        work + START_WORK + (CHILDREN_SEEN * WORK_PER_CANDIDATE * child.candidates.len()) as u64
    }
}

/// Looks at a few evenly spread ones of the first `count` branches, and prefers those with many
/// candidates.
fn choose_child(
    engine: &dyn Engine,
    fork: &Fork,
    count: usize,
    random: &mut fastrand::Rng,
) -> (Subproblem, f64) {
    let seen = count.min(CHILDREN_SEEN);
    let offset = random.usize(..count);
    let mut children: Vec<Subproblem> =
        (0..seen).map(|part| engine.child(fork, (offset + part * count / seen) % count)).collect();
    let sizes: Vec<f64> = children.iter().map(likely_size).collect();
    let (index, chance) = choose(&sizes, random.f64());
    (children.swap_remove(index), chance * seen as f64 / count as f64)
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
