//! Odd-cycle inequalities, separated by shortest paths (Grötschel, Lovász and Schrijver, 1988).
//!
//! An independent set has at most `k` vertices of a cycle of `2k + 1`. That stays true if each vertex of the
//! cycle grows into a clique that is wholly adjacent to the cliques on either side. Give an edge the length
//! 1 less the values of its ends: a violated cycle is then an odd one that is shorter than 1.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cliques::CliqueFinder;
use crate::Vertex;
use crate::bound::linear_programme::constraints::{Cut, NEARLY_WHOLE};
use crate::graph::{CompressedRows, Marks};

/// Added to each length, so that of equally violated cycles the one with the fewest edges is found.
const EDGE_LENGTH: f64 = 1e-3;

#[derive(Clone, Default)]
pub struct OddCycleFinder {
    /// A node is twice a vertex, plus the parity of the path to it.
    is_reached: Marks,
    distances: Vec<f64>,
    parents: Vec<u32>,
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    is_used: Marks,
    pub steps: u64,
}

impl OddCycleFinder {
    /// An inequality that `values` violate by `least_violation`, found within `most_steps` of
    /// `start`.
    pub fn separate(
        &mut self,
        graph: &CompressedRows,
        values: &[f64],
        start: Vertex,
        least_violation: f64,
        most_steps: u64,
        cliques: &mut CliqueFinder,
    ) -> Option<Cut> {
        let walk = self.shortest_odd_walk(graph, values, start, self.steps + most_steps)?;
        let cycle = simple_odd_cycle(walk);
        let limit = cycle.len() as u32 / 2;
        let cut = Cut::new(self.grow(graph, values, &cycle, cliques), limit);
        let sum: f64 = cut.vertices.iter().map(|&vertex| values[vertex as usize]).sum();
        (sum > f64::from(limit) + least_violation).then_some(cut)
    }

    /// Dijkstra's search, until two paths of different parity meet.
    fn shortest_odd_walk(
        &mut self,
        graph: &CompressedRows,
        values: &[f64],
        start: Vertex,
        last_step: u64,
    ) -> Option<Vec<Vertex>> {
        self.is_reached.clear(2 * graph.len());
        self.distances.resize(2 * graph.len(), 0.0);
        self.parents.resize(2 * graph.len(), 0);
        self.queue.clear();
        self.reach(2 * start, 2 * start, 0.0);
        let (mut meeting, mut shortest) = (None, 1.0);
        while let Some(Reverse((bits, node))) = self.queue.pop() {
            let (distance, vertex) = (f64::from_bits(bits), node / 2);
            if 2.0 * distance >= shortest || self.steps > last_step {
                break;
            }
            if distance > self.distances[node as usize] {
                continue;
            }
            self.steps += 3 * graph.row(vertex).len() as u64 + 40;
            for &other in graph.row(vertex) {
                if values[other as usize] <= NEARLY_WHOLE {
                    continue;
                }
                let length =
                    (1.0 - values[vertex as usize] - values[other as usize]).max(0.0) + EDGE_LENGTH;
                let (next, distance) = (2 * other + (!node & 1), distance + length);
                let is_meeting = self.is_reached.contains(next ^ 1)
                    && distance + self.distances[next as usize ^ 1] < shortest;
                // A walk through a node past its middle is also found from its other end.
                if !is_meeting && 2.0 * distance >= shortest
                    || self.is_reached.contains(next) && self.distances[next as usize] <= distance
                {
                    continue;
                }
                self.reach(next, node, distance);
                if is_meeting {
                    (meeting, shortest) =
                        (Some(next), distance + self.distances[next as usize ^ 1]);
                }
            }
        }
        let path_from = |node: u32| {
            let back = |&node: &u32| (node != 2 * start).then(|| self.parents[node as usize]);
            std::iter::successors(Some(node), back).map(|node| node / 2)
        };
        let mut walk: Vec<Vertex> = path_from(meeting?).collect();
        walk.reverse();
        walk.extend(path_from(meeting? ^ 1).skip(1));
        Some(walk)
    }

    fn reach(&mut self, node: u32, parent: u32, distance: f64) {
        self.is_reached.insert(node);
        (self.distances[node as usize], self.parents[node as usize]) = (distance, parent);
        self.queue.push(Reverse((distance.to_bits(), node)));
    }

    /// The vertices of `cycle`, and those that can share a place on it.
    fn grow(
        &mut self,
        graph: &CompressedRows,
        values: &[f64],
        cycle: &[Vertex],
        cliques: &mut CliqueFinder,
    ) -> Vec<Vertex> {
        self.is_used.set(graph.len(), cycle);
        let mut places: Vec<Vec<Vertex>> = cycle.iter().map(|&vertex| vec![vertex]).collect();
        // Vertices with a value go first, so that no other takes their room.
        for least in [NEARLY_WHOLE, f64::NEG_INFINITY] {
            for place in 0..cycle.len() {
                let mut candidates = graph.row(cycle[place]).to_vec();
                candidates.retain(|&other| {
                    !self.is_used.contains(other) && values[other as usize] > least
                });
                for near in [place + 1, place + cycle.len() - 1, place] {
                    for &member in &places[near % cycle.len()] {
                        cliques.keep_neighbours(graph, member, &mut candidates);
                    }
                }
                candidates
                    .sort_unstable_by(|&a, &b| values[a as usize].total_cmp(&values[b as usize]));
                while let Some(member) = candidates.pop() {
                    places[place].push(member);
                    self.is_used.insert(member);
                    cliques.keep_neighbours(graph, member, &mut candidates);
                }
            }
        }
        places.concat()
    }
}

/// `walk` has an odd number of edges, and ends where it starts.
fn simple_odd_cycle(walk: Vec<Vertex>) -> Vec<Vertex> {
    let mut path: Vec<Vertex> = Vec::new();
    for vertex in walk {
        match path.iter().position(|&earlier| earlier == vertex) {
            Some(place) if (path.len() - place) % 2 == 1 => return path.split_off(place),
            Some(place) => path.truncate(place + 1),
            None => path.push(vertex),
        }
    }
    unreachable!("dropping even cycles leaves an odd one")
}
