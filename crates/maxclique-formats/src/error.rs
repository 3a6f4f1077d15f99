use std::io;

use crate::text::escape_controls;

/// Why a file is not a readable graph. Its text is one line, which names the line at fault.
#[derive(Debug, thiserror::Error)]
#[error("{}{cause}", line.map_or(String::new(), |line| format!("line {line}: ")))]
pub struct ReadError {
    line: Option<u64>,
    cause: Cause,
}

#[derive(Debug, thiserror::Error)]
enum Cause {
    #[error(transparent)]
    Io(io::Error),
    #[error("{0}")]
    Content(String),
}

impl ReadError {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        // Other crates' messages can quote the file.
        Self { line: None, cause: Cause::Content(escape_controls(&cause.into())) }
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    /// The line at fault, counted from 1, if there is one.
    pub fn line(&self) -> Option<u64> {
        self.line
    }

    /// The system's error, if the file could not be read at all.
    pub fn io_error(&self) -> Option<&io::Error> {
        match &self.cause {
            Cause::Io(error) => Some(error),
            Cause::Content(_) => None,
        }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        // A decompressor's complaint travels up inside an I/O error.
        error.downcast().unwrap_or_else(|error| Self { line: None, cause: Cause::Io(error) })
    }
}

impl From<maxclique::Error> for ReadError {
    fn from(error: maxclique::Error) -> Self {
        Self::new(error.to_string())
    }
}

pub(crate) fn half_an_edge() -> ReadError {
    ReadError::new("an edge needs two vertices")
}

pub(crate) fn several_graphs() -> ReadError {
    ReadError::new("the file holds more than one graph; put each in a file of its own")
}

/// A piece of the file for a message: short, and safe to show on a terminal.
pub(crate) fn shown(bytes: &[u8]) -> String {
    const SHOWN: usize = 32;
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4 * SHOWN + 1)]);
    let start: String = text.chars().take(SHOWN).collect();
    format!("{}{}", start.escape_debug(), if start.len() < text.len() { "..." } else { "" })
}

pub(crate) fn quoted(bytes: &[u8]) -> String {
    format!("\"{}\"", shown(bytes))
}
