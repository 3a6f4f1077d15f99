//! Arc consistency (Mackworth, 1977), for a clique that takes a vertex from every class of a
//! partition.
//!
//! That is a constraint problem, with a variable for each class. A vertex that conflicts with every
//! candidate of some other class is in no such clique, so it is dropped, until a class empties or
//! nothing changes. And since the clique meets every class, the branches of any one class cover it.

use super::branch::Branch;
use super::partition::Partition;
use crate::bitset::{Scratch, words};
use crate::graph::Submatrix;

#[derive(Debug, Default)]
pub struct ArcConsistency {
    /// For each class, its candidates' count.
    sizes: Vec<u32>,
    /// For each class, how many failures it has had a part in. Branching on such classes first
    /// keeps the search on the hard core of the problem.
    failures: Vec<u32>,
    /// The classes that have lost a candidate since they were last looked at.
    changed: Vec<u64>,
    unsupported: Scratch,
    pub work: u64,
}

impl ArcConsistency {
    /// Looks for `needed + 1` vertices among `candidates`, which lie in at most that many classes.
    /// Moves the rows that must be taken from them to `chosen`, lists the branches on the rest, and
    /// returns whether there is hope.
    #[inline(always)]
    pub fn expand<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        partition: &Partition,
        candidates: &mut [u64],
        needed: u32,
        chosen: &mut Vec<u32>,
        branches: &mut Vec<Branch>,
    ) -> bool {
        self.failures.resize(partition.len(), 1);
        self.changed.clear();
        self.changed.resize(partition.len().div_ceil(64), 0);
        self.sizes.clear();
        let mut open_classes = 0;
        for class in 0..partition.len() {
            let size = words::count_within(candidates, partition.rows(class)) as u32;
            self.sizes.push(size);
            self.changed[class / 64] |= u64::from(size > 0) << (class % 64);
            open_classes += u32::from(size > 0);
        }
        self.work += 10 * partition.len() as u64;
        debug_assert!(open_classes <= needed + 1);
        if open_classes <= needed || !self.filter::<LINE>(matrix, partition, candidates) {
            return false;
        }

        chosen.clear();
        branches.clear();
        let mut best: Option<usize> = None;
        for (class, &size) in self.sizes.iter().enumerate() {
            let score = |a: usize, b: usize| u64::from(self.sizes[a]) * u64::from(self.failures[b]);
            if size == 1 {
                chosen.extend(
                    words::elements_within(candidates, partition.rows(class)).map(|row| row as u32),
                );
            } else if size > 1 && best.is_none_or(|best| score(class, best) < score(best, class)) {
                best = Some(class);
            }
        }
        chosen.iter().for_each(|&row| words::remove(candidates, row as usize));
        if let Some(class) = best {
            // The member with the fewest conflicts goes first, as the likeliest to succeed.
            let conflicts = |row| words::count_common(matrix.conflicts.row(row), candidates) as u32;
            let rows = words::elements_within(candidates, partition.rows(class));
            branches.extend(rows.map(|row| Branch::take(row as u32, conflicts(row))));
            branches.sort_unstable_by_key(|branch| !branch.gain);
            branches
                .iter_mut()
                .for_each(|branch| branch.gain = u64::from(needed) + 1 - chosen.len() as u64);
        }
        true
    }

    /// Drops the unsupported candidates, and returns whether every class keeps one.
    #[inline(always)]
    fn filter<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        partition: &Partition,
        candidates: &mut [u64],
    ) -> bool {
        let width = words::known_width::<LINE>(matrix.width());
        let (candidates, unsupported) = (&mut candidates[..width], self.unsupported.resize(width));
        // The smallest class goes first, as it drops the most.
        while let Some(class) =
            words::elements(&self.changed).min_by_key(|&class| self.sizes[class])
        {
            self.work += 2 * words::count(&self.changed) as u64;
            words::remove(&mut self.changed, class);
            unsupported.copy_from_slice(candidates);
            for row in words::elements_within(candidates, partition.rows(class)) {
                words::intersect(unsupported, &matrix.conflicts.words()[row * width..][..width]);
            }
            self.work += 50 + u64::from(self.sizes[class]) * (1 + width as u64 / 4);
            if words::is_empty(unsupported) {
                continue;
            }
            words::subtract(candidates, unsupported);
            for row in words::elements(unsupported) {
                let other = partition.class_of(matrix.vertices[row]);
                self.sizes[other] -= 1;
                words::insert(&mut self.changed, other);
                if self.sizes[other] == 0 {
                    for class in [class, other] {
                        self.failures[class] = self.failures[class].saturating_add(1);
                    }
                    return false;
                }
            }
        }
        true
    }
}
