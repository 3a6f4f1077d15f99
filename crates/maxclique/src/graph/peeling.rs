//! Core decomposition: taking away a vertex of least degree, again and again.

use super::Adjacency;
use crate::Vertex;
use crate::watch::Watch;

pub struct Peeling {
    /// The vertices as they are taken away.
    pub order: Vec<Vertex>,
    /// For each vertex, the most that every degree is in some subgraph that has it. These never
    /// fall along `order`, and no vertex has more later neighbours than its own.
    pub cores: Vec<u32>,
}

/// Batagelj and Zaversnik's linear method. `None` if `watch` stops first.
pub fn peel(adjacency: &Adjacency, watch: &Watch) -> Option<Peeling> {
    let mut degrees: Vec<u32> = adjacency.vertices().map(|v| adjacency.degree(v) as u32).collect();
    // `order` stays sorted by degree, and those of degree `d` start at `starts[d]`.
    let mut starts = vec![0_u32; adjacency.degree_bound() as usize + 1];
    degrees.iter().for_each(|&degree| starts[degree as usize] += 1);
    let mut total = 0;
    for start in &mut starts {
        total += *start;
        *start = total;
    }
    let (mut order, mut places) = (vec![0; adjacency.len()], vec![0; adjacency.len()]);
    for vertex in adjacency.vertices() {
        let start = &mut starts[degrees[vertex as usize] as usize];
        *start -= 1;
        (order[*start as usize], places[vertex as usize]) = (vertex, *start);
    }

    let mut poll = watch.poller();
    for place in 0..order.len() {
        let (vertex, core) = (order[place], degrees[order[place] as usize]);
        if poll.has_stopped_after(adjacency.degree(vertex)) {
            return None;
        }
        adjacency.neighbours(vertex).for_each(|other| {
            let degree = &mut degrees[other as usize];
            if *degree > core {
                let (start, from) = (&mut starts[*degree as usize], places[other as usize]);
                let first = std::mem::replace(&mut order[*start as usize], other);
                order[from as usize] = first;
                places[first as usize] = from;
                places[other as usize] = *start;
                *start += 1;
                *degree -= 1;
            }
        });
    }
    Some(Peeling { order, cores: degrees })
}
