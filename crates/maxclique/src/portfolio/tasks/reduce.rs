//! Reduces the graph of conflicts to a kernel, whose components then get most of the work.

use super::Task;
use super::partition::MOST_FORMULA_ARCS;
use crate::local_search::greedy;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::turn::Turn;
use crate::reduce::Rules;
use crate::reduce::division::Division;
use crate::reduce::kernel::Reduction;
use crate::reduce::reducer::Reducer;
use crate::schedule::threads::Next;
use crate::{Vertex, Weight};

/// A kernel in one piece is worth a portfolio of its own if it lacks one vertex in this many.
const LEAST_REMOVED: usize = 50;

/// In a larger graph the matrix engine has no hope, so there is no structure to keep for it.
const MOST_FOR_MATRIX: usize = 4096;

/// If the cheap rules leave more than one vertex in this many, the others will be slow.
const FEW_LEFT: usize = 10;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (mut reducer, mut has_paused) = (new_reducer(component)?, false);
    let rules = Rules { keeps_weights_equal: component.weights().given().is_none(), ..Rules::ALL };
    Some(Box::new(move |blackboard, turn| {
        if !std::mem::replace(&mut has_paused, true)
            && component.conflict_arcs < MOST_FORMULA_ARCS
            && reducer.reduce_cheaply(rules)
            && FEW_LEFT * reducer.graph.size().vertices > component.len()
        {
            // Tasks that look for a formula or for blocks get their chance before the rules blur
            // those.
            turn.share_factor = 0.2;
            return Next::Ready;
        }
        match kernel(component, &mut reducer, rules) {
            Some(kernel) => {
                let removed = component.len().saturating_sub(kernel.kernel_len());
                if kernel.components.len() != 1 || LEAST_REMOVED * removed >= component.len() {
                    blackboard.divide(Division::Kernel(kernel), turn);
                }
            }
            None if component.incumbent.is_settled() => {}
            None => offer_partial_result(component, &reducer, turn),
        }
        turn.spend(reducer.work());
        Next::Done
    }))
}

fn new_reducer<'a>(component: &Component<'a>) -> Option<Reducer<'a>> {
    Reducer::new(component.conflicts()?, component.given_weights(), component.resources.stop)
}

/// Structions that remove few vertices and add edges only hide the symmetry and the small cliques
/// that the matrix engine lives on, so such a kernel is made again without them.
fn kernel(component: &Component<'_>, reducer: &mut Reducer<'_>, rules: Rules) -> Option<Reduction> {
    let before = reducer.graph.size();
    let kernel = component.made(reducer.reduction(rules))?;
    let after = reducer.graph.size();
    let is_worse = rules.keeps_weights_equal
        && before.vertices <= MOST_FOR_MATRIX
        && after.arcs > before.arcs
        && 4 * after.vertices > 3 * before.vertices;
    let again =
        || component.made(new_reducer(component)?.reduction(Rules { struction: false, ..rules }));
    Some(if is_worse { again().unwrap_or(kernel) } else { kernel })
}

/// A run that is stopped while it reduces still has a greedy set of what is left, and a bound.
fn offer_partial_result(component: &Component<'_>, reducer: &Reducer<'_>, turn: &mut Turn<'_>) {
    let graph = &reducer.graph;
    let candidates = graph.remaining().into_iter().map(|vertex| (vertex, graph.degree(vertex)));
    let set = greedy::among(graph.limit(), candidates, graph.weights(), |v| {
        graph.list(v).iter().copied()
    });
    let gap: Weight = graph.size().weight - graph.weights().sum(&set);
    let lifted = graph.lifting.lift(component.len(), set);
    let members: Vec<Vertex> = lifted.into_iter().map(|vertex| reducer.original(vertex)).collect();
    turn.offer(&members);
    turn.tighten((component.given_weights().sum(&members) + gap) / component.unit);
}
