//! The packing of a few groups that has the least loss, by branch and bound on sets of one word.

use crate::Vertex;

/// A bit for each group of the region.
type GroupSet = u128;

pub const MOST_GROUPS: usize = GroupSet::BITS as usize;

#[derive(Clone, Copy)]
pub struct Candidate {
    pub groups: GroupSet,
    pub loss: f64,
    /// Its loss for each of its groups.
    pub share: f64,
    pub vertex: Vertex,
}

#[derive(Default)]
pub struct Region {
    /// Each node of the search adds those that it keeps, after its parent's.
    pub candidates: Vec<Candidate>,
    prices: Vec<f64>,
    chosen: Vec<Vertex>,
    best: Option<Vec<Vertex>>,
    /// The loss to get below.
    budget: f64,
    pub steps: u64,
    most_steps: u64,
}

impl Region {
    /// The best packing with a loss below `budget` that it finds in `most_steps`.
    pub fn pack(
        &mut self,
        prices: impl Iterator<Item = f64>,
        budget: f64,
        most_steps: u64,
    ) -> Option<Vec<Vertex>> {
        self.prices.clear();
        self.prices.extend(prices);
        (self.budget, self.steps, self.most_steps) = (budget, 0, most_steps);
        self.candidates.sort_unstable_by_key(|candidate| candidate.share.to_bits());
        let all = (0..self.prices.len()).fold(0, |set, place| set | 1 << place);
        self.expand(0, all, 0.0);
        self.best.take()
    }

    /// Packs the `open` groups with the candidates from `first` on, which are by rising share.
    fn expand(&mut self, first: usize, open: GroupSet, loss: f64) {
        let end = self.candidates.len();
        self.steps += (20 + end - first) as u64;
        // Each open group loses at least its price, or the share of its first candidate.
        let (mut bound, mut met, mut met_twice) = (loss, 0, 0);
        let (mut dearest, mut greatest_loss) = (0, -1.0);
        for index in first..end {
            let candidate = self.candidates[index];
            if candidate.groups & !open != 0 || loss + candidate.loss >= self.budget {
                continue;
            }
            self.candidates.push(candidate);
            for place in places(candidate.groups & !met) {
                let least = candidate.share.min(self.prices[place]);
                bound += least;
                if least > greatest_loss {
                    (dearest, greatest_loss) = (place, least);
                }
            }
            met_twice |= met & candidate.groups;
            met |= candidate.groups;
        }
        let unmet_loss: f64 = places(open & !met).map(|place| self.prices[place]).sum();
        if bound + unmet_loss < self.budget {
            if met == 0 {
                (self.best, self.budget) = (Some(self.chosen.clone()), loss + unmet_loss);
            } else {
                let nearly_forced =
                    places(met & !met_twice).max_by_key(|&at| self.prices[at].to_bits());
                self.branch(nearly_forced.unwrap_or(dearest), end, met, loss + unmet_loss);
            }
        }
        self.candidates.truncate(end);
    }

    /// Gives the group at `place` to each of its candidates in turn, and then to none.
    fn branch(&mut self, place: usize, first: usize, open: GroupSet, loss: f64) {
        for index in first..self.candidates.len() {
            let candidate = self.candidates[index];
            if candidate.groups >> place & 1 == 1
                && loss + candidate.loss < self.budget
                && self.steps < self.most_steps
            {
                self.chosen.push(candidate.vertex);
                self.expand(first, open & !candidate.groups, loss + candidate.loss);
                self.chosen.pop();
            }
        }
        if loss + self.prices[place] < self.budget && self.steps < self.most_steps {
            self.expand(first, open & !(1 << place), loss + self.prices[place]);
        }
    }
}

fn places(mut set: GroupSet) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}
