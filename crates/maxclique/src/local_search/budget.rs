//! Gives local search its share of a worker's work.
//!
//! Without weights, the share is a fixed part of the work that the tree search is expected to take. A
//! clique helps most when it comes early, so the share is spent in advance, at up to half of the
//! worker's time, or more while a proof is far off. With weights it is a part of the work so far.

use super::LocalSearch;
use super::min_conflicts::MinConflicts;
use super::numvc::NuMvc;
use super::phased::PhasedSearch;
use super::tabu::TabuSearch;
use crate::bitset::{Backend, words};
use crate::bound::partition::Partition;
use crate::graph::Submatrix;
use crate::{Vertex, Weight};

/// Without weights, local search gets one part in this many. More finds cliques sooner, and proofs later.
const SHARE: f64 = 32.0;

/// Likewise with weights.
const WEIGHTED_SHARE: u64 = 24;

/// While its work is less than one part in this many of the search, it takes four turns for one.
const FAR_FROM_PROOF: f64 = 4096.0;

/// The work of one turn. Longer turns keep the cache warm, and delay the next pause.
const TURN: u64 = 100_000;

/// The least work of a turn with weights.
const WEIGHTED_TURN: u64 = 75_000;

/// NuMVC lists the conflicts, at 8 bytes each for every worker.
const MAX_LISTED_CONFLICTS: usize = 1 << 22;

/// One worker's local searches. Each is set up at its first turn, with a seed from the caller.
pub struct LocalSearchBudget<'a, B> {
    backend: B,
    matrix: &'a Submatrix,
    phased: Option<PhasedSearch<'a>>,
    numvc: Option<NuMvc<'a>>,
    tabu: Option<TabuSearch<'a>>,
    /// A partition that a clique may well meet in every class.
    partition: Option<&'a Partition>,
    turns_at_partition: u64,
    min_conflicts: Option<MinConflicts<'a>>,
    /// NuMVC starts once phased search has had this much work, and then gets as much again.
    numvc_delay: u64,
    /// The work of the tree search that has been matched with turns.
    matched: u64,
}

impl<'a, B: Backend> LocalSearchBudget<'a, B> {
    pub fn new(backend: B, matrix: &'a Submatrix, partition: Option<&'a Partition>) -> Self {
        Self {
            backend,
            matrix,
            phased: None,
            numvc: None,
            tabu: None,
            partition,
            turns_at_partition: 0,
            min_conflicts: None,
            numvc_delay: 0,
            matched: 0,
        }
    }

    /// Whether it may be due a turn without weights, now that the tree search has done `tree_work`.
    pub fn is_owed(&self, tree_work: u64) -> bool {
        tree_work >= self.matched + TURN
    }

    /// Takes a turn if the tree's `expected` work allows it. Returns its best clique if that has grown.
    pub fn take_turn(
        &mut self,
        tree_work: u64,
        expected: f64,
        seed: impl Fn() -> u64,
    ) -> Option<&[Vertex]> {
        if self.work() as f64 * SHARE > expected {
            self.matched = tree_work;
            return None;
        }
        let is_far_from_proof = self.work() as f64 * FAR_FROM_PROOF < expected;
        self.matched += if is_far_from_proof { TURN / 4 } else { TURN };
        let (backend, matrix, size) = (self.backend, self.matrix, self.best().len());
        let phased = self.phased.get_or_insert_with(|| {
            let conflicts = words::count(matrix.conflicts.words());
            let is_listable = conflicts <= MAX_LISTED_CONFLICTS;
            self.numvc_delay = if is_listable { 32 * conflicts as u64 } else { u64::MAX };
            PhasedSearch::new(backend, matrix, seed())
        });
        if phased.work().saturating_sub(self.numvc_delay) > work_of(&self.numvc) {
            self.numvc.get_or_insert_with(|| NuMvc::new(matrix, seed())).run(backend, TURN);
        } else {
            phased.run(backend, TURN);
        }
        Some(self.best()).filter(|best| best.len() > size)
    }

    /// The other searches keep a small share, for when no clique meets the partition.
    pub fn is_turn_of_partition(&mut self) -> bool {
        self.turns_at_partition += 1;
        !self.turns_at_partition.is_multiple_of(8)
    }

    /// Takes a turn while the tree looks for a clique that meets the partition, which is likelier to end
    /// the search. Returns its best clique if that has grown.
    pub fn take_turn_at_partition(
        &mut self,
        tree_work: u64,
        seed: impl Fn() -> u64,
    ) -> Option<&[Vertex]> {
        self.matched = tree_work;
        let (matrix, partition) = (self.matrix, self.partition?);
        let search =
            self.min_conflicts.get_or_insert_with(|| MinConflicts::new(matrix, partition, seed()));
        let size = search.best().len();
        search.run(self.backend, 2 * TURN);
        Some(search.best()).filter(|best| best.len() > size)
    }

    /// Takes what is owed with weights. Returns its best clique if that beats `floor`.
    pub fn take_weighted_turn(
        &mut self,
        tree_work: u64,
        floor: Weight,
        seed: impl Fn() -> u64,
    ) -> Option<&[Vertex]> {
        let owed = (tree_work / WEIGHTED_SHARE).saturating_sub(work_of(&self.tabu));
        if owed < WEIGHTED_TURN {
            return None;
        }
        let tabu = self.tabu.get_or_insert_with(|| TabuSearch::new(self.matrix, seed()));
        tabu.run(self.backend, owed);
        (tabu.best_weight > floor).then_some(tabu.best())
    }

    /// The work of the turns without weights.
    pub fn work(&self) -> u64 {
        work_of(&self.phased) + work_of(&self.numvc) + work_of(&self.min_conflicts)
    }

    fn best(&self) -> &[Vertex] {
        let phased = self.phased.as_ref().map_or(&[][..], LocalSearch::best);
        let numvc = self.numvc.as_ref().map_or(&[][..], LocalSearch::best);
        if numvc.len() > phased.len() { numvc } else { phased }
    }
}

fn work_of(search: &Option<impl LocalSearch>) -> u64 {
    search.as_ref().map_or(0, LocalSearch::work)
}
