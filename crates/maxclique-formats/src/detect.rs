//! Tells a file's format from its first bytes.

use crate::{Format, ReadError};

/// How much of a file detection looks at.
pub const HEAD_BYTES: usize = 256;

pub fn format(head: &[u8]) -> Result<Format, ReadError> {
    let text = head.trim_ascii_start();
    let starts_with = |prefix: &str| {
        text.get(..prefix.len()).is_some_and(|start| start.eq_ignore_ascii_case(prefix.as_bytes()))
    };
    if text.is_empty() && head.len() < HEAD_BYTES {
        Err(ReadError::new("the file is empty"))
    } else if starts_with("<!doctype html") || starts_with("<html") {
        Err(ReadError::new("this is a web page, not a graph; download the raw file"))
    } else if starts_with("version https://git-lfs") {
        Err(ReadError::new("this is a Git LFS pointer, not a graph; fetch it with `git lfs pull`"))
    } else if is_binary_dimacs(head) {
        Ok(Format::DimacsBinary)
    } else {
        Ok(Format::Dimacs)
    }
}

/// A number alone on the first line, then a DIMACS comment or header.
fn is_binary_dimacs(head: &[u8]) -> bool {
    let Some(end) = memchr::memchr(b'\n', head) else { return false };
    let length = head[..end].trim_ascii();
    !length.is_empty()
        && length.iter().all(u8::is_ascii_digit)
        && matches!(head[end..].trim_ascii_start().first(), Some(b'c' | b'p' | b'C' | b'P'))
}
