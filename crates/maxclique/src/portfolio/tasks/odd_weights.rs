//! Branches on a vertex whose weight is odd, where nearly all weights are equal.
//!
//! A set either lacks that vertex, or lies among those that go with it. Once the odd ones are gone,
//! the parts have all the techniques that need equal weights.

use super::{Task, once};
use crate::Vertex;
use crate::portfolio::blackboard::Blackboard;
use crate::reduce::division::Division;

/// Each may double the work.
const MOST_ODD: usize = 2;

pub fn start<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (weights, vertices) = (component.weights(), component.given.vertices());
    let mut first_few: Vec<_> =
        vertices.clone().take(2 * MOST_ODD + 1).map(|v| weights.of(v)).collect();
    first_few.sort_unstable();
    let usual = *first_few.get(MOST_ODD)?;
    let odd: Vec<Vertex> =
        vertices.clone().filter(|&v| weights.of(v) != usual).take(MOST_ODD + 1).collect();
    let vertex = *odd.first().filter(|_| odd.len() <= MOST_ODD)?;
    once(move |blackboard, turn| {
        let without = vertices.clone().filter(|&other| other != vertex).collect();
        let with: Vec<Vertex> =
            vertices.clone().filter(|&other| !component.conflict(vertex, other)).collect();
        // A vertex without a conflict is split off instead.
        if with.len() < vertices.len() {
            blackboard.divide(Division::Best(vec![without, with]), turn);
        }
        Some(())
    })
}
