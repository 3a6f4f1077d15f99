//! Short searches on the caller's thread, for presolve and for small parts of a larger problem.

use std::sync::atomic::{AtomicU64, Ordering};

use super::prepared::MatrixEngine;
use super::searcher::{Expander, MatrixSearcher, PauseAt};
use super::techniques::{Techniques, Usage};
use super::unweighted::Unweighted;
use super::weighted::Weighted;
use crate::bitset::{Backend, Detected, with_backend};
use crate::engine::goal::Goal;
use crate::engine::subproblem::Subproblem;
use crate::engine::traits::{Pause, Searcher};
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// The work between two chances to give up.
const STEP_WORK: u64 = 40_000;

/// The work of preparing an engine, for each vertex.
const PREPARING_WORK: u64 = 200;

/// These would cost a small graph more than its search.
const TECHNIQUES: Techniques = Techniques {
    local_search: false,
    arc_consistency: false,
    symmetry: Usage::Never,
    partition: Usage::Never,
    ..Techniques::ALL
};

/// What a search with a limit on its work has come to.
pub struct Trial {
    /// The best set found, if any beats the floor.
    pub set: Option<Vec<Vertex>>,
    /// Whether there is no better one.
    pub is_finished: bool,
    pub nodes: u64,
    pub work: u64,
}

impl Trial {
    /// Searches while `goes_on` accepts the work so far, and a guess at the work of the whole.
    pub(super) fn run<B: Backend>(
        engine: &MatrixEngine<'_, B>,
        expander: impl Expander<B>,
        subproblem: &Subproblem,
        floor: Weight,
        mut goes_on: impl FnMut(u64, f64) -> bool,
    ) -> Self {
        let mut searcher = MatrixSearcher::new(engine, expander);
        let (floor, mut set) = (AtomicU64::new(floor), None);
        searcher.start(subproblem);
        loop {
            let until = PauseAt { nodes: u64::MAX, work: searcher.work() + STEP_WORK };
            let (pause, work) = (searcher.advance_until(&floor, until), searcher.work());
            if pause == Pause::Found {
                let weight = engine.weights.sum(searcher.clique());
                if floor.fetch_max(weight, Ordering::Relaxed) < weight {
                    set = Some(searcher.clique().to_vec());
                }
            } else if pause == Pause::Exhausted
                || !goes_on(work, work as f64 * searcher.tree.path.expected_growth())
            {
                let is_finished = pause == Pause::Exhausted;
                return Self { set, is_finished, nodes: searcher.nodes(), work };
            }
        }
    }

    /// Looks for the heaviest independent set that weighs `needed` or more, for about `most_work`.
    /// `None` if `stop` is met first, or there is no memory for it.
    pub fn of_independent_set(
        graph: &CompressedRows,
        weights: &[Weight],
        needed: Weight,
        most_work: u64,
        backend: Detected,
        stop: &StopCondition,
    ) -> Option<Self> {
        let Ok(Some(complement)) = Adjacency::Sparse(graph.clone()).complement(stop) else {
            return None;
        };
        let (unit, weights) = Weights::Given(weights).in_units();
        let goal = Goal::above(needed.div_ceil(unit).saturating_sub(1));
        // A core would need a searcher of another kind.
        let techniques = Techniques { core: Usage::Never, ..TECHNIQUES };
        let goes_on = |work, _| work < most_work;
        with_backend!(backend, |backend| {
            let Ok(Some(engine)) =
                MatrixEngine::new(backend, &complement, weights, goal, techniques, stop)
            else {
                return None;
            };
            let trial = if engine.is_weighted {
                Self::run(&engine, Weighted::new(&engine), &engine.root, goal.floor, goes_on)
            } else {
                Self::run(&engine, Unweighted::new(&engine), &engine.root, goal.floor, goes_on)
            };
            let work = trial.work + engine.first_work + PREPARING_WORK * graph.len() as u64;
            Some(Self { work, ..trial })
        })
    }
}
