//! Short searches of one conflict graph, on the caller's thread. They settle an easy graph, and show which
//! engine suits a hard one.

use std::collections::HashSet;

use super::result::SearchResult;
use crate::bitset::{Detected, Portable};
use crate::bound::clique_cover::clique_cover_bound;
use crate::engine::matrix;
use crate::engine::sparse::{self, Settings, SparseEngine};
use crate::graph::{Adjacency, CompressedRows, Submatrix, Weights};
use crate::local_search::annealing::Annealing;
use crate::reduce::symmetry::Symmetry;
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// The matrix engine is not given a larger graph, whose matrices would be mostly empty.
pub const MAX_MATRIX: usize = 4096;

/// The matrix engine has the first try at a graph of up to this many vertices.
pub const SMALL: usize = 256;

/// What the probes of one call share.
pub struct Tools<'a> {
    pub backend: Detected,
    pub stop: &'a StopCondition,
    /// It is called about once a millisecond.
    pub on_poll: &'a mut dyn FnMut(),
}

impl Tools<'_> {
    pub fn goes_on(&mut self) -> bool {
        (self.on_poll)();
        !self.stop.has_stopped()
    }
}

/// A graph, and what is known of it.
pub struct Probe<'a> {
    pub graph: &'a CompressedRows,
    pub weights: &'a [Weight],
    pub known: SearchResult,
}

impl<'a> Probe<'a> {
    /// `start` is an independent set, and none is heavier than `bound`.
    pub fn new(
        graph: &'a CompressedRows,
        weights: &'a [Weight],
        start: Vec<Vertex>,
        bound: Weight,
    ) -> Self {
        let value = Weights::Given(weights).sum(&start);
        let bound = bound.min(weights.iter().sum()).max(value);
        Self {
            graph,
            weights,
            known: SearchResult { members: start, value, bound, ..SearchResult::default() },
        }
    }

    pub fn is_open(&self) -> bool {
        self.known.value < self.known.bound
    }

    /// How many of the best set's vertices the gap to `bound` is worth.
    pub fn gap_to(&self, bound: Weight) -> f64 {
        let SearchResult { members, value, .. } = &self.known;
        bound.saturating_sub(*value) as f64 * members.len().max(1) as f64 / (*value).max(1) as f64
    }

    pub fn improve(&mut self, set: Vec<Vertex>) {
        let value = Weights::Given(self.weights).sum(&set);
        if value > self.known.value {
            (self.known.members, self.known.value) = (set, value);
        }
    }

    pub fn tighten(&mut self, bound: Weight) {
        self.known.bound = self.known.bound.min(bound).max(self.known.value);
    }

    /// Applies the clique cover bound, and returns it.
    pub fn cover(&mut self, stop: &StopCondition) -> Weight {
        let bound = clique_cover_bound(self.graph, self.weights, stop).unwrap_or(Weight::MAX);
        self.tighten(bound);
        bound
    }

    /// Whether the graph's automorphisms are shown to leave it at most `most` orbits.
    pub fn has_few_orbits(&self, most: usize, tools: &Tools<'_>) -> bool {
        let vertices = 0..self.graph.len() as Vertex;
        let kind = |vertex: Vertex| (self.graph.row(vertex).len(), self.weights[vertex as usize]);
        if vertices.clone().map(kind).collect::<HashSet<_>>().len() > most {
            return false;
        }
        // A graph and its complement have the same automorphisms.
        let adjacency = Adjacency::Sparse(self.graph.clone());
        let Ok(Some(mut matrix)) =
            Submatrix::of_graph(Portable, &adjacency, vertices.collect(), tools.stop)
        else {
            return false;
        };
        matrix.weigh(Weights::Given(self.weights));
        Symmetry::orbit_count(&matrix) <= most
    }

    pub fn anneal(&mut self, sweeps: u64, tools: &mut Tools<'_>) {
        let mut annealing =
            Annealing::new(self.graph, self.weights, &self.known.members, sweeps, sweeps);
        while self.is_open() && annealing.advance() && tools.goes_on() {}
        self.improve(annealing.best);
    }

    pub fn try_matrix_engine(&mut self, most_work: u64, tools: &mut Tools<'_>) {
        if !self.is_open() || self.graph.len() > MAX_MATRIX {
            return;
        }
        let (backend, stop) = (tools.backend, tools.stop);
        let goes_on = &mut |work| work < most_work && tools.goes_on();
        let Some(trial) = matrix::try_independent_set(
            self.graph,
            self.weights,
            self.known.value + 1,
            goes_on,
            backend,
            stop,
        ) else {
            return;
        };
        self.known.nodes += trial.nodes;
        self.improve(trial.set.unwrap_or_default());
        self.tighten(if trial.is_finished { 0 } else { Weight::MAX });
    }

    /// Applies the matrix engine's block bound, which takes no weights.
    pub fn add_up_dense_blocks(&mut self, tools: &Tools<'_>) {
        let Some(unit) = Weights::Given(self.weights).common().filter(|_| self.is_open()) else {
            return;
        };
        let size = self.known.members.len() as Weight;
        if let Some(most) = matrix::block_bound(self.graph, size, tools.backend, tools.stop) {
            self.tighten(most * unit);
        }
    }

    /// `goes_on` is told the work so far, and whether the search is still at its root.
    pub fn try_sparse_engine(
        &mut self,
        tools: &mut Tools<'_>,
        goes_on: impl Fn(u64, bool) -> bool,
    ) {
        if !self.is_open() {
            return;
        }
        let settings = Settings::new(tools.backend, tools.stop);
        let engine = SparseEngine::new(
            self.graph,
            Weights::Given(self.weights),
            &self.known.members,
            settings,
        );
        let trial = sparse::trial(&engine, self.known.bound, |work, is_at_root| {
            goes_on(work, is_at_root) && tools.goes_on()
        });
        self.known.nodes += trial.nodes;
        self.improve(trial.best);
        self.tighten(trial.bound);
    }

    /// Gives the engines turns of growing work, up to `most_work` each.
    pub fn try_both_engines(&mut self, most_work: u64, tools: &mut Tools<'_>) {
        const FIRST_TURN: u64 = 1_000_000;
        let mut turn = FIRST_TURN.min(most_work);
        while self.is_open() && turn <= most_work && !tools.stop.has_stopped() {
            self.try_matrix_engine(turn, tools);
            self.try_sparse_engine(tools, |work, _| work < turn);
            turn *= 4;
        }
    }
}
