//! Shares work between two local searches, by what each has lately gained for it.

use crate::Weight;

/// Neither gets less than this, so that it can show when it has become the better.
const LEAST_SHARE: f64 = 0.15;

/// The record halves each time that the work so far has grown by this factor.
const MEMORY: f64 = 1.3;

#[derive(Default)]
pub struct Shares {
    work: [f64; 2],
    gains: [f64; 2],
    total_work: f64,
    next_halving: f64,
}

impl Shares {
    pub fn is_first_due(&self) -> bool {
        let [first, second] = [0, 1].map(|index| self.gains[index] / (self.work[index] + 1.0));
        let share = if first + second > 0.0 { first / (first + second) } else { 0.5 };
        self.work[0] <= share.clamp(LEAST_SHARE, 1.0 - LEAST_SHARE) * (self.work[0] + self.work[1])
    }

    pub fn record(&mut self, is_first: bool, work: u64, gain: Weight) {
        let index = usize::from(!is_first);
        // The first gains only make up for a poor start.
        self.gains[index] += if self.work[1] > 0.0 { gain as f64 } else { 0.0 };
        self.work[index] += work as f64;
        self.total_work += work as f64;
        if self.total_work > self.next_halving {
            self.next_halving = self.total_work * MEMORY;
            self.work.iter_mut().chain(&mut self.gains).for_each(|amount| *amount /= 2.0);
        }
    }
}
