//! The greedy colouring bound of Tomita and Seki (2003), on bitsets as in San Segundo, Rodríguez-Losada
//! and Jiménez (2011).
//!
//! The vertices of a colour class are pairwise non-adjacent, so a clique takes at most one from
//! each. The first `needed` classes therefore cannot beat the incumbent by themselves, and only the
//! vertices left over need a branch.
//!
//! Classes are built one at a time, always taking the first vertex that fits. The `colour` functions
//! list the vertices left over in the order coloured, and return how many there are.

use std::hint::select_unpredictable;

use super::branch::Branch;
use crate::bitset::words;

/// Colours a set that fits in a few registers.
///
/// Where a class ends is as good as random, so the loops choose without a jump.
#[inline(always)]
pub fn colour_narrow<const WIDTH: usize>(
    conflicts: &[u64],
    candidates: &[u64],
    needed: u32,
    branches: &mut [Branch],
) -> usize {
    let conflicts = conflicts.as_chunks::<WIDTH>().0;
    let uncoloured = words::from_fn(|word| candidates[word]);
    let mut colouring = NarrowColouring { uncoloured, fitting: uncoloured, colour: 1 };
    let mut left = words::count(candidates);
    while colouring.colour <= needed {
        // Even one class for each vertex would not be enough.
        if left as u32 + colouring.colour <= needed + 1 {
            return 0;
        }
        colouring.colour_next(conflicts);
        left -= 1;
    }
    for branch in &mut branches[..left] {
        let gain = colouring.colour;
        *branch = Branch::take(colouring.colour_next(conflicts), gain);
    }
    left
}

/// What is left of a set that fits in a few registers, after `needed` classes.
#[inline(always)]
pub fn left_over<const WIDTH: usize>(
    conflicts: &[[u64; WIDTH]],
    candidates: [u64; WIDTH],
    needed: u32,
) -> [u64; WIDTH] {
    let mut colouring = NarrowColouring { uncoloured: candidates, fitting: candidates, colour: 1 };
    let mut left = words::count(&candidates);
    while colouring.colour <= needed {
        if left as u32 + colouring.colour <= needed + 1 {
            return [0; WIDTH];
        }
        colouring.colour_next(conflicts);
        left -= 1;
    }
    colouring.uncoloured
}

struct NarrowColouring<const WIDTH: usize> {
    uncoloured: [u64; WIDTH],
    /// The vertices that can join the current class.
    fitting: [u64; WIDTH],
    colour: u32,
}

impl<const WIDTH: usize> NarrowColouring<WIDTH> {
    #[inline(always)]
    fn colour_next(&mut self, conflicts: &[[u64; WIDTH]]) -> u32 {
        let mut row = 64 * (WIDTH as u32 - 1) + self.fitting[WIDTH - 1].trailing_zeros();
        for index in (0..WIDTH - 1).rev() {
            let word = self.fitting[index];
            row = select_unpredictable(word != 0, 64 * index as u32 + word.trailing_zeros(), row);
        }
        // Subtracting one across the words clears the first vertex, and keeps the compiler from
        // moving half of this chain to the vector unit, whose latency is longer.
        let mut borrow = true;
        let mut still_fitting = 0;
        for (index, conflicts) in conflicts[row as usize].iter().enumerate() {
            let word = self.fitting[index];
            let decremented;
            (decremented, borrow) = word.borrowing_sub(0, borrow);
            self.uncoloured[index] ^= word & !decremented;
            self.fitting[index] &= conflicts;
            still_fitting |= self.fitting[index];
        }
        let is_complete = still_fitting == 0;
        for index in 0..WIDTH {
            self.fitting[index] =
                select_unpredictable(is_complete, self.uncoloured[index], self.fitting[index]);
        }
        self.colour += u32::from(is_complete);
        row
    }
}

/// Colours a set of any whole number of cache lines. `scratch` is twice as long as `candidates`.
#[inline(always)]
pub fn colour_wide(
    conflicts: &[u64],
    candidates: &[u64],
    needed: u32,
    branches: &mut [Branch],
    scratch: &mut [u64],
) -> usize {
    let width = candidates.len();
    let (uncoloured, fitting) = scratch[..2 * width].split_at_mut(width);
    uncoloured.copy_from_slice(candidates);
    let (mut count, mut colour, mut first) = (0, 0, 0);
    loop {
        while uncoloured.get(first) == Some(&0) {
            first += 1;
        }
        if first == width {
            return count;
        }
        colour += 1;
        fitting.copy_from_slice(uncoloured);
        for index in first..width {
            let mut word = fitting[index];
            while word != 0 {
                let row = 64 * index + word.trailing_zeros() as usize;
                let conflicts = &conflicts[row * width..][..width];
                uncoloured[index] ^= word & word.wrapping_neg();
                word &= conflicts[index];
                let lines = fitting.as_chunks_mut::<8>().0.iter_mut();
                for (line, conflicts) in lines.zip(conflicts.as_chunks::<8>().0).skip(index / 8) {
                    let mut narrowed = *conflicts;
                    words::intersect(&mut narrowed, line);
                    *line = narrowed;
                }
                branches[count] = Branch::take(row as u32, colour);
                count += usize::from(colour > needed);
            }
        }
    }
}
