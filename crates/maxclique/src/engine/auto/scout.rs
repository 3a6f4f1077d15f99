//! Gives local search its share of a worker's effort.
//!
//! The share is a fixed part of the work that the search is expected to take. A clique helps most
//! when it comes early, so the share is spent in advance, at up to half of the worker's time,
//! or more while a proof is far off.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use super::climbing::ClimbingSearch;
use super::weighting::WeightingSearch;
use crate::Vertex;
use crate::bitset::{Backend, words};
use crate::engine::layer::Layer;
use crate::engine::path::Path;

/// The local search gets one part in this many.
const SHARE: f64 = 32.0;

/// While its work is less than one part in this many of the search, it takes four turns for one.
const FAR_FROM_PROOF: f64 = 4096.0;

/// The work of one turn.
const TURN: u64 = 100_000;

/// Weighting lists the conflicts, at 8 bytes each for every worker.
const MAX_LISTED_CONFLICTS: usize = 1 << 22;

#[derive(Default)]
pub struct Scout<'a> {
    climbing: Option<ClimbingSearch<'a>>,
    weighting: Option<WeightingSearch<'a>>,
    /// Weighting starts once climbing has had this much work, and then gets as much again.
    weighting_delay: u64,
    /// The work of the tree search that has been matched with turns.
    matched: u64,
}

impl<'a> Scout<'a> {
    /// Takes a turn if one is owed, now that the tree search has done `earlier_work`, and then
    /// `path_work` on `path`. Returns whether it has improved on its own best clique.
    pub fn take_turn(
        &mut self,
        backend: impl Backend,
        whole: &'a Layer,
        path: &Path,
        earlier_work: u64,
        path_work: u64,
    ) -> bool {
        if !self.is_owed(earlier_work + path_work) {
            return false;
        }
        let expected = earlier_work as f64 + path_work as f64 * expected_growth(path);
        if self.work() as f64 * SHARE > expected {
            self.matched = earlier_work + path_work;
            return false;
        }
        let is_far_from_proof = self.work() as f64 * FAR_FROM_PROOF < expected;
        self.matched += if is_far_from_proof { TURN / 4 } else { TURN };
        let best = self.clique().len();
        let climbing = self.climbing.get_or_insert_with(|| {
            let conflicts = words::count(whole.conflicts.words());
            let is_listable = conflicts <= MAX_LISTED_CONFLICTS;
            self.weighting_delay = if is_listable { 32 * conflicts as u64 } else { u64::MAX };
            ClimbingSearch::new(backend, whole, seed(path))
        });
        let weighting_work = self.weighting.as_ref().map_or(0, |search| search.work);
        if climbing.work.saturating_sub(self.weighting_delay) > weighting_work {
            self.weighting
                .get_or_insert_with(|| WeightingSearch::new(whole, seed(path)))
                .run(backend, TURN);
        } else {
            climbing.run(backend, TURN, usize::MAX);
        }
        self.clique().len() > best
    }

    /// Whether it may be due a turn, now that the tree search has done `tree_work`.
    pub fn is_owed(&self, tree_work: u64) -> bool {
        tree_work >= self.matched + TURN
    }

    pub fn work(&self) -> u64 {
        self.climbing.as_ref().map_or(0, |search| search.work)
            + self.weighting.as_ref().map_or(0, |search| search.work)
    }

    pub fn clique(&self) -> &[Vertex] {
        let climbed = self.climbing.as_ref().map_or(&[][..], |search| &search.best);
        let weighted = self.weighting.as_ref().map_or(&[][..], |search| &search.best);
        if weighted.len() > climbed.len() { weighted } else { climbed }
    }
}

/// A seed for a local search. No two workers are at one place, and a simulation stays repeatable.
pub fn seed(path: &Path) -> u64 {
    BuildHasherDefault::<DefaultHasher>::new().hash_one(path.location())
}

/// A guess at how many times the work so far the whole subproblem will take.
pub fn expected_growth(path: &Path) -> f64 {
    let mut growth = 1.0;
    for (started, left) in path.progress() {
        // Later branches are smaller.
        growth *= 1.0 + left as f64 / (4.0 * f64::from(started.max(1)));
        if started > 1 {
            break;
        }
    }
    growth
}
