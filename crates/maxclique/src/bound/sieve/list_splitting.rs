//! Splits the weights of many sets at once among a list of classes, with 16 bits of a vector for each set.
//!
//! A set gives each listed class the least weight that any of its members has left, until its budget is
//! spent. That is sound for any list of independent sets.

use super::BLOCK;
use super::class_list::{ClassList, GROUP, MEMORY, Run, STRIDE, start_of};
use super::class_ranking::{ClassRanking, Quotas};
use super::weighted::Splitter;
use crate::Weight;
use crate::bitset::{BitMatrix, words};

const LANES: usize = 16;

/// A vertex is in many classes, so the list is longer than without weights.
const QUOTAS: Quotas = [30, 20, 8];

/// The most units in a budget. A vertex with more is left over anyway, so its demand is cut to one more.
const MAX_BUDGET: Weight = i16::MAX as Weight - 1;

/// A number for each set. The compiler turns loops over them into vector instructions.
type Numbers = [i16; LANES];

#[derive(Default)]
pub struct ListSplitting {
    ranking: ClassRanking,
    list: ClassList,
    /// The weights in units, in rows of 16.
    demands: Vec<[i16; 16]>,
    /// What each vertex has left in each set, with a vertex to a row.
    residues: BitMatrix,
}

impl Splitter for ListSplitting {
    const LANES: usize = LANES;

    #[inline(always)]
    fn load<const WIDTH: usize>(
        &mut self,
        conflicts: &[[u64; WIDTH]],
        weights: &[Weight],
        needed: Weight,
    ) -> (Weight, u64) {
        let unit = needed / MAX_BUDGET + 1;
        self.demands.clear();
        self.demands.resize(weights.len().div_ceil(16), [0; 16]);
        for (demand, weight) in self.demands.as_flattened_mut().iter_mut().zip(weights) {
            *demand = weight.div_ceil(unit).min(MAX_BUDGET + 1) as i16;
        }
        let rows = words::from_fn(|word| words::prefix_word(weights.len(), word));
        self.ranking.find(conflicts, rows, weights, QUOTAS);
        self.list.lay_out(&self.ranking.by_size);
        self.residues.reshape_oblong(MEMORY / STRIDE, STRIDE / 8);
        (unit, self.ranking.work())
    }

    #[inline(always)]
    fn left_over<const WIDTH: usize>(
        &mut self,
        sets: &[[u64; WIDTH]; BLOCK],
        budgets: &[u16; BLOCK],
        left: &mut [[u64; WIDTH]; BLOCK],
    ) -> u64 {
        let (sets, left) = (&sets[..LANES], &mut left[..LANES]);
        let residues: &mut [[Numbers; 16]] =
            bytemuck::cast_slice_mut(self.residues.words_mut()).as_chunks_mut().0;
        for (chunk, demands) in self.demands.iter().enumerate() {
            let bits = numbers(|lane| (sets[lane][chunk / 4] >> (chunk % 4 * 16)) as i16);
            for (bit, &demand) in demands.iter().enumerate() {
                residues[chunk][bit] = numbers(|lane| demand & (bits[lane] << (15 - bit) >> 15));
            }
        }
        let memory = &mut bytemuck::cast_slice_mut(self.residues.words_mut()).as_chunks_mut().0[0];
        let (mut budgets, mut rest) = (numbers(|lane| budgets[lane] as i16), &self.list.words[..]);
        for &Run { size, groups } in &self.list.runs {
            let words;
            (words, rest) = rest.split_at(size * groups);
            budgets = match size {
                1 => split::<1>(words.as_chunks().0, memory, budgets),
                2 => split::<2>(words.as_chunks().0, memory, budgets),
                3 => split::<3>(words.as_chunks().0, memory, budgets),
                _ => split::<4>(words.as_chunks().0, memory, budgets),
            };
            if budgets == [0; LANES] {
                break;
            }
        }
        left.fill([0; WIDTH]);
        let residues: &[[Numbers; 16]] = bytemuck::cast_slice(self.residues.words()).as_chunks().0;
        for (chunk, residues) in residues[..self.demands.len()].iter().enumerate() {
            let mut bits = [0; LANES];
            for (bit, residues) in residues.iter().enumerate() {
                bits = numbers(|lane| bits[lane] | residues[lane].min(1) << bit);
            }
            for (set, bits) in left.iter_mut().zip(bits) {
                set[chunk / 4] |= u64::from(bits as u16) << (chunk % 4 * 16);
            }
        }
        ((self.list.words.len() - rest.len()) * 3 / 2
            + 3 * self.list.runs.len()
            + 40 * self.demands.len()) as u64
    }
}

/// Returns what is left of the budgets.
#[inline(always)]
fn split<const SIZE: usize>(
    groups: &[[u64; SIZE]],
    memory: &mut [u8; MEMORY],
    mut budgets: Numbers,
) -> Numbers {
    for &group in groups {
        for place in 0..GROUP {
            let (mut residues, mut least) = ([[0; LANES]; SIZE], [i16::MAX; LANES]);
            for member in 0..SIZE {
                residues[member] = bytemuck::pod_read_unaligned(
                    &memory[start_of(group[member], place)..][..STRIDE],
                );
                least = numbers(|lane| least[lane].min(residues[member][lane]));
            }
            let share = numbers(|lane| least[lane].min(budgets[lane]));
            budgets = numbers(|lane| budgets[lane] - share[lane]);
            for member in 0..SIZE {
                let rest = numbers(|lane| residues[member][lane] - share[lane]);
                memory[start_of(group[member], place)..][..STRIDE]
                    .copy_from_slice(bytemuck::bytes_of(&rest));
            }
        }
    }
    budgets
}

#[inline(always)]
fn numbers(number_at: impl Fn(usize) -> i16) -> Numbers {
    let mut numbers = [0; LANES];
    for (lane, number) in numbers.iter_mut().enumerate() {
        *number = number_at(lane);
    }
    numbers
}
