//! Operations on a set stored as a slice of words. Element `i` is bit `i % 64` of word `i / 64`.

use std::hint::select_unpredictable;
use std::ops::Range;

/// The low `side` bits of every `2 * side`.
pub const fn low_halves(side: usize) -> u64 {
    u64::MAX / ((1 << side) + 1)
}

/// Like `array::from_fn`, which is not always inlined, and then misses the vector instructions.
#[inline(always)]
pub fn from_fn<const WIDTH: usize>(word_at: impl Fn(usize) -> u64) -> [u64; WIDTH] {
    let mut set = [0; WIDTH];
    for (index, word) in set.iter_mut().enumerate() {
        *word = word_at(index);
    }
    set
}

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

#[inline(always)]
pub fn subtract(set: &mut [u64], other: &[u64]) {
    for (word, other) in set.iter_mut().zip(other) {
        *word &= !other;
    }
}

/// How many elements are in both sets.
#[inline(always)]
pub fn count_common(a: &[u64], b: &[u64]) -> usize {
    a.iter().zip(b).map(|(a, b)| (a & b).count_ones() as usize).sum()
}

/// The least element that is in both sets.
#[inline(always)]
pub fn first_common(a: &[u64], b: &[u64]) -> Option<usize> {
    for (index, (a, b)) in a.iter().zip(b).enumerate() {
        if a & b != 0 {
            return Some(64 * index + (a & b).trailing_zeros() as usize);
        }
    }
    None
}

#[inline(always)]
pub fn first(set: &[u64]) -> Option<usize> {
    first_common(set, set)
}

/// Removes and returns the least element of a set that has one.
#[inline(always)]
pub fn take_first<const WIDTH: usize>(set: &mut [u64; WIDTH]) -> usize {
    // Which word it is in is as good as random, so this does not jump on it.
    let mut element = 64 * (WIDTH as u32 - 1) + set[WIDTH - 1].trailing_zeros();
    for index in (0..WIDTH - 1).rev() {
        let here = 64 * index as u32 + set[index].trailing_zeros();
        element = select_unpredictable(set[index] != 0, here, element);
    }
    let mut borrow = true;
    for word in set {
        let decremented;
        (decremented, borrow) = word.borrowing_sub(0, borrow);
        *word &= decremented;
    }
    element as usize
}

#[inline(always)]
pub fn last(set: &[u64]) -> Option<usize> {
    // Which word it is in is as good as random, so this does not jump on it.
    let mut end = 0;
    for (index, &word) in set.iter().enumerate() {
        end = select_unpredictable(word != 0, 64 * index + 64 - word.leading_zeros() as usize, end);
    }
    end.checked_sub(1)
}

/// The element that has `rank` lesser ones.
#[inline(always)]
pub fn nth(set: &[u64], mut rank: usize) -> Option<usize> {
    for (index, &word) in set.iter().enumerate() {
        let count = word.count_ones() as usize;
        if rank < count {
            let rest = (0..rank).fold(word, |word, _| word & (word - 1));
            return Some(64 * index + rest.trailing_zeros() as usize);
        }
        rank -= count;
    }
    None
}

/// `width` again, but as a constant wherever `LINE` settles it.
#[inline(always)]
pub const fn known_width<const LINE: usize>(width: usize) -> usize {
    if LINE < 8 { LINE } else { width / 8 * 8 }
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

/// The elements of `set` that are in `range`, in increasing order.
#[inline(always)]
pub fn elements_within(set: &[u64], range: Range<usize>) -> impl Iterator<Item = usize> {
    words_within(set, range).flat_map(|(index, word)| Elements {
        rest: &[],
        word,
        end: 64 * index + 64,
    })
}

#[inline(always)]
pub fn count_within(set: &[u64], range: Range<usize>) -> usize {
    words_within(set, range).map(|(_, word)| word.count_ones() as usize).sum()
}

#[inline(always)]
fn words_within(set: &[u64], range: Range<usize>) -> impl Iterator<Item = (usize, u64)> {
    (range.start / 64..range.end.div_ceil(64)).map(move |index| {
        (index, set[index] & prefix_word(range.end, index) & !prefix_word(range.start, index))
    })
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
