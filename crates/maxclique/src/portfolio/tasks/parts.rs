//! Passes turns on to the parts of a divided graph, and brings their sets and bounds back.

use super::Task;
use crate::portfolio::blackboard::Blackboard;
use crate::schedule::threads::Next;

/// Lifting the parts' sets takes linear time, so it waits for this much work for each vertex.
const WORK_BETWEEN_LIFTS: u64 = 300;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let (component, mut work_since_lift) = (blackboard.component, 0);
    Some(Box::new(move |blackboard, turn| {
        let Some(parts) = blackboard.parts() else { return Next::Done };
        let next = parts.take_turn(turn);
        work_since_lift += turn.whole_work();
        let (value, bound) = parts.totals();
        turn.tighten(bound / component.unit);
        let (incumbent, value) = (&component.incumbent, value / component.unit);
        let is_due = work_since_lift > WORK_BETWEEN_LIFTS * component.len() as u64;
        if value > incumbent.best()
            && (is_due || value >= incumbent.ceiling() || incumbent.is_enough(value))
        {
            parts.report(turn);
            work_since_lift = 0;
        }
        next
    }))
}
