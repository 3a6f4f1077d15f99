//! Peels a graph to the vertices that may be in a better set, so that a dense core inside a large
//! sparse graph gets all that it would get alone.

use super::{Task, once};
use crate::bound::degeneracy::Core;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::tree::EngineKind;
use crate::portfolio::turn::Turn;
use crate::reduce::division::Division;
use crate::schedule::threads::Next;
use crate::{Vertex, Weight};

const WORK_PER_ARC: u64 = 15;

/// Drops the vertices that go with too few others. It is quick, and tries once.
pub fn start_by_degree<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let (component, vertices) = (blackboard.component, blackboard.component.given.vertices());
    if component.is_only_groups()
        || vertices.clone().all(|vertex| 2 * component.conflict_count(vertex) < component.len())
    {
        return None;
    }
    let heaviest = vertices.clone().map(|vertex| component.weights().of(vertex)).max()?;
    let most_weight = move |vertex| {
        heaviest.saturating_mul((component.len() - component.conflict_count(vertex)) as Weight)
    };
    once(move |blackboard, turn| {
        turn.offer(&component.some_set());
        let floor = component.incumbent.floor();
        let kept = vertices.clone().filter(|&vertex| most_weight(vertex) > floor).collect();
        keep_only(kept, true, blackboard, turn);
        Some(())
    })
}

/// Drops those that the bounds of a core rule out. It tries again whenever the floor has risen.
pub fn start_by_core<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let (component, mut last_floor) = (blackboard.component, None);
    let work = WORK_PER_ARC * component.compatibilities()?.degree_sum() as u64;
    Some(Box::new(move |blackboard, turn| {
        let floor = component.incumbent.floor();
        let earlier_floor = last_floor.replace(floor);
        if earlier_floor == Some(floor) {
            return Next::Waiting;
        }
        turn.spend(work);
        turn.offer(&component.some_set());
        let Some(kept) = survivors(component) else { return Next::Done };
        keep_only(kept, earlier_floor.is_none(), blackboard, turn);
        Next::Ready
    }))
}

/// A better set has its last vertex in the core's order at a place whose bound beats the floor, and
/// the others among that vertex's earlier neighbours.
fn survivors(component: &Component<'_>) -> Option<Vec<Vertex>> {
    let (graph, weights) = (component.compatibilities()?, component.weights());
    let (floor, stop) = (component.incumbent.floor(), component.resources.stop);
    let core = component.made(Core::new(graph, weights, floor, stop))?;
    let mut is_kept = vec![false; graph.len()];
    for (position, bound) in (0..).zip(core.bounds(weights, stop)?) {
        if bound > floor {
            is_kept[core.vertices[position as usize] as usize] = true;
            core.earlier_neighbours(position)
                .iter()
                .for_each(|&other| is_kept[other as usize] = true);
        }
    }
    Some(graph.vertices().filter(|&vertex| is_kept[vertex as usize]).collect())
}

/// The search starts afresh in what is kept, so that has to have far fewer conflicts. Where that
/// would throw progress away, it also has to have at most half of the vertices.
fn keep_only(
    kept: Vec<Vertex>,
    is_first_try: bool,
    blackboard: &Blackboard<'_>,
    turn: &mut Turn<'_>,
) {
    let component = blackboard.component;
    let conflicts: usize = kept.iter().map(|&vertex| component.conflict_count(vertex)).sum();
    let is_resumed = [EngineKind::Matrix, EngineKind::Sparse]
        .into_iter()
        .any(|kind| blackboard.engines.saved_work(kind).is_some());
    let is_worth_restart = is_first_try && !is_resumed || 2 * kept.len() <= component.len();
    if kept.is_empty() {
        turn.tighten(0);
    } else if is_worth_restart && 4 * conflicts < 3 * component.conflict_arcs {
        blackboard.divide(Division::Best(vec![kept]), turn);
    }
}
