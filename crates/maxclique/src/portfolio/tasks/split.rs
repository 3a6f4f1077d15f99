//! Splits a graph both ways. Over the components of the conflicts, optima add up. Over those of the
//! compatibilities, the best one wins.

use super::{Task, once};
use crate::graph::components::vertex_sets;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::reduce::division::Division;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let Component { given, is_clique, resources, .. } = blackboard.component;
    once(move |blackboard, turn| {
        let by_conflicts = vertex_sets(given, *is_clique, resources.stop)?;
        if by_conflicts.len() > 1 {
            blackboard.divide(Division::Sum(by_conflicts), turn);
            return Some(());
        }
        // That pass could take as long as listing the edges.
        if blackboard.component.is_only_groups() {
            return None;
        }
        let by_compatibilities = vertex_sets(given, !is_clique, resources.stop)?;
        if by_compatibilities.len() > 1 {
            blackboard.divide(Division::Best(by_compatibilities), turn);
        }
        Some(())
    })
}
