//! Optimal recombination (Balas and Niehaus, 1998): the best independent set within the union of two.
//!
//! The vertices that are in just one of them form a bipartite graph, which a minimum cut solves.

use crate::graph::Conflicts;
use crate::reduce::rules::critical_set;
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// `None` if `stop` is met first, or there is no memory for it.
pub fn recombine(
    graph: Conflicts<'_>,
    weights: &[Weight],
    sets: [&[Vertex]; 2],
    stop: &StopCondition,
) -> Option<Vec<Vertex>> {
    let mut counts = vec![0_u8; graph.len()];
    sets.into_iter().flatten().for_each(|&vertex| counts[vertex as usize] += 1);
    let counts = &counts;
    let in_exactly =
        |count| (0..graph.len() as Vertex).filter(move |&vertex| counts[vertex as usize] == count);
    let disputed: Vec<Vertex> = in_exactly(1).collect();
    let own_weights: Vec<Weight> =
        disputed.iter().map(|&vertex| weights[vertex as usize]).collect();
    let best =
        critical_set::find(&graph.subgraph(&disputed, stop)?, &own_weights, &mut stop.poller())?;
    Some(in_exactly(2).chain(best.into_iter().map(|index| disputed[index as usize])).collect())
}
