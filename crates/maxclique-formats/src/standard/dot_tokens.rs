//! Splits DOT into tokens, as it arrives.

use std::io::BufRead;

use crate::ReadError;
use crate::limits::MAX_LINE_BYTES;
use crate::lines::Lines;
use crate::text::LabelDecoder;

#[derive(Debug, PartialEq)]
pub enum Token {
    /// A name or a number, which may be a keyword.
    Word(String),
    /// A string in quotation marks or in angle brackets.
    Quoted(String),
    /// `--` or `->`.
    Edge,
    Sign(u8),
    End,
}

impl Token {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

pub struct Tokens<'a> {
    lines: Lines<'a>,
    pub decoder: LabelDecoder,
}

impl<'a> Tokens<'a> {
    pub fn new(lines: Lines<'a>) -> Self {
        Self { lines, decoder: LabelDecoder::default() }
    }

    pub fn line(&self) -> u64 {
        self.lines.line_number() + 1
    }

    pub fn next(&mut self) -> Result<Token, ReadError> {
        loop {
            let sign = match *self.lines.peek(2)? {
                [] | [0x1A, ..] => return Ok(Token::End),
                [b'/', b'/'] | [b'#', ..] => {
                    self.take_while(|rest| !b"\r\n".contains(&rest[0]))?;
                    continue;
                }
                [b'/', b'*'] => {
                    self.lines.consume(2);
                    self.take_enclosed("a comment", 2, |rest| rest != b"*/")?;
                    continue;
                }
                [b'-', b'-' | b'>'] => {
                    self.lines.consume(2);
                    return Ok(Token::Edge);
                }
                [b'"', ..] => return self.string(),
                [b'<', ..] => return self.html(),
                [first, ..] if is_in_word(first) || first == b'-' => {
                    self.lines.consume(1);
                    let word = [vec![first], self.take_while(|rest| is_in_word(rest[0]))?].concat();
                    if first == b'-' && !word[1..].iter().all(|byte| b"0123456789.".contains(byte))
                    {
                        return Err(ReadError::new(
                            "a DOT name with a hyphen needs quotation marks",
                        ));
                    }
                    return Ok(Token::Word(self.decoder.decode(&word).into_owned()));
                }
                [sign, ..] => sign,
            };
            self.lines.consume(1);
            if !sign.is_ascii_whitespace() {
                return Ok(Token::Sign(sign));
            }
        }
    }

    fn string(&mut self) -> Result<Token, ReadError> {
        self.lines.consume(1);
        let mut is_escaped = false;
        let raw = self.take_enclosed("a quotation mark", 1, |rest| {
            let is_inside = is_escaped || rest[0] != b'"';
            is_escaped = !is_escaped && rest[0] == b'\\';
            is_inside
        })?;
        Ok(Token::Quoted(
            self.decoder
                .decode(&raw)
                .replace("\\\"", "\"")
                .replace("\\\r\n", "")
                .replace("\\\n", ""),
        ))
    }

    fn html(&mut self) -> Result<Token, ReadError> {
        self.lines.consume(1);
        let mut depth = 1_usize;
        let raw = self.take_enclosed("an angle bracket", 1, |rest| {
            depth = depth + usize::from(rest[0] == b'<') - usize::from(rest[0] == b'>');
            depth > 0
        })?;
        Ok(Token::Quoted(self.decoder.decode(&raw).into_owned()))
    }

    /// Takes what is inside, and skips the `closing` bytes after it.
    fn take_enclosed(
        &mut self,
        what: &str,
        closing: usize,
        is_inside: impl FnMut(&[u8]) -> bool,
    ) -> Result<Vec<u8>, ReadError> {
        let inside = self.take_while(is_inside)?;
        if self.lines.peek(closing)?.len() < closing {
            return Err(ReadError::new(format!("{what} is never closed")));
        }
        self.lines.consume(closing);
        Ok(inside)
    }

    /// `accepts` sees the next byte, and the one after it if there is one.
    fn take_while(&mut self, mut accepts: impl FnMut(&[u8]) -> bool) -> Result<Vec<u8>, ReadError> {
        let mut taken = Vec::new();
        while let rest @ [first, ..] = self.lines.peek(2)?
            && accepts(rest)
        {
            taken.push(*first);
            self.lines.skip(1, u64::from(taken.ends_with(b"\n")));
            if taken.len() > MAX_LINE_BYTES {
                return Err(ReadError::new(format!(
                    "a token is longer than the limit of {} MiB",
                    MAX_LINE_BYTES >> 20
                )));
            }
        }
        Ok(taken)
    }
}

fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii() || b"_.".contains(&byte)
}
