//! Runs of simulated annealing, each longer than the last. What each ends with is recombined with
//! the best set.

use super::Task;
use crate::local_search::annealing::Annealing;
use crate::local_search::recombination::recombine;
use crate::portfolio::blackboard::Blackboard;
use crate::schedule::threads::Next;

pub const FIRST_SWEEPS: u64 = 16;

/// The work of starting a run and of recombining, for each arc.
pub const WORK_PER_ARC: u64 = 10;

/// A graph with more arcs has time for only a few runs, so those grow faster.
const MANY_ARCS: usize = 1 << 20;

pub fn start<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (graph, weights) = (component.lists_or_groups()?, component.listed_weights());
    let (mut sweeps, mut current) = (FIRST_SWEEPS, None);
    Some(Box::new(move |_, turn| {
        let annealing = current.get_or_insert_with(|| {
            let sample = component.some_set();
            turn.offer(&sample);
            Annealing::new(graph, weights, &sample, sweeps, seed << 32 | sweeps)
        });
        let (before, has_more) = (annealing.work, annealing.run(turn.length));
        turn.spend(annealing.work - before);
        if !has_more {
            let sets = [&component.some_set(), &annealing.best[..]];
            let better = recombine(graph, weights, sets, component.resources.stop);
            turn.offer(better.as_ref().unwrap_or(&annealing.best));
            turn.spend(WORK_PER_ARC * graph.entry_count() as u64);
            sweeps += if graph.entry_count() > MANY_ARCS { 2 * sweeps } else { sweeps / 2 };
            current = None;
        }
        Next::Ready
    }))
}
