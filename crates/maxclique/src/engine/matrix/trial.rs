//! A short search by the matrix engine, on the caller's thread, for a small part of a larger problem.

use std::sync::atomic::{AtomicU64, Ordering};

use super::prepared::MatrixEngine;
use super::searcher::{Expander, MatrixSearcher, PauseAt};
use super::techniques::Techniques;
use super::unweighted::Unweighted;
use super::weighted::Weighted;
use crate::bitset::{Backend, Detected, with_backend};
use crate::engine::goal::Goal;
use crate::engine::traits::{Pause, Searcher};
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// What a search with a limit on its work has come to.
#[derive(Default)]
pub struct Trial {
    /// The best set found of those that weigh what was needed.
    pub set: Option<Vec<Vertex>>,
    /// Whether there is no better one.
    pub is_finished: bool,
    pub nodes: u64,
    pub work: u64,
}

const STEP_WORK: u64 = 50_000;

/// These would cost a small graph more than its search.
const TECHNIQUES: Techniques = Techniques {
    local_search: false,
    blocks: false,
    symmetry: false,
    partition: false,
    arc_consistency: false,
    ..Techniques::ALL
};

/// Looks for the heaviest independent set that weighs `needed` or more, while `goes_on` accepts the work so far. `None` if `stop` is
/// met first, or there is no memory for it.
pub fn try_independent_set(
    graph: &CompressedRows,
    weights: &[Weight],
    needed: Weight,
    goes_on: &mut dyn FnMut(u64) -> bool,
    backend: Detected,
    stop: &StopCondition,
) -> Option<Trial> {
    let complement = Adjacency::Sparse(graph.clone()).complement(stop).ok()??;
    let weights = Weights::Given(weights);
    let (unit, weights) = weights.common().map_or((1, weights), |unit| (unit, Weights::Unit));
    let goal = Goal::above(needed.div_ceil(unit).saturating_sub(1));
    with_backend!(backend, |backend| {
        let engine =
            MatrixEngine::new(backend, &complement, weights, goal, TECHNIQUES, stop).ok()??;
        Some(if engine.is_weighted {
            run(&engine, Weighted::new(&engine), goal, goes_on)
        } else {
            run(&engine, Unweighted::new(&engine), goal, goes_on)
        })
    })
}

/// No independent set has more vertices than both this and `floor`. `None` as for [`try_independent_set`].
pub fn block_bound(
    graph: &CompressedRows,
    floor: Weight,
    backend: Detected,
    stop: &StopCondition,
) -> Option<Weight> {
    let complement = Adjacency::Sparse(graph.clone()).complement(stop).ok()??;
    let (goal, techniques) = (Goal::above(floor), Techniques { blocks: true, ..TECHNIQUES });
    with_backend!(backend, |backend| {
        let engine = MatrixEngine::new(backend, &complement, Weights::Unit, goal, techniques, stop);
        let engine = engine.ok()??;
        // The root leaves out whatever cannot beat the first clique.
        Some(engine.root.bound.max(engine.first_clique.len() as Weight))
    })
}

fn run<B: Backend>(
    engine: &MatrixEngine<'_, B>,
    expander: impl Expander<B>,
    goal: Goal,
    goes_on: &mut dyn FnMut(u64) -> bool,
) -> Trial {
    let (mut searcher, floor, mut set) =
        (MatrixSearcher::new(engine, expander), AtomicU64::new(goal.floor), None);
    searcher.start(&engine.root);
    loop {
        let pause = searcher
            .advance_until(&floor, PauseAt { nodes: u64::MAX, work: searcher.work() + STEP_WORK });
        if pause == Pause::BudgetSpent && goes_on(searcher.work()) {
            continue;
        }
        if pause != Pause::Found {
            let work = searcher.work() + 200 * (engine.adjacency.len() as u64 + engine.first_nodes);
            // A graph that the engine has cut down to a core needs a searcher of another kind.
            let is_finished = pause == Pause::Exhausted && engine.core_root.is_none();
            return Trial { set, is_finished, nodes: searcher.nodes(), work };
        }
        let weight = engine.weights.sum(searcher.clique());
        if floor.fetch_max(weight, Ordering::Relaxed) < weight {
            set = Some(searcher.clique().to_vec());
        }
    }
}
