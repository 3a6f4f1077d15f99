//! The fast path for lines that start with two plain numbers.

use crate::fields::leading_digits;
use crate::lines::Lines;

/// Enough for a letter, two numbers of 16 digits and what follows each.
const WINDOW: usize = 48;

#[derive(Debug, Clone, Copy)]
pub struct PairLines {
    /// A letter that is the first field.
    pub letter: Option<u8>,
    /// Either of these lies between two fields.
    pub separators: [u8; 2],
    /// Whether a line may have more fields, which are ignored.
    pub has_more: bool,
}

impl PairLines {
    pub const BARE: Self = Self { letter: None, separators: *b" \t", has_more: false };

    /// Passes on the pairs that are at hand. It stops at any other line, or
    /// when `accept` refuses, and leaves that line to the full parser.
    #[inline(always)]
    pub fn read(self, lines: &mut Lines<'_>, mut accept: impl FnMut(u64, u64) -> bool) {
        let (mut rest, mut count) = (lines.buffered(), 0);
        while let Some(window) = rest.first_chunk()
            && let Some((u, v, end)) = self.pair(window)
            && let Some(length) = self.line_length(rest, end)
            && accept(u, v)
        {
            rest = &rest[length..];
            count += 1;
        }
        lines.skip(lines.buffered().len() - rest.len(), count);
    }

    /// The two numbers, and where the second ends.
    #[inline(always)]
    fn pair(self, window: &[u8; WINDOW]) -> Option<(u64, u64, usize)> {
        let start = match self.letter {
            Some(letter) if window[0] == letter && self.separates(window[1]) => 2,
            Some(_) => return None,
            None => 0,
        };
        let (u, end) = number(window, start)?;
        if !self.separates(window[end]) {
            return None;
        }
        let (v, end) = number(window, end + 1)?;
        Some((u, v, end))
    }

    #[inline(always)]
    fn separates(self, byte: u8) -> bool {
        byte == self.separators[0] || byte == self.separators[1]
    }

    #[inline(always)]
    fn line_length(self, line: &[u8], end: usize) -> Option<usize> {
        match &line[end..] {
            [b'\n', ..] => Some(end + 1),
            [b'\r' | b' ', b'\n', ..] => Some(end + 2),
            [next, more @ ..] if self.has_more && self.separates(*next) => {
                let stop = memchr::memchr3(b'\n', b'\r', b'"', more)?;
                match more[stop..] {
                    [b'\n', ..] => Some(end + stop + 2),
                    [b'\r', b'\n', ..] => Some(end + stop + 3),
                    _ => None,
                }
            }
            _ => None,
        }
    }
}

/// A number without a leading zero, and where its first 16 digits end.
#[inline(always)]
fn number(window: &[u8; WINDOW], start: usize) -> Option<(u64, usize)> {
    let (mut value, mut length) = leading_digits(*window[start..].first_chunk()?);
    if length == 8 {
        let (low, more) = leading_digits(*window[start + 8..].first_chunk()?);
        (value, length) = (value * 10_u64.pow(more as u32) + low, 8 + more);
    }
    (length == 1 || length > 1 && window[start] != b'0').then_some((value, start + length))
}
