//! A guess at the work below a node, by the model of Le Bodic and Nemhauser (2017). It affects no
//! answer.
//!
//! A node's gap is its bound less what is needed. If its two branches always narrow that by `a` and
//! by `b`, its tree has about `e^(slope * gap)` nodes, where `e^(-slope * a) + e^(-slope * b) = 1`.

use super::tree::{Frame, SecondBranch};

/// It keeps the guess finite.
const MOST_EXPONENT: f64 = 200.0;

/// A branch that closes at once may have had more to give than the gap, so it counts as only this
/// part of a sample.
const CLOSED_BRANCH: f64 = 0.7;

/// There is no guess from fewer samples of either branch.
const FEWEST_SAMPLES: f64 = 2.0;

#[derive(Default)]
pub struct Growth {
    /// For each frame, its gap and whether each of its branches has opened a frame.
    opened: Vec<(f64, [bool; 2])>,
    /// For the first branches and for the second, the sum of what they have narrowed, and the
    /// samples.
    falls: [f64; 2],
    samples: [f64; 2],
    frames_seen: f64,
    work_at_first: Option<u64>,
}

impl Growth {
    /// The frames are those of a new subproblem.
    pub fn restart(&mut self) {
        self.opened.clear();
    }

    /// Is told after each step how many frames there are, and is shown the last two.
    pub fn observe(
        &mut self,
        depth: usize,
        [parent, last]: [Option<(f64, SecondBranch)>; 2],
        work: u64,
    ) {
        for (gap, has_opened) in self.opened.drain(depth.min(self.opened.len())..) {
            for side in (0..2).filter(|&side| !has_opened[side]) {
                self.falls[side] += gap;
                self.samples[side] += CLOSED_BRANCH;
            }
        }
        let Some((gap, _)) = last.filter(|_| self.opened.len() < depth) else { return };
        if let (Some((_, second)), Some((parent_gap, has_opened))) =
            (parent, self.opened.last_mut())
        {
            let side = usize::from(second == SecondBranch::Started);
            has_opened[side] = true;
            self.falls[side] += (*parent_gap - gap).max(0.0);
            self.samples[side] += 1.0;
        }
        self.opened.push((gap, [false; 2]));
        self.work_at_first.get_or_insert(work);
        self.frames_seen += 1.0;
    }

    /// That of the second branches which wait, and of the present node. `None` while it cannot
    /// tell.
    pub fn work_left<'a>(&self, frames: impl Iterator<Item = &'a Frame>, work: u64) -> Option<f64> {
        let falls = [0, 1].map(|side| self.falls[side] / self.samples[side]);
        if (0..2).any(|side| self.samples[side] < FEWEST_SAMPLES || falls[side] == 0.0) {
            return None;
        }
        let slope = slope_for(falls);
        let size = |gap: f64| (slope * gap).min(MOST_EXPONENT).exp();
        let waiting = frames.filter(|frame| frame.second == SecondBranch::Waiting);
        let present = self.opened.last().map_or(0.0, |&(gap, _)| size(gap - falls[1]));
        let frames_left = present + waiting.map(|frame| size(frame.gap - falls[1])).sum::<f64>();
        Some(frames_left * (work - self.work_at_first?) as f64 / self.frames_seen)
    }
}

/// By bisection, between the slopes of trees that have either fall on both sides.
fn slope_for(falls: [f64; 2]) -> f64 {
    let [mut low, mut high] =
        [falls[0].max(falls[1]), falls[0].min(falls[1])].map(|fall| 2_f64.ln() / fall);
    for _ in 0..12 {
        let middle = (low * high).sqrt();
        let is_too_low = falls.iter().map(|fall| (-middle * fall).exp()).sum::<f64>() > 1.0;
        *(if is_too_low { &mut low } else { &mut high }) = middle;
    }
    low
}
