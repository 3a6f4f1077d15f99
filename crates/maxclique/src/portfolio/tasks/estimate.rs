//! Estimates the work of the matrix tree, which the other tasks' shares then follow.

use std::sync::Arc;

use super::Task;
use crate::lock;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::tree::EngineKind;
use crate::schedule::threads::{Next, thread_count};
use crate::side_search::{Estimate, Sampler};

/// There is a new snapshot each time that the tree's work has grown by one part in this many.
const SNAPSHOT_GROWTH: u64 = 6;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let (tree, resources) = (blackboard.tree(EngineKind::Matrix)?, blackboard.component.resources);
    let (mut estimate, mut sampler) = (Estimate::default(), Sampler::new(tree.search.search));
    let (mut open, mut work_at_snapshot) = (Arc::default(), 0);
    let own_part = match resources.remote_threads() {
        0 => 1.0,
        remote => 1.0 / (1.0 + remote as f64 / thread_count(resources.options) as f64),
    };
    Some(Box::new(move |blackboard, turn| {
        let Some(tree) = blackboard.tree(EngineKind::Matrix) else { return Next::Done };
        let work = lock(&tree.outlook).work;
        if work > work_at_snapshot + work_at_snapshot / SNAPSHOT_GROWTH {
            let Some(forks) = tree.largest_forks_first(turn) else { return Next::Waiting };
            (open, work_at_snapshot) = (Arc::new(forks), work);
            estimate.start_round(work, own_part, blackboard.component.incumbent.floor());
        }
        while turn.has_time_left() {
            if sampler.is_idle() {
                sampler.start(Arc::clone(&open), estimate.next_sample());
            }
            let (work, sample) = sampler.advance();
            turn.spend(work);
            sample.into_iter().for_each(|sample| estimate.add(sample));
        }
        let outlook = &mut *lock(&tree.outlook);
        (outlook.estimate, outlook.samples) = (estimate.whole_work(), estimate.finished);
        Next::Ready
    }))
}
