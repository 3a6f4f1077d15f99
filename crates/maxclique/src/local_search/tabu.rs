//! Tabu search (Glover, 1989) that walks along plateaus, as Jin and Hao's does (2015). It proves
//! nothing.
//!
//! Each step takes an outsider that gains, or else one that has a single blocker. A vertex that has
//! left may not return for a few steps. No move is ever taken back, so a step costs little, which
//! suits equal weights.

use super::ListSearch;
use super::exchanges::Exchanges;
use crate::Vertex;

/// A vertex stays out for the first of these many steps, and up to the second more.
const TENURE: [u64; 2] = [5, 10];

/// A swap is the best of so many.
const SAMPLES: usize = 4;

/// After so many steps for each member without a new peak, an outsider is forced in.
const PATIENCE_PER_MEMBER: u64 = 10;

#[derive(Default)]
pub struct TabuSearch {
    /// Outsiders that may have a gain, and ones that may have a single blocker.
    gains: Vec<Vertex>,
    swaps: Vec<Vertex>,
    is_in_swaps: Vec<bool>,
    tabu_until: Vec<u64>,
    steps: u64,
    patience: u64,
    /// The best weight since the last forced move, and the step that reached it.
    peak: (u64, u64),
}

impl ListSearch for TabuSearch {
    fn start(&mut self, set: &mut Exchanges<'_>, size: usize) {
        self.swaps = (0..set.len() as Vertex).filter(|&vertex| is_swap(set, vertex)).collect();
        self.is_in_swaps = (0..set.len() as Vertex).map(|vertex| is_swap(set, vertex)).collect();
        self.tabu_until.resize(set.len(), 0);
        (self.patience, self.peak) = (PATIENCE_PER_MEMBER * size as u64, (set.weight, self.steps));
    }

    fn step(&mut self, set: &mut Exchanges<'_>, _: f64) {
        self.steps += 1;
        let is_stale = self.steps > self.peak.1 + self.patience;
        let chosen =
            if is_stale { None } else { self.any_gain(set).or_else(|| self.any_swap(set)) };
        let Some(vertex) = chosen.or_else(|| set.choose_outsider()) else { return };
        set.push_in(vertex);
        if chosen.is_none() || set.weight > self.peak.0 {
            self.peak = (set.weight, self.steps);
        }
        for index in 1..set.changes.len() {
            let left = set.changes[index];
            self.tabu_until[left as usize] = self.steps + TENURE[0] + set.random.u64(..=TENURE[1]);
            self.note(set, left);
        }
        while let Some(promising) = set.take_promising() {
            self.note(set, promising);
        }
        set.keep();
    }
}

impl TabuSearch {
    fn note(&mut self, set: &Exchanges<'_>, vertex: Vertex) {
        self.gains.extend((set.standings[vertex as usize].gain > 0).then_some(vertex));
        if !std::mem::replace(&mut self.is_in_swaps[vertex as usize], true) {
            self.swaps.push(vertex);
        }
    }

    fn any_gain(&mut self, set: &mut Exchanges<'_>) -> Option<Vertex> {
        while !self.gains.is_empty() {
            let vertex = self.gains.swap_remove(set.random.usize(..self.gains.len()));
            let gain = set.standings[vertex as usize].gain;
            let is_allowed = self.tabu_until[vertex as usize] < self.steps
                || set.weight.saturating_add_signed(gain) > self.peak.0;
            if gain > 0 && !set.is_member[vertex as usize] && is_allowed {
                return Some(vertex);
            }
        }
        None
    }

    fn any_swap(&mut self, set: &mut Exchanges<'_>) -> Option<Vertex> {
        let (mut best, mut allowed, mut barred) = (None::<(i64, Vertex)>, 0, 0);
        while allowed < SAMPLES && barred < 4 * SAMPLES && !self.swaps.is_empty() {
            let place = set.random.usize(..self.swaps.len());
            let vertex = self.swaps[place];
            let gain = set.standings[vertex as usize].gain;
            set.work += 15;
            if !is_swap(set, vertex) {
                self.is_in_swaps[self.swaps.swap_remove(place) as usize] = false;
            } else if self.tabu_until[vertex as usize] >= self.steps {
                barred += 1;
            } else if gain >= 0 {
                return Some(vertex);
            } else {
                (best, allowed) = (best.max(Some((gain, vertex))), allowed + 1);
            }
        }
        best.map(|(_, vertex)| vertex)
    }
}

fn is_swap(set: &Exchanges<'_>, vertex: Vertex) -> bool {
    set.standings[vertex as usize].blockers <= 1 && !set.is_member[vertex as usize]
}
