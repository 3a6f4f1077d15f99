//! Bounds a graph by a partition into classes of conflicts, and keeps the best one for other tasks.

use super::Task;
use crate::Weight;
use crate::bitset::{vectorised, with_backend};
use crate::bound::clique_cover::clique_cover_bound;
use crate::bound::clique_partition;
use crate::bound::partition::Partition;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::turn::Turn;
use crate::schedule::threads::Next;

/// Colouring a matrix finds large classes better than a search of lists, from this many conflicts
/// for each vertex on. It cannot pause, so it takes no more than this many vertices, and this much
/// work.
const LEAST_CONFLICTS: usize = 16;
const MOST_VERTICES: usize = 4096;
const COLOURING_WORK: usize = 2_000_000;

const WORK_PER_ARC: u64 = 60;

/// The formula of a larger graph is made only if a search asks for it.
pub const MOST_FORMULA_ARCS: usize = 1 << 22;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (stop, weights) = (component.resources.stop, component.weights());
    let bound_of = move |partition: &Partition| partition.class_weights(weights).sum::<Weight>();
    let (graph, listed_weights) = component.lists()?;
    let mut first_bound = Some(clique_cover_bound(graph, listed_weights, stop)?);
    let find = move |turn: &mut Turn<'_>| {
        if component.partition.get().is_none() {
            let as_numbered = Partition::of_runs(graph.len(), |u, v| component.conflict(u, v));
            let by_lists = clique_partition::find(graph, &mut stop.poller())?;
            let candidates = [as_numbered, by_lists].into_iter().chain(by_colouring(component));
            let best = candidates
                .inspect(|each| turn.tighten(bound_of(each)))
                .min_by_key(Partition::len)?;
            _ = component.partition.set(best);
        }
        // Small classes may be the variables and the clauses of a formula.
        if graph.entry_count() < MOST_FORMULA_ARCS.min(LEAST_CONFLICTS * graph.len()) {
            component.formula();
        }
        Some(())
    };
    Some(Box::new(move |_, turn| {
        if let Some(bound) = first_bound.take() {
            turn.tighten(bound);
            // The rest cannot pause, so a large graph's is charged for first, and waits for its
            // share.
            if graph.entry_count() >= MOST_FORMULA_ARCS {
                turn.spend(WORK_PER_ARC * graph.entry_count() as u64);
                return Next::Ready;
            }
        }
        find(turn);
        Next::Done
    }))
}

fn by_colouring(component: &Component<'_>) -> Option<Partition> {
    let len = component.len();
    if len > MOST_VERTICES || component.conflict_arcs < LEAST_CONFLICTS * len {
        return None;
    }
    let matrix = component.matrix().filter(|matrix| matrix.vertices.len() == len)?;
    let enough = component.incumbent.size();
    Some(with_backend!(component.resources.backend, |backend| {
        vectorised!(backend, Partition::find(matrix, COLOURING_WORK, enough))
    }))
}
