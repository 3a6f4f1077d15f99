//! Operations on a set stored as a slice of words. Element `i` is bit `i % 64` of word `i / 64`.

#[inline(always)]
pub fn contains(set: &[u64], element: usize) -> bool {
    set[element / 64] >> (element % 64) & 1 != 0
}

#[inline(always)]
pub fn insert(set: &mut [u64], element: usize) {
    set[element / 64] |= 1 << (element % 64);
}

#[inline(always)]
pub fn remove(set: &mut [u64], element: usize) {
    set[element / 64] &= !(1 << (element % 64));
}

#[inline(always)]
pub fn count(set: &[u64]) -> usize {
    set.iter().map(|word| word.count_ones() as usize).sum()
}

#[inline(always)]
pub fn is_empty(set: &[u64]) -> bool {
    set.iter().fold(0, |any, word| any | word) == 0
}

#[inline(always)]
pub fn intersect(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= other;
    }
}

/// Word `index` of the set `0..len`.
#[inline(always)]
pub fn prefix_word(len: usize, index: usize) -> u64 {
    match len.saturating_sub(64 * index) {
        bits @ 0..64 => (1 << bits) - 1,
        _ => u64::MAX,
    }
}

/// Makes `set` hold exactly `0..len`.
#[inline(always)]
pub fn fill(set: &mut [u64], len: usize) {
    for (index, word) in set.iter_mut().enumerate() {
        *word = prefix_word(len, index);
    }
}

/// The elements of `set`, in increasing order.
#[inline(always)]
pub fn elements(set: &[u64]) -> Elements<'_> {
    Elements { rest: set, word: 0, end: 0 }
}

#[derive(Debug, Clone)]
pub struct Elements<'a> {
    rest: &'a [u64],
    word: u64,
    /// The element just past `word`.
    end: usize,
}

impl Iterator for Elements<'_> {
    type Item = usize;

    #[inline(always)]
    fn next(&mut self) -> Option<usize> {
        while self.word == 0 {
            (self.word, self.rest) = self.rest.split_first().map(|(&word, rest)| (word, rest))?;
            self.end += 64;
        }
        let element = self.end - 64 + self.word.trailing_zeros() as usize;
        self.word &= self.word - 1;
        Some(element)
    }
}
