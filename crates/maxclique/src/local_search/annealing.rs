//! Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) for independent sets of large sparse
//! graphs. It proves nothing.
//!
//! An outsider joins, pushing out the members next to it, if that loses nothing. It accepts a loss
//! with a chance that falls as the run cools.

use crate::graph::{Conflicts, NeighbourList};
use crate::{Vertex, Weight};

/// At the start, the chance of accepting a middling loss is e to the minus the first of these. At the end, that
/// of accepting a small one is e to the minus the second.
const COLDNESS: (f64, f64) = (2.5, 8.0);

/// One loss in this many counts as small.
const SMALL_LOSSES: usize = 10;

/// The most vertices tried between two returns to the caller, and the most work of their moves.
const STRIDE: usize = 1 << 14;
const STRIDE_WORK: u64 = 2_000_000;

/// Marks a member in `Annealing::blockers`.
const MEMBER: Weight = Weight::MAX;

pub struct Annealing<'a> {
    graph: Conflicts<'a>,
    weights: &'a [Weight],
    /// A middling loss and a small one.
    losses: (f64, f64),
    /// For each outsider, the weight of the members that it is next to.
    blockers: Vec<Weight>,
    weight: Weight,
    pub best: Vec<Vertex>,
    best_weight: Weight,
    rooms: [NeighbourList; 2],
    next: usize,
    sweep: u64,
    sweeps: u64,
    random: fastrand::Rng,
    pub work: u64,
}

impl<'a> Annealing<'a> {
    /// A run that starts from no vertices, and tries each vertex `sweeps` times. Its temperatures suit the
    /// moves away from `sample`, an independent set.
    pub fn new(
        graph: Conflicts<'a>,
        weights: &'a [Weight],
        sample: &[Vertex],
        sweeps: u64,
        seed: u64,
    ) -> Self {
        Self {
            graph,
            weights,
            losses: typical_losses(graph, weights, sample),
            blockers: vec![0; graph.len()],
            weight: 0,
            best: Vec::new(),
            best_weight: 0,
            rooms: Default::default(),
            next: 0,
            sweep: 0,
            sweeps,
            random: fastrand::Rng::with_seed(seed),
            work: 0,
        }
    }

    /// Goes on for about `work`, and returns whether there is more.
    pub fn run(&mut self, work: u64) -> bool {
        let until = self.work + work;
        while self.advance() {
            if self.work >= until {
                return true;
            }
        }
        false
    }

    /// Runs a little, and returns whether there is more.
    fn advance(&mut self) -> bool {
        let (first, last) = (COLDNESS.0 / self.losses.0, COLDNESS.1 / self.losses.1);
        let coldness = first * (last / first).powf(self.sweep as f64 / self.sweeps as f64);
        let (mut last_loss, mut loss_threshold) = (0, 0);
        let (stride, until) =
            (self.next..self.graph.len().min(self.next + STRIDE), self.work + STRIDE_WORK);
        let mut end = stride.end;
        for vertex in stride {
            // Always swapping would carry each change along with the sweep, and mix badly.
            let threshold = match self.blockers[vertex].checked_sub(self.weights[vertex]) {
                None => u32::MAX,
                Some(0) => u32::MAX / 4 * 3,
                Some(loss)
                    if self.blockers[vertex] == MEMBER || loss as f64 > 1.5 * self.losses.0 =>
                {
                    continue;
                }
                Some(loss) => {
                    if std::mem::replace(&mut last_loss, loss) != loss {
                        let chance = (-coldness * loss as f64).exp();
                        loss_threshold = (chance * f64::from(u32::MAX)) as u32;
                    }
                    loss_threshold
                }
            };
            if self.random.u32(..) <= threshold {
                self.push_in(vertex as Vertex);
                if self.work > until {
                    end = vertex + 1;
                    break;
                }
            }
        }
        self.work += 8 * (end - self.next) as u64;
        self.next = end % self.graph.len();
        if self.next == 0 {
            self.sweep += 1;
            if self.weight > self.best_weight {
                self.best_weight = self.weight;
                self.best.clear();
                self.best
                    .extend((0..end as Vertex).filter(|&v| self.blockers[v as usize] == MEMBER));
            }
        }
        self.sweep < self.sweeps
    }

    fn push_in(&mut self, vertex: Vertex) {
        let [room, other_room] = &mut self.rooms;
        let neighbours = self.graph.neighbours(vertex, room);
        let work_per_neighbour = if let Conflicts::Groups(_) = self.graph { 20 } else { 3 };
        self.work += 30 + work_per_neighbour * neighbours.len() as u64;
        for &other in neighbours {
            if self.blockers[other as usize] == MEMBER {
                self.blockers[other as usize] = 0;
                let weight = self.weights[other as usize];
                self.weight -= weight;
                self.graph
                    .neighbours(other, other_room)
                    .iter()
                    .for_each(|&third| self.blockers[third as usize] -= weight);
            }
            self.blockers[other as usize] += self.weights[vertex as usize];
        }
        self.blockers[vertex as usize] = MEMBER;
        self.weight += self.weights[vertex as usize];
    }
}

/// A middling loss and a small one, of those of bringing one vertex into `set`.
fn typical_losses(graph: Conflicts<'_>, weights: &[Weight], set: &[Vertex]) -> (f64, f64) {
    let (mut blockers, room) = (vec![0; graph.len()], &mut NeighbourList::default());
    for &member in set {
        graph
            .neighbours(member, room)
            .iter()
            .for_each(|&other| blockers[other as usize] += weights[member as usize]);
    }
    let losses = blockers
        .iter()
        .zip(weights)
        .map(|(blocking, &weight): (&Weight, _)| blocking.saturating_sub(weight));
    let mut losses: Vec<Weight> = losses.filter(|&loss| loss > 0).collect();
    let (len, mean_weight) =
        (losses.len(), weights.iter().sum::<Weight>() as f64 / weights.len() as f64);
    if len == 0 {
        return (mean_weight, mean_weight);
    }
    let mut at_rank = |rank: usize| mean_weight.min(*losses.select_nth_unstable(rank).1 as f64);
    (at_rank(len / 2), at_rank(len / SMALL_LOSSES))
}
