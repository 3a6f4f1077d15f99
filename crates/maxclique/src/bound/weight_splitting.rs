//! The colouring bound with each vertex's weight split among classes, after Babel (1994) and Tavares (2016).
//!
//! Each class is an independent set with a weight of its own, which it takes off what is left of
//! each member's. A clique has at most one member of each class. So the vertices whose weight is all
//! taken by some classes form no clique heavier than those classes together.
//!
//! A vertex with more weight left than the classes may still add up to needs a branch anyway. It
//! waits for a second round, which leaves its places in the classes to others.

use super::branch::Branch;
use crate::Weight;
use crate::bitset::{BitMatrix, words};
use crate::graph::Submatrix;

#[derive(Debug, Default)]
pub struct WeightSplitting {
    /// By row, the weight that no class has taken yet.
    residues: Vec<Weight>,
    class: Vec<u32>,
    sets: BitMatrix,
    pub work: u64,
}

impl WeightSplitting {
    /// Lists the candidates that classes weighing `needed` in all do not cover, last to be branched on
    /// first, and returns how many there are.
    #[inline(always)]
    pub fn colour<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        candidates: &[u64],
        needed: Weight,
        branches: &mut [Branch],
    ) -> usize {
        let width = words::known_width::<LINE>(matrix.width());
        let conflicts = matrix.conflicts.words();
        self.residues.clone_from(&matrix.weights);
        self.class.resize(self.class.len().max(64 * width), 0);
        self.sets.reshape_oblong(3, width);
        let (uncovered, rest) = self.sets.words_mut()[..3 * width].split_at_mut(width);
        let (fitting, waiting) = rest.split_at_mut(width);
        let (residues, class) = (&mut self.residues[..], &mut self.class[..]);
        waiting.copy_from_slice(&candidates[..width]);

        let (mut total, mut count, mut work) = (0, 0, 0);
        for limit in [needed, Weight::MAX] {
            uncovered.copy_from_slice(waiting);
            waiting.fill(0);
            loop {
                fitting.copy_from_slice(uncovered);
                let (mut size, mut least) = (0, Weight::MAX);
                for index in 0..width {
                    let mut word = fitting[index];
                    while word != 0 {
                        let row = 64 * index + word.trailing_zeros() as usize;
                        if residues[row] > limit - total {
                            let bit = word & word.wrapping_neg();
                            word ^= bit;
                            uncovered[index] ^= bit;
                            waiting[index] |= bit;
                            continue;
                        }
                        class[size] = row as u32;
                        (size, least) = (size + 1, least.min(residues[row]));
                        let conflicts = &conflicts[row * width..][..width];
                        word &= conflicts[index];
                        words::intersect(fitting, conflicts);
                    }
                }
                if size == 0 {
                    break;
                }
                total += least;
                for &row in &class[..size] {
                    let residue = &mut residues[row as usize];
                    *residue -= least;
                    uncovered[row as usize / 64] ^= u64::from(*residue == 0) << (row % 64);
                    if total > needed {
                        branches[count] = Branch::take(row, total);
                        count += usize::from(*residue == 0);
                    }
                }
                work += 8 + size * (4 + width / 4);
            }
        }
        self.work += work as u64;
        count
    }
}
