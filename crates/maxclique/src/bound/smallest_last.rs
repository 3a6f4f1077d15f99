//! The smallest-last order of Matula and Beck (1983), in which a node colours its candidates. Any order
//! is sound.
//!
//! The vertex with the fewest neighbours goes to the end, and the rest are
//! ordered without it. The colouring then leaves over the vertices with the smallest subtrees.

use crate::bitset::{BitMatrix, Counters, words};
use crate::graph::Submatrix;

#[derive(Debug, Default)]
pub struct SmallestLast {
    conflict_counts: Counters,
    sets: BitMatrix,
}

impl SmallestLast {
    /// Lists `candidates` in `order`.
    #[inline(always)]
    pub fn sort<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        candidates: &[u64],
        order: &mut Vec<u32>,
    ) {
        let (width, len) = (words::known_width::<LINE>(matrix.width()), words::count(candidates));
        let row_of = |row: usize| &matrix.conflicts.words()[row * width..][..width];
        let mut most = 0;
        for row in words::elements(candidates) {
            most = most.max(words::count_common(row_of(row), &candidates[..width]));
        }
        self.conflict_counts.reset(width, most);
        for row in words::elements(candidates) {
            self.conflict_counts.increment::<LINE>(row_of(row));
        }
        self.sets.reshape_oblong(2, width);
        let (unplaced, worst) = self.sets.words_mut()[..2 * width].split_at_mut(width);
        unplaced.copy_from_slice(&candidates[..width]);
        order.resize(len, 0);
        for place in order.iter_mut().rev() {
            self.conflict_counts.select::<LINE>(unplaced, most, worst);
            while words::is_empty(worst) {
                most -= 1;
                self.conflict_counts.select::<LINE>(unplaced, most, worst);
            }
            let row = words::last(worst).unwrap_or_default();
            *place = row as u32;
            words::remove(unplaced, row);
            self.conflict_counts.decrement::<LINE>(row_of(row));
        }
    }
}
