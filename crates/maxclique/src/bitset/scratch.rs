use std::ops::{Deref, DerefMut};

use super::BitMatrix;

/// Words that an inner loop rewrites. They start on a cache line: in a plain `Vec` one vector may
/// straddle two pages, and storing to that can halve the speed of the whole search.
#[derive(Debug, Default)]
pub struct Scratch(BitMatrix);

impl Scratch {
    /// Changes the number of words, whose contents are arbitrary afterwards.
    #[inline(always)]
    pub fn resize(&mut self, len: usize) -> &mut [u64] {
        self.0.reshape_oblong(1, len);
        self
    }
}

impl Deref for Scratch {
    type Target = [u64];

    #[inline(always)]
    fn deref(&self) -> &[u64] {
        self.0.row(0)
    }
}

impl DerefMut for Scratch {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [u64] {
        self.0.row_mut(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_words_start_on_a_cache_line_at_every_size() {
        let mut scratches: [Scratch; 8] = Default::default();
        for len in (1..100).chain([3, 1000, 8]) {
            for scratch in &mut scratches {
                let words = scratch.resize(len);
                assert_eq!((words.len(), words.as_ptr().addr() % 64), (len, 0));
            }
        }
    }
}
