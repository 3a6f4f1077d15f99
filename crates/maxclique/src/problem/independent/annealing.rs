//! Simulated annealing for independent sets of large sparse graphs. It proves nothing.
//!
//! An outsider joins, pushing out the members next to it, if that loses nothing. It pushes out two
//! with a chance that falls as the run cools.

use crate::Vertex;
use crate::graph::CompressedRows;

/// The chance of a loss goes from e to the minus the first of these to e to the minus the second.
const COLDNESS: (f64, f64) = (3.0, 8.0);

/// Vertices tried between two returns to the caller.
const STRIDE: usize = 1 << 14;

/// Marks a member in `Annealing::blockers`.
const MEMBER: u32 = u32::MAX;

/// A maximal set, taken in order of degree.
pub fn greedy(graph: &CompressedRows) -> Vec<Vertex> {
    let mut set: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    set.sort_by_key(|&vertex| graph.row(vertex).len());
    let mut is_blocked = vec![false; graph.len()];
    set.retain(|&vertex| {
        let is_free = !is_blocked[vertex as usize];
        graph.row(vertex).iter().for_each(|&other| is_blocked[other as usize] |= is_free);
        is_free
    });
    set
}

pub struct Annealing<'a> {
    graph: &'a CompressedRows,
    /// For each outsider, how many members it is next to.
    blockers: Vec<u32>,
    size: usize,
    next: usize,
    sweep: u64,
    sweeps: u64,
    random: fastrand::Rng,
}

impl<'a> Annealing<'a> {
    /// A run that starts from `set`, and tries each vertex `sweeps` times.
    pub fn new(graph: &'a CompressedRows, set: &[Vertex], sweeps: u64) -> Self {
        let (blockers, random) = (vec![0; graph.len()], fastrand::Rng::with_seed(sweeps));
        let mut annealing = Self { graph, blockers, size: 0, next: 0, sweep: 0, sweeps, random };
        set.iter().for_each(|&vertex| annealing.push_in(vertex));
        annealing
    }

    /// Runs a little, replaces `best` if it has a larger set, and returns whether there is more.
    pub fn advance(&mut self, best: &mut Vec<Vertex>) -> bool {
        let coldness =
            COLDNESS.0 + (COLDNESS.1 - COLDNESS.0) * self.sweep as f64 / self.sweeps as f64;
        let loss_threshold = ((-coldness).exp() * f64::from(u32::MAX)) as u32;
        let end = self.graph.len().min(self.next + STRIDE);
        for vertex in self.next..end {
            // Always swapping would carry each change along with the sweep, and mix badly.
            let threshold = match self.blockers[vertex] {
                0 => u32::MAX,
                1 => u32::MAX / 4 * 3,
                2 => loss_threshold,
                _ => continue,
            };
            if self.random.u32(..) <= threshold {
                self.push_in(vertex as Vertex);
            }
        }
        self.next = end % self.graph.len();
        if self.next == 0 {
            self.sweep += 1;
            if self.size > best.len() {
                best.clear();
                best.extend((0..end as Vertex).filter(|&v| self.blockers[v as usize] == MEMBER));
            }
        }
        self.sweep < self.sweeps
    }

    fn push_in(&mut self, vertex: Vertex) {
        for &other in self.graph.row(vertex) {
            if self.blockers[other as usize] == MEMBER {
                self.blockers[other as usize] = 0;
                self.size -= 1;
                self.graph.row(other).iter().for_each(|&third| self.blockers[third as usize] -= 1);
            }
            self.blockers[other as usize] += 1;
        }
        self.blockers[vertex as usize] = MEMBER;
        self.size += 1;
    }
}
