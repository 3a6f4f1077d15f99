//! A good set before any slow step has started.

use crate::local_search::common_neighbours;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::tasks::{Task, once};

/// It takes one unit of work for each arc, within these limits.
const WORK_LIMITS: [usize; 2] = [20_000, 5_000_000];

/// It is for cliques. Local search on lists of conflicts needs nothing made first.
pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let work = component
        .is_clique
        .then(|| component.given.degree_sum())?
        .clamp(WORK_LIMITS[0], WORK_LIMITS[1]);
    once(move |_, turn| {
        let (clique, work) = common_neighbours::clique(&component.given, component.weights(), work);
        turn.offer(&clique);
        turn.spend(work as u64);
        Some(())
    })
}
