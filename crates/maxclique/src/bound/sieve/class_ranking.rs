//! Finds the small colour classes of a graph that are most worth taking, and says what each is worth.
//!
//! A node should cover the vertices with the fewest conflicts, since a branch on one of those has the largest
//! subtree. So a vertex's value falls with its conflicts, and a class is worth the sum over its members.

use crate::Weight;
use crate::bitset::words;

/// The most members of a class.
pub const MAX_SIZE: usize = 4;

/// How many classes of 2, 3 and 4 members are kept for each vertex. More prune better, and slow each node.
pub type Quotas = [usize; MAX_SIZE - 1];

/// How quickly a vertex's value falls with its conflicts, which are counted in lower quartiles.
const DECAY: f32 = 1.35;

/// The quotas go to the classes with the fewest conflicts, which are measured in this many levels.
const LEVELS: usize = 64;
const LEVELS_PER_QUARTILE: f32 = 16.0;

/// A single level may hold far more classes than the quota, so listing stops at this many times as many.
const MOST_OVER_QUOTA: usize = 8;

/// A conflict with a light vertex counts as one with this part of the mean weight. Otherwise many light vertices
/// would seem to have no conflicts, and their classes would fill the quota.
const LEAST_RELATIVE_WEIGHT: f32 = 0.1;

#[derive(Debug, Clone, Copy)]
pub struct Class {
    /// Its rows, and then any others.
    pub members: [u16; MAX_SIZE],
    /// At most the number of its members.
    pub value: f32,
}

/// Classes of one size that later rows can join.
#[derive(Debug, Default)]
struct Extensible {
    /// Each with the sum of its members' levels.
    classes: Vec<(Class, u32)>,
    /// For each, the set of those rows.
    joiners: Vec<u64>,
}

#[derive(Debug, Default)]
pub struct ClassRanking {
    /// The classes of 1, 2, 3 and 4 members.
    pub by_size: [Vec<Class>; MAX_SIZE],
    values: Vec<f32>,
    levels: Vec<u8>,
    /// For each level, the set of the rows up to it.
    up_to_level: Vec<u64>,
    smaller: Extensible,
    larger: Extensible,
    scratch: Vec<f32>,
}

impl ClassRanking {
    /// Finds classes among `rows`, of which there is at least one. Without weights, `weights` is empty.
    #[inline(always)]
    pub fn find<const WIDTH: usize>(
        &mut self,
        conflicts: &[[u64; WIDTH]],
        rows: [u64; WIDTH],
        weights: &[Weight],
        quotas: Quotas,
    ) {
        self.count_conflicts(conflicts, rows, weights);
        self.rank_rows(rows);
        self.by_size[0].clear();
        self.larger.clear();
        let mut later = rows;
        for row in words::elements(&rows) {
            words::remove(&mut later, row);
            let class = Class { members: [row as u16; MAX_SIZE], value: self.values[row] };
            self.by_size[0].push(class);
            self.larger.push::<WIDTH>(
                class,
                self.levels[row].into(),
                words::from_fn(|word| later[word] & conflicts[row][word]),
            );
        }
        for (size, quota) in (1..).zip(quotas) {
            std::mem::swap(&mut self.smaller, &mut self.larger);
            let quota = quota * self.by_size[0].len();
            let limit = self.level_limit::<WIDTH>(quota);
            self.extend(conflicts, size, limit, MOST_OVER_QUOTA * quota);
        }
    }

    /// The work of finding the classes, and of laying them out.
    pub fn work(&self) -> u64 {
        18 * self.by_size.iter().map(Vec::len).sum::<usize>() as u64
    }

    /// Puts each row's conflicts in `values`. A vertex with many is soon dropped, so a conflict with it
    /// counts for less, and one with a heavy vertex counts for more.
    #[inline(always)]
    fn count_conflicts<const WIDTH: usize>(
        &mut self,
        conflicts: &[[u64; WIDTH]],
        rows: [u64; WIDTH],
        weights: &[Weight],
    ) {
        self.scratch.clear();
        self.scratch.resize(conflicts.len(), 0.0);
        let mut total = 1.0;
        for row in words::elements(&rows) {
            self.scratch[row] = words::count_common(&conflicts[row], &rows) as f32;
            total += self.scratch[row];
        }
        let mean = total / words::count(&rows) as f32;
        for degree in &mut self.scratch {
            let relative = *degree / mean + 0.05;
            *degree = 1.0 / (relative * relative.sqrt());
        }
        let mean_weight = weights.iter().sum::<Weight>().max(1) as f32 / weights.len() as f32;
        for (presence, &weight) in self.scratch.iter_mut().zip(weights) {
            *presence *= (weight as f32 / mean_weight).max(LEAST_RELATIVE_WEIGHT);
        }
        self.values.resize(conflicts.len(), 0.0);
        for row in words::elements(&rows) {
            let others: [u64; WIDTH] = words::from_fn(|word| rows[word] & conflicts[row][word]);
            self.values[row] = words::elements(&others).map(|other| self.scratch[other]).sum();
            if let Some(&weight) = weights.get(row) {
                // Of two vertices with the same conflicts, the heavier has the slightly larger subtree.
                self.values[row] *= (weight as f32 / mean_weight + 0.1).powf(-0.1);
            }
        }
    }

    /// Turns the conflicts into values and levels.
    #[inline(always)]
    fn rank_rows<const WIDTH: usize>(&mut self, rows: [u64; WIDTH]) {
        self.scratch.clear();
        self.scratch.extend(words::elements(&rows).map(|row| self.values[row]));
        let rank = self.scratch.len() / 4;
        let quartile = self.scratch.select_nth_unstable_by(rank, f32::total_cmp).1.max(0.5);
        self.levels.resize(self.values.len(), 0);
        self.up_to_level.clear();
        self.up_to_level.resize(LEVELS * WIDTH, 0);
        let up_to_level = self.up_to_level.as_chunks_mut::<WIDTH>().0;
        for row in words::elements(&rows) {
            let conflicts = self.values[row] / quartile;
            self.values[row] = (-DECAY * conflicts).exp();
            self.levels[row] = ((conflicts * LEVELS_PER_QUARTILE) as u8).min(LEVELS as u8 - 1);
            words::insert(&mut up_to_level[self.levels[row] as usize], row);
        }
        for level in 1..LEVELS {
            up_to_level[level] =
                words::from_fn(|word| up_to_level[level][word] | up_to_level[level - 1][word]);
        }
    }

    /// The limit on the sum of their levels within which there are about `quota` classes of the next size.
    #[inline(always)]
    fn level_limit<const WIDTH: usize>(&self, quota: usize) -> u32 {
        const SAMPLE: usize = 128;
        let (classes, joiners) =
            (&self.smaller.classes, self.smaller.joiners.as_chunks::<WIDTH>().0);
        let up_to_level = self.up_to_level.as_chunks::<WIDTH>().0;
        let step = classes.len() / SAMPLE + 1;
        let (mut low, mut high) = (0, (LEVELS * MAX_SIZE) as u32);
        while low + 1 < high {
            let (limit, mut count) = (low.midpoint(high), 0);
            for ((_, level_sum), joiners) in classes.iter().zip(joiners).step_by(step) {
                let level = (limit.saturating_sub(*level_sum) as usize).min(LEVELS - 1);
                count += words::count_common(joiners, &up_to_level[level]);
            }
            if count * step > quota { high = limit } else { low = limit }
        }
        low
    }

    /// Adds a row to each class of `size` members, in every way that stays within `limit`, until there are `most`.
    #[inline(always)]
    fn extend<const WIDTH: usize>(
        &mut self,
        conflicts: &[[u64; WIDTH]],
        size: usize,
        limit: u32,
        most: usize,
    ) {
        self.larger.clear();
        self.by_size[size].clear();
        let up_to_level = self.up_to_level.as_chunks::<WIDTH>().0;
        let joiners = self.smaller.joiners.as_chunks::<WIDTH>().0;
        for (&(smaller, level_sum), joiners) in self.smaller.classes.iter().zip(joiners) {
            if self.by_size[size].len() > most {
                break;
            }
            let Some(level) = limit.checked_sub(level_sum) else { continue };
            let allowed = &up_to_level[(level as usize).min(LEVELS - 1)];
            let mut rest: [u64; WIDTH] = words::from_fn(|word| joiners[word] & allowed[word]);
            for _ in 0..words::count(&rest) {
                let row = words::take_first(&mut rest);
                let [first, second, third, _] = smaller.members;
                let class = Class {
                    members: [row as u16, first, second, third],
                    value: smaller.value + self.values[row],
                };
                self.by_size[size].push(class);
                let level_sum = level_sum + u32::from(self.levels[row]);
                self.larger.push::<WIDTH>(
                    class,
                    level_sum,
                    words::from_fn(|word| rest[word] & conflicts[row][word]),
                );
            }
        }
    }
}

impl Extensible {
    fn clear(&mut self) {
        self.classes.clear();
        self.joiners.clear();
    }

    /// Keeps the class if any row can join it. That is as good as random, so this does not jump on it.
    #[inline(always)]
    fn push<const WIDTH: usize>(&mut self, class: Class, level_sum: u32, joiners: [u64; WIDTH]) {
        let len = self.classes.len() + usize::from(!words::is_empty(&joiners));
        self.classes.push((class, level_sum));
        self.joiners.extend_from_slice(&joiners);
        self.classes.truncate(len);
        self.joiners.truncate(len * WIDTH);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// All of its vertices are alike, so every class is at one level.
    #[test]
    fn a_graph_without_edges_stays_near_its_quotas() {
        let conflicts: Vec<[u64; 1]> = (0..64).map(|row| [!(1 << row)]).collect();
        for weights in [vec![], vec![0; 64], [vec![1; 63], vec![1 << 40]].concat()] {
            let mut ranking = ClassRanking::default();
            ranking.find(&conflicts, [u64::MAX], &weights, [2; 3]);
            assert!(
                ranking
                    .by_size
                    .iter()
                    .all(|classes| classes.len() <= (2 * MOST_OVER_QUOTA + 1) * 64)
            );
        }
    }
}
