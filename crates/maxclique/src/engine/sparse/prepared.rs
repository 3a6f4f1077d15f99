//! What the engine's workers share.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::settings::Settings;
use crate::bound::linear_programme::LinearProgramme;
use crate::graph::{CompressedRows, Weights};
use crate::transversal::{self, Formula};
use crate::{Vertex, Weight};

pub struct SparseEngine<'a> {
    pub(super) graph: &'a CompressedRows,
    pub(super) weights: Vec<Weight>,
    pub(super) settings: Settings<'a>,
    /// The best set that any worker has, where local search starts, and its weight.
    best: Mutex<Vec<Vertex>>,
    best_weight: AtomicU64,
    /// No set is heavier than both this and the floor.
    ceiling: AtomicU64,
    formula: OnceLock<Option<Formula>>,
    /// The programme of the first worker to give work away. Its cuts hold everywhere, so the others start from it.
    pub(super) first_programme: OnceLock<LinearProgramme>,
    /// The work that idle workers have given to the heuristics, and that no busy one has counted yet.
    pub(super) help: AtomicU64,
    /// The seeds given out so far.
    seeds: AtomicU64,
}

impl<'a> SparseEngine<'a> {
    /// `start` is an independent set.
    pub fn new(
        graph: &'a CompressedRows,
        weights: Weights<'_>,
        start: &[Vertex],
        settings: Settings<'a>,
    ) -> Self {
        let all: Vec<Weight> =
            (0..graph.len() as Vertex).map(|vertex| weights.of(vertex)).collect();
        Self {
            graph,
            ceiling: AtomicU64::new(all.iter().sum()),
            weights: all,
            settings,
            best: Mutex::new(start.to_vec()),
            best_weight: AtomicU64::new(weights.sum(start)),
            formula: OnceLock::new(),
            first_programme: OnceLock::new(),
            help: AtomicU64::new(0),
            seeds: AtomicU64::new(0),
        }
    }

    /// Whether its first bound takes seconds.
    pub(super) fn is_large(&self) -> bool {
        self.graph.entry_count() > 1 << 20
    }

    pub(super) fn best(&self) -> Vec<Vertex> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn best_weight(&self) -> Weight {
        self.best_weight.load(Relaxed)
    }

    /// The mean weight of the best set's vertices.
    pub(super) fn typical_weight(&self) -> f64 {
        let len = self.best.lock().unwrap_or_else(PoisonError::into_inner).len();
        self.best_weight().max(1) as f64 / len.max(1) as f64
    }

    /// Keeps `set` unless the best is heavier.
    pub(super) fn offer(&self, set: Vec<Vertex>) {
        let (weight, mut best) = (
            Weights::Given(&self.weights).sum(&set),
            self.best.lock().unwrap_or_else(PoisonError::into_inner),
        );
        if self.best_weight.fetch_max(weight, Relaxed) <= weight {
            *best = set;
        }
    }

    pub(super) fn ceiling(&self) -> Weight {
        self.ceiling.load(Relaxed)
    }

    pub(super) fn tighten_ceiling(&self, bound: Weight) {
        self.ceiling.fetch_min(bound, Relaxed);
    }

    /// The formula of a clique partition, if every vertex weighs 1. It is made when first asked for.
    pub(super) fn formula(&self) -> Option<&Formula> {
        let make = || {
            let has_unit_weights = Weights::Given(&self.weights).common() == Some(1);
            let formula = has_unit_weights
                .then(|| transversal::formula_of(self.graph, self.settings.stop))??;
            self.tighten_ceiling(formula.clique_count() as Weight);
            Some(formula)
        };
        self.formula.get_or_init(make).as_ref()
    }

    pub(super) fn next_seed(&self) -> u64 {
        self.seeds.fetch_add(1, Relaxed)
    }
}
