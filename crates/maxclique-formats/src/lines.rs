//! Splits a stream into lines that end in LF, CRLF or CR.

use std::io::{self, BufRead, ErrorKind, Read};
use std::ops::Range;

use crate::ReadError;
use crate::limits::MAX_LINE_BYTES;

/// Small enough to stay in the cache between the read and the parse.
const BUFFER_BYTES: usize = 1 << 16;

pub struct Lines<'a> {
    input: &'a mut dyn Read,
    /// The unread bytes are `buffer[start..end]`.
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    is_at_end: bool,
    number: u64,
}

impl<'a> Lines<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        Self { input, buffer: vec![0; BUFFER_BYTES], start: 0, end: 0, is_at_end: false, number: 0 }
    }

    /// The next line without its ending, and its number counted from 1.
    pub fn next_line(&mut self) -> Result<Option<(&[u8], u64)>, ReadError> {
        Ok(self.advance()?.map(|line| (&self.buffer[line], self.number)))
    }

    /// Like [`Self::next_line`], but it skips blank lines and those that start with `comment`.
    pub fn next_content(&mut self, comment: u8) -> Result<Option<(&[u8], u64)>, ReadError> {
        while let Some(line) = self.advance()? {
            let first = self.buffer[line.clone()].trim_ascii_start().first();
            // 0x1A ends a file from DOS.
            if first.is_some_and(|&first| first != comment && first != 0x1A) {
                return Ok(Some((&self.buffer[line], self.number)));
            }
        }
        Ok(None)
    }

    /// How many lines have been read.
    pub fn line_number(&self) -> u64 {
        self.number
    }

    /// Moves past a line, and returns where it is in the buffer.
    fn advance(&mut self) -> Result<Option<Range<usize>>, ReadError> {
        let mut searched = 0;
        let (length, ending) = loop {
            let rest = self.buffered();
            let found = memchr::memchr2(b'\n', b'\r', &rest[searched..]).map(|at| searched + at);
            match found.map(|at| (at, &rest[at..])) {
                Some((at, [b'\r', b'\n', ..])) => break (at, 2),
                // The LF of a CRLF may be in the next read.
                Some((at, [b'\r'])) if !self.is_at_end => searched = at,
                Some((at, _)) => break (at, 1),
                None if self.is_at_end && rest.is_empty() => return Ok(None),
                None if self.is_at_end => break (rest.len(), 0),
                None => searched = rest.len(),
            }
            if searched >= MAX_LINE_BYTES {
                let limit = MAX_LINE_BYTES >> 20;
                let cause = format!("the line is longer than the limit of {limit} MiB");
                return Err(ReadError::new(cause).on_line(self.number + 1));
            }
            self.read_more()?;
        };
        let start = self.start;
        self.skip(length + ending, 1);
        Ok(Some(start..start + length))
    }

    /// The next `count` bytes, or all that are left, without consuming them.
    pub fn peek(&mut self, count: usize) -> io::Result<&[u8]> {
        while self.buffered().len() < count && !self.is_at_end {
            self.read_more()?;
        }
        Ok(&self.buffered()[..count.min(self.buffered().len())])
    }

    /// The unread bytes that are at hand, for a parser's fast path.
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// Skips `bytes` buffered bytes, which hold `lines` whole lines.
    pub fn skip(&mut self, bytes: usize, lines: u64) {
        self.start += bytes;
        self.number += lines;
    }

    fn read_more(&mut self) -> io::Result<()> {
        if self.start > 0 {
            self.buffer.copy_within(self.start..self.end, 0);
            (self.start, self.end) = (0, self.end - self.start);
        }
        if self.end == self.buffer.len() {
            self.buffer.resize(2 * self.end, 0);
        }
        match self.input.read(&mut self.buffer[self.end..]) {
            Ok(0) => self.is_at_end = true,
            Ok(count) => self.end += count,
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Lines<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)?;
        Ok(self.buffered())
    }

    fn consume(&mut self, bytes: usize) {
        let lines = self.buffered()[..bytes].iter().filter(|&&byte| byte == b'\n').count();
        self.skip(bytes, lines as u64);
    }
}
