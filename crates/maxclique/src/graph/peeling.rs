//! Core decomposition: taking away a vertex of least degree, again and again.

use super::adjacency::Adjacency;
use super::rows::CompressedRows;
use crate::Vertex;
use crate::stop::StopCondition;

pub struct Peeling {
    /// The vertices as they are taken away.
    pub order: Vec<Vertex>,
    /// For each vertex, the most that every degree is in some subgraph that has it. These never
    /// fall along `order`, and no vertex has more later neighbours than its own.
    pub cores: Vec<u32>,
}

/// For each `core` in turn, takes away the vertices that have no more neighbours left than that. A
/// vertex is passed over once for each core below its own, so the time is linear. `None` if `stop`
/// is met first.
pub fn peel(adjacency: &Adjacency, stop: &StopCondition) -> Option<Peeling> {
    // A degree stops falling when its vertex joins `order`, and is then its core.
    let mut degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v) as u32).collect();
    let mut left: Vec<Vertex> = adjacency.vertices().collect();
    // The spare place lets the inner loop write without jumping.
    let mut order = vec![0; adjacency.len() + 1];
    let (mut taken, mut joined, mut poll) = (0, 0, stop.poller());
    for core in 0.. {
        left.retain(|&vertex| {
            order[joined] = vertex;
            joined += usize::from(degrees[vertex as usize] == core);
            degrees[vertex as usize] > core
        });
        if left.is_empty() {
            break;
        }
        while taken < joined {
            let batch = taken..joined.min(taken + CompressedRows::BATCH);
            adjacency.fetch(&order[batch.clone()]);
            taken = batch.end;
            for place in batch {
                if poll.has_stopped_after(adjacency.degree(order[place])) {
                    return None;
                }
                adjacency.neighbours(order[place]).for_each(|other| {
                    let degree = degrees[other as usize];
                    degrees[other as usize] = degree - u32::from(degree > core);
                    order[joined] = other;
                    joined += usize::from(degree == core + 1);
                });
            }
        }
    }
    order.pop();
    Some(Peeling { order, cores: degrees })
}

#[cfg(test)]
mod tests {
    use maxclique_testkit::{graphs, seeded};
    use proptest::prelude::*;

    use super::*;
    use crate::testing::{build, never_stop};

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn each_vertex_goes_once_and_has_the_core_of_the_definition(graph in graphs(0..=90)) {
            let built = build(&graph);
            let adjacency = built.adjacency();
            let Peeling { order, cores } = peel(adjacency, &never_stop()).unwrap();
            let degree_in = |set: &[Vertex], vertex| set.iter().filter(|&&other| adjacency.has_edge(vertex, other)).count() as u32;

            let (mut left, mut core) = (adjacency.vertices().collect::<Vec<_>>(), 0);
            while let Some(place) = (0..left.len()).min_by_key(|&place| degree_in(&left, left[place])) {
                let vertex = left.swap_remove(place);
                core = core.max(degree_in(&left, vertex));
                prop_assert_eq!(cores[vertex as usize], core);
            }
            prop_assert_eq!(order.len(), adjacency.len());
            prop_assert!(adjacency.flags(&order).iter().all(|&is_listed| is_listed));
            prop_assert!(order.is_sorted_by_key(|&vertex| cores[vertex as usize]));
            for (place, &vertex) in order.iter().enumerate() {
                prop_assert!(degree_in(&order[place..], vertex) <= cores[vertex as usize]);
            }
        }
    }
}
