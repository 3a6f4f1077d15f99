//! Lowers the bound of a tree by refuting ever lower targets.

use super::Task;
use crate::lock;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::tree::EngineKind;
use crate::schedule::threads::Next;
use crate::side_search::Refuter;

/// Before a deadline, it counts on this part of all the work.
const PART_OF_WORK: f64 = 0.6;

pub fn start<'a>(blackboard: &Blackboard<'a>, kind: EngineKind) -> Option<Task<'a>> {
    let mut refuter = Refuter::new(blackboard.tree(kind)?.search.search);
    Some(Box::new(move |blackboard, turn| {
        let Some(tree) = blackboard.tree(kind) else { return Next::Done };
        let available = PART_OF_WORK * turn.work_before_deadline;
        while turn.has_time_left() {
            let mut attempts = lock(&blackboard.falling_bounds[kind as usize]);
            if !attempts.is_under_way()
                && let Some(open) = tree.largest_forks_first(turn)
            {
                let root = tree.prepared.symmetric_root.as_ref();
                attempts.plan(&blackboard.component.incumbent, &open, root, available);
            }
            let Some(target) = attempts.assign(&mut refuter, available) else {
                return Next::Waiting;
            };
            drop(attempts);
            let work = refuter.advance(target);
            turn.spend(work);
            let refuted =
                lock(&blackboard.falling_bounds[kind as usize]).record(&mut refuter, work);
            if let Some(target) = refuted {
                turn.tighten(target);
                lock(&tree.progress).refuted = refuted;
            }
        }
        Next::Ready
    }))
}
