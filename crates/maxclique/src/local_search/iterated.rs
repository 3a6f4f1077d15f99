//! Iterated local search (Andrade, Resende and Werneck, 2012; with weights, Nogueira, Pinheiro and
//! Subramanian, 2018), which accepts a worse set as simulated annealing does. It proves nothing.
//!
//! Each step forces an outsider in, and then climbs by two moves: an outsider replaces blockers
//! that weigh less, or several replace the one blocker that they share. The loss is judged only
//! after the climb, when the room that the blockers have left is filled again. The temperature
//! follows the share of losses that is to be accepted, so it needs no knowledge of the weights.

use std::cmp::Reverse;

use super::ListSearch;
use super::exchanges::{Exchanges, Standing};
use crate::graph::{Marks, NeighbourList};
use crate::{Vertex, Weight};

/// A run starts with odds of accepting a loss that lie between these. Some graphs need a hot run to
/// leave a trap, and others a cool one to get anywhere.
const HEATS: [f64; 2] = [0.2, 1.5];

/// They fall to this part of that.
const FINAL_HEAT: f64 = 0.02;

/// The temperature falls by this part at each accepted loss.
const COOLING: f64 = 0.01;

/// A tie counts as this part of an accepted loss, since a search that has plateaus needs less heat.
const TIE_AS_LOSS: f64 = 0.1;

/// It starts at this part of a member's mean weight, and stays above this many units of weight.
const FIRST_TEMPERATURE: f64 = 0.05;
const LEAST_TEMPERATURE: f64 = 0.05;

/// A swap is tried from each of this many heaviest vertices.
const SWAP_TRIES: usize = 8;

/// One that needs more vertices than this is given up, since each is checked against all the
/// others.
const MOST_SWAPPED_IN: usize = 16;

/// A climb chooses among at most this many vertices, and takes any others as they come.
const MOST_CHOICES: usize = 256;

#[derive(Default)]
pub struct IteratedSearch {
    heat: f64,
    temperature: f64,
    /// The vertices that the present step may not swap back, and the members that it has tried.
    is_tabu: Marks,
    is_tried: Marks,
    room: NeighbourList,
    rivals: Vec<Vertex>,
    swapped_in: Vec<Vertex>,
}

impl ListSearch for IteratedSearch {
    fn start(&mut self, set: &mut Exchanges<'_>, size: usize) {
        self.heat = HEATS[0] * (HEATS[1] / HEATS[0]).powf(set.random.f64());
        self.temperature = FIRST_TEMPERATURE * (set.weight + 1) as f64 / (size + 1) as f64;
    }

    fn step(&mut self, set: &mut Exchanges<'_>, part_left: f64) {
        let Some(outsider) = set.choose_outsider() else { return };
        let before = set.weight;
        set.push_in(outsider);
        self.is_tabu.set(set.len(), &set.changes);
        self.climb(set);
        // The temperature settles where the rises and the falls cancel, which is at these odds.
        let odds = self.heat * (FINAL_HEAT + part_left.powi(3));
        let change = match before.checked_sub(set.weight) {
            None => 0.0,
            Some(0) => -TIE_AS_LOSS,
            Some(loss) if set.random.f64() < (-(loss as f64) / self.temperature).exp() => -1.0,
            Some(_) => {
                set.undo();
                odds
            }
        };
        self.temperature = (self.temperature * (1.0 + COOLING * change)).max(LEAST_TEMPERATURE);
        set.keep();
    }
}

impl IteratedSearch {
    fn climb(&mut self, set: &mut Exchanges<'_>) {
        loop {
            while let Some(vertex) = self.any_with_gain(set) {
                set.push_in(vertex);
            }
            self.is_tried.clear(set.len());
            loop {
                let Some(vertex) = set.take_promising() else { return };
                if self.may_enter_with_gain(set, vertex) {
                    set.push_in(vertex);
                } else if let Standing { blockers: 1, blocker_sum: member, .. } =
                    set.standings[vertex as usize]
                    && !self.is_tabu.contains(member)
                    && self.is_tried.insert(member)
                    && self.swap_out(set, member)
                {
                    break;
                }
            }
        }
    }

    #[inline]
    fn may_enter_with_gain(&self, set: &Exchanges<'_>, vertex: Vertex) -> bool {
        set.standings[vertex as usize].gain > 0
            && !set.is_member[vertex as usize]
            && !self.is_tabu.contains(vertex)
    }

    /// A random one does better than the best, which would lead to the same few sets.
    fn any_with_gain(&self, set: &mut Exchanges<'_>) -> Option<Vertex> {
        let (mut chosen, mut count) = (None, 0);
        let latest = &set.promising[set.promising.len().saturating_sub(MOST_CHOICES)..];
        for &vertex in latest {
            if self.may_enter_with_gain(set, vertex) {
                count += 1;
                chosen = if set.random.u32(..count) == 0 { Some(vertex) } else { chosen };
            }
        }
        set.work += 10 + 4 * latest.len() as u64;
        chosen
    }

    /// Replaces `member` by vertices that only it blocks, if a greedy choice of those weighs more.
    fn swap_out(&mut self, set: &mut Exchanges<'_>, member: Vertex) -> bool {
        let (graph, weights) = (set.graph, set.weights);
        let (row, weight) =
            (graph.neighbours(member, &mut self.room), |vertex: Vertex| weights[vertex as usize]);
        let is_rival = |&&other: &&Vertex| {
            set.standings[other as usize].blockers == 1 && !self.is_tabu.contains(other)
        };
        self.rivals.clear();
        self.rivals.extend(row.iter().filter(is_rival));
        set.work += 30 + graph.work_of_listing(row);
        let mut available: Weight = self.rivals.iter().map(|&rival| weight(rival)).sum();
        self.rivals.sort_unstable_by_key(|&rival| Reverse(weight(rival)));
        for first in 0..self.rivals.len().min(SWAP_TRIES) {
            if available <= weight(member) {
                break;
            }
            available -= weight(self.rivals[first]);
            self.swapped_in.clear();
            for &rival in &self.rivals[first..] {
                if self.swapped_in.iter().all(|&other| !graph.has_edge(other, rival)) {
                    self.swapped_in.push(rival);
                }
                set.work += 10 + 10 * self.swapped_in.len() as u64;
                // The climb takes in any others by their gain.
                if self.swapped_in.iter().map(|&other| weight(other)).sum::<Weight>()
                    > weight(member)
                {
                    self.swapped_in.iter().for_each(|&other| set.push_in(other));
                    return true;
                }
                if self.swapped_in.len() == MOST_SWAPPED_IN {
                    break;
                }
            }
        }
        false
    }
}
