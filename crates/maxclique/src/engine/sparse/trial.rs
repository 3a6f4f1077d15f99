//! A short run of the engine, on the caller's thread.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::prepared::SparseEngine;
use super::searcher::SparseSearcher;
use crate::engine::subproblem::Subproblem;
use crate::engine::traits::{Pause, Searcher};
use crate::{Vertex, Weight};

pub struct Trial {
    pub best: Vec<Vertex>,
    pub bound: Weight,
    pub nodes: u64,
}

/// No set is heavier than `bound`. It runs while `goes_on` accepts the work so far, and whether the search is
/// still at its root.
pub fn trial(
    engine: &SparseEngine<'_>,
    bound: Weight,
    mut goes_on: impl FnMut(u64, bool) -> bool,
) -> Trial {
    let (mut searcher, floor) = (SparseSearcher::new(engine), AtomicU64::new(0));
    engine.tighten_ceiling(bound);
    searcher.start(&Subproblem {
        candidates: (0..engine.graph.len() as Vertex).collect(),
        bound,
        ..Subproblem::NOTHING
    });
    while goes_on(searcher.work(), searcher.is_at_root()) {
        floor.store(engine.best_weight(), Relaxed);
        if searcher.advance(&floor, u64::MAX) == Pause::Exhausted {
            break;
        }
    }
    Trial {
        best: engine.best(),
        bound: searcher.summary(0).bound.max(engine.best_weight()),
        nodes: searcher.nodes(),
    }
}
