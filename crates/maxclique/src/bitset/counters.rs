//! A counter for each vertex, stored as one set for each binary digit, so that a few set operations
//! update or compare them all.

use super::{BitMatrix, words};

/// `LINE` in its methods is as `vectorised!` gives it for the width.
#[derive(Debug, Default)]
pub struct Counters {
    /// Least significant first.
    digits: BitMatrix,
}

impl Counters {
    /// Makes zeroed counters for sets of `width` words. They wrap somewhere above `most`.
    #[inline(always)]
    pub fn reset(&mut self, width: usize, most: usize) {
        self.digits.reshape_oblong(most.max(1).ilog2() as usize + 1, width);
        self.clear();
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.digits.words_mut().fill(0);
    }

    #[inline(always)]
    pub fn raise_from_zero(&mut self, element: usize, value: usize) {
        for digit in 0..self.digits.len() {
            self.digits.row_mut(digit)[element / 64] |=
                (value as u64 >> digit & 1) << (element % 64);
        }
    }

    #[inline(always)]
    pub fn get(&self, element: usize) -> usize {
        self.least_in_word(element / 64, 1 << (element % 64)).0
    }

    /// The least count among the `bits` of word number `word`, and those of them that have it.
    #[inline(always)]
    pub fn least_in_word(&self, word: usize, mut bits: u64) -> (usize, u64) {
        let mut least = 0;
        for digit in (0..self.digits.len()).rev() {
            let lesser = bits & !self.digits.row(digit)[word];
            least = 2 * least + usize::from(lesser == 0);
            bits = std::hint::select_unpredictable(lesser == 0, bits, lesser);
        }
        (least, bits)
    }

    /// Adds one to the counters of `set`.
    #[inline(always)]
    pub fn increment<const LINE: usize>(&mut self, set: &[u64]) {
        self.ripple::<LINE>(set, 0);
    }

    /// Takes one from the counters of `set`.
    #[inline(always)]
    pub fn decrement<const LINE: usize>(&mut self, set: &[u64]) {
        self.ripple::<LINE>(set, u64::MAX);
    }

    #[inline(always)]
    fn ripple<const LINE: usize>(&mut self, set: &[u64], flip: u64) {
        let lines = words::known_width::<LINE>(set.len()) / LINE;
        let digits = self.digits.words_mut().as_chunks_mut::<LINE>().0;
        for (line, &(mut carry)) in set.as_chunks::<LINE>().0.iter().enumerate() {
            let mut index = line;
            while let Some(digit) = digits.get_mut(index) {
                let before = *digit;
                *digit = words::from_fn(|word| before[word] ^ carry[word]);
                carry = words::from_fn(|word| (before[word] ^ flip) & carry[word]);
                index += lines;
            }
        }
    }

    /// Writes the sets of the counters that are 0 and that are 1.
    #[inline(always)]
    pub fn zeros_and_ones<const LINE: usize>(&self, zeros: &mut [u64], ones: &mut [u64]) {
        let lines = words::known_width::<LINE>(zeros.len()) / LINE;
        let digits = self.digits.words().as_chunks::<LINE>().0;
        let outputs = zeros.as_chunks_mut::<LINE>().0.iter_mut().zip(ones.as_chunks_mut().0);
        for (line, (zeros, ones)) in outputs.enumerate() {
            let (odd, mut large, mut index) = (digits[line], [0; LINE], line + lines);
            while let Some(digit) = digits.get(index) {
                large = words::from_fn(|word| large[word] | digit[word]);
                index += lines;
            }
            *zeros = words::from_fn(|word| !large[word] & !odd[word]);
            *ones = words::from_fn::<LINE>(|word| !large[word] & odd[word]);
        }
    }

    /// Writes to `matching` those of `set` whose count is `value`.
    #[inline(always)]
    pub fn select<const LINE: usize>(&self, set: &[u64], value: usize, matching: &mut [u64]) {
        let lines = words::known_width::<LINE>(set.len()) / LINE;
        let digits = self.digits.words().as_chunks::<LINE>().0;
        let (set, matching) = (set.as_chunks::<LINE>().0, matching.as_chunks_mut::<LINE>().0);
        for line in 0..lines {
            let (mut kept, mut index, mut rest) = (set[line], line, value as u64);
            while let Some(digit) = digits.get(index) {
                let flip = (rest & 1).wrapping_sub(1);
                kept = words::from_fn(|word| kept[word] & (digit[word] ^ flip));
                (index, rest) = (index + lines, rest >> 1);
            }
            matching[line] = kept;
        }
    }

    /// Narrows `set` to those with the least count in it.
    #[inline(always)]
    pub fn keep_least<const LINE: usize>(&self, set: &mut [u64]) {
        let width = words::known_width::<LINE>(set.len());
        if width == LINE {
            let mut kept: [u64; LINE] = words::from_fn(|word| set[word]);
            for digit in self.digits.words().as_chunks::<LINE>().0.iter().rev() {
                let lesser: [u64; LINE] = words::from_fn(|word| kept[word] & !digit[word]);
                let tie = u64::from(words::is_empty(&lesser)).wrapping_neg();
                kept = words::from_fn(|word| lesser[word] | kept[word] & tie);
            }
            set[..LINE].copy_from_slice(&kept);
            return;
        }
        for digit in self.digits.words().chunks_exact(width).rev() {
            if set.iter().zip(digit).fold(0, |any, (word, digit)| any | word & !digit) != 0 {
                words::subtract(set, digit);
            }
        }
    }
}
