//! Domination (Fomin, Grandoni and Kratsch, 2009) among the candidates of a node, on a bit matrix.
//!
//! A candidate without conflicts extends every clique, so it is chosen. And if `u` conflicts with
//! `v`, and otherwise only with vertices that conflict with `v` too, then `u` can replace `v` in any
//! clique, so `v` is dropped unless it is heavier. Each step keeps some best clique, and the next looks at what is left.

use crate::bitset::{Scratch, words};
use crate::graph::Submatrix;

/// The search cannot pause in a reduction, and stopping one between steps is sound.
const MAX_WORK: u64 = 4_000_000;

#[derive(Debug, Default)]
pub struct MatrixDomination {
    /// The candidates whose conflicts have changed since they were last looked at.
    unchecked: Scratch,
    dominated: Scratch,
    pub work: u64,
}

impl MatrixDomination {
    /// Whether either of two sample candidates conflicts with under a quarter of the others.
    pub fn is_promising(matrix: &Submatrix, candidates: &[u64]) -> bool {
        let count = words::count(candidates);
        let mut samples =
            [count / 4, count / 2].into_iter().filter_map(|rank| words::nth(candidates, rank));
        samples.any(|row| 4 * words::count_common(matrix.conflicts.row(row), candidates) < count)
    }

    /// Shrinks `candidates` while a rule applies, and lists the rows chosen in `chosen`. With
    /// `keeps_ties` it drops none.
    #[inline(always)]
    pub fn reduce<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        candidates: &mut [u64],
        keeps_ties: bool,
        chosen: &mut Vec<u32>,
    ) {
        let width = words::known_width::<LINE>(matrix.width());
        let conflicts_of = |row: usize| &matrix.conflicts.words()[row * width..][..width];
        let candidates = &mut candidates[..width];
        let (unchecked, dominated) = (self.unchecked.resize(width), self.dominated.resize(width));
        unchecked.copy_from_slice(candidates);
        chosen.clear();
        let until = self.work + MAX_WORK;
        while self.work < until
            && let Some(row) = words::first_common(unchecked, candidates)
        {
            let conflicts = conflicts_of(row);
            dominated.copy_from_slice(conflicts);
            words::intersect(dominated, candidates);
            if keeps_ties {
                dominated.fill(0);
            }
            'rivals: for index in 0..width {
                for bit in words::elements(&[conflicts[index] & candidates[index]]) {
                    let own = dominated[index] & 1 << bit;
                    words::intersect(dominated, conflicts_of(64 * index + bit));
                    dominated[index] |= own;
                    self.work += 6 + width as u64 / 2;
                    if words::is_empty(dominated) {
                        break 'rivals;
                    }
                }
            }
            if let Some(&weight) = matrix.weights.get(row) {
                for (word, weights) in dominated.iter_mut().zip(matrix.weights.chunks(64)) {
                    for bit in words::elements(&[*word]) {
                        *word ^= u64::from(weights[bit] > weight) << bit;
                    }
                }
            }
            words::subtract(candidates, dominated);
            for dropped in words::elements(dominated) {
                unchecked
                    .iter_mut()
                    .zip(conflicts_of(dropped))
                    .for_each(|(word, more)| *word |= more);
            }
            words::remove(unchecked, row);
            if words::first_common(conflicts, candidates).is_none() {
                words::remove(candidates, row);
                chosen.push(row as u32);
            }
            self.work += 20 + width as u64;
        }
    }
}
