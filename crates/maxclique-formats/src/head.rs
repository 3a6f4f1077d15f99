//! The start of a file, from which its layout is told.

use std::io;

use crate::lines::Lines;

/// How much of a file without a signature is looked at.
const HEAD_BYTES: usize = 1 << 16;

/// The start of a file.
pub struct Head<'a> {
    /// Whole lines, unless the first is longer than all that was read.
    pub text: &'a [u8],
    /// What was read of the next line.
    pub cut_line: &'a [u8],
    pub is_whole: bool,
}

impl<'a> Head<'a> {
    pub fn of(lines: &'a mut Lines<'_>) -> io::Result<Self> {
        Self::of_length(lines, HEAD_BYTES)
    }

    pub fn of_length(lines: &'a mut Lines<'_>, bytes: usize) -> io::Result<Self> {
        let text = lines.peek(bytes)?;
        let is_whole = text.len() < bytes;
        let end = memchr::memrchr2(b'\n', b'\r', text).filter(|_| !is_whole);
        let (text, cut_line) = text.split_at(end.map_or(text.len(), |end| end + 1));
        Ok(Self { text, cut_line, is_whole })
    }

    pub fn lines(&self) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        lines_of(self.text)
    }
}

pub fn lines_of(text: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = text.split_inclusive(|&byte| byte == b'\n');
    let bare = lines.map(|line| line.strip_suffix(b"\n").unwrap_or(line));
    bare.flat_map(|line| line.strip_suffix(b"\r").unwrap_or(line).split(|&byte| byte == b'\r'))
}
