//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for independent sets of large sparse
//! graphs. It proves nothing.
//!
//! An outsider joins, pushing out the members next to it, if that loses nothing. It accepts a loss
//! with a chance that falls as the run cools.

use crate::graph::{CompressedRows, Weights};
use crate::{Vertex, Weight};

/// The chance of losing a mean weight goes from e to the minus the first of these to e to the minus the second.
const COLDNESS: (f64, f64) = (3.0, 8.0);

/// Vertices tried between two returns to the caller.
const STRIDE: usize = 1 << 14;

/// Marks a member in `Annealing::blockers`.
const MEMBER: Weight = Weight::MAX;

pub struct Annealing<'a> {
    graph: &'a CompressedRows,
    weights: &'a [Weight],
    mean_weight: f64,
    /// For each outsider, the weight of the members that it is next to.
    blockers: Vec<Weight>,
    weight: Weight,
    pub best_weight: Weight,
    next: usize,
    sweep: u64,
    sweeps: u64,
    random: fastrand::Rng,
}

impl<'a> Annealing<'a> {
    /// A run that starts from `set`, and tries each vertex `sweeps` times.
    pub fn new(
        graph: &'a CompressedRows,
        weights: &'a [Weight],
        set: &[Vertex],
        sweeps: u64,
    ) -> Self {
        let (blockers, random) = (vec![0; graph.len()], fastrand::Rng::with_seed(sweeps));
        let mean_weight = weights.iter().sum::<Weight>() as f64 / weights.len() as f64;
        let best_weight = Weights::Given(weights).sum(set);
        let mut annealing = Self {
            graph,
            weights,
            mean_weight,
            best_weight,
            blockers,
            weight: 0,
            next: 0,
            sweep: 0,
            sweeps,
            random,
        };
        set.iter().for_each(|&vertex| annealing.push_in(vertex));
        annealing
    }

    /// Runs a little, replaces `best` if it has a heavier set, and returns whether there is more.
    pub fn advance(&mut self, best: &mut Vec<Vertex>) -> bool {
        let coldness =
            COLDNESS.0 + (COLDNESS.1 - COLDNESS.0) * self.sweep as f64 / self.sweeps as f64;
        let (mut last_loss, mut loss_threshold) = (0, 0);
        let end = self.graph.len().min(self.next + STRIDE);
        for vertex in self.next..end {
            // Always swapping would carry each change along with the sweep, and mix badly.
            let threshold = match self.blockers[vertex].checked_sub(self.weights[vertex]) {
                None => u32::MAX,
                Some(0) => u32::MAX / 4 * 3,
                Some(loss)
                    if self.blockers[vertex] == MEMBER || loss as f64 > 1.5 * self.mean_weight =>
                {
                    continue;
                }
                Some(loss) => {
                    if std::mem::replace(&mut last_loss, loss) != loss {
                        let chance = (-coldness * loss as f64 / self.mean_weight).exp();
                        loss_threshold = (chance * f64::from(u32::MAX)) as u32;
                    }
                    loss_threshold
                }
            };
            if self.random.u32(..) <= threshold {
                self.push_in(vertex as Vertex);
            }
        }
        self.next = end % self.graph.len();
        if self.next == 0 {
            self.sweep += 1;
            if self.weight > self.best_weight {
                self.best_weight = self.weight;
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
                let weight = self.weights[other as usize];
                self.weight -= weight;
                self.graph
                    .row(other)
                    .iter()
                    .for_each(|&third| self.blockers[third as usize] -= weight);
            }
            self.blockers[other as usize] += self.weights[vertex as usize];
        }
        self.blockers[vertex as usize] = MEMBER;
        self.weight += self.weights[vertex as usize];
    }
}
