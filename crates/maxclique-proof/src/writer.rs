//! Streams text to a file, and keeps an eye on the clock.

use maxclique::Status;
use maxclique::internals::StopCondition;

use crate::files::Draft;
use crate::{Error, Vertex};

const BUFFER_BYTES: usize = 1 << 18;

pub struct Writer<'a> {
    file: &'a Draft,
    pub text: Text,
    /// The bytes written so far, to this file and to any before it.
    pub bytes: u64,
    pub stop: &'a StopCondition,
    on_progress: &'a dyn Fn(u64),
}

impl<'a> Writer<'a> {
    pub fn new(
        file: &'a Draft,
        bytes: u64,
        stop: &'a StopCondition,
        on_progress: &'a dyn Fn(u64),
    ) -> Self {
        Self { file, text: Text::default(), bytes, stop, on_progress }
    }

    /// To be called often. It writes out a full buffer.
    pub fn poll(&mut self) -> Result<(), Error> {
        if self.text.0.len() < BUFFER_BYTES { Ok(()) } else { self.flush() }
    }

    pub fn flush(&mut self) -> Result<(), Error> {
        self.file.write(&self.text.0)?;
        self.bytes += self.text.0.len() as u64;
        self.text.0.clear();
        (self.on_progress)(self.bytes);
        check(self.stop)
    }
}

pub fn check(stop: &StopCondition) -> Result<(), Error> {
    stop.stop_reason().map_or(Ok(()), |status| Err(Error::Stopped(status)))
}

/// For a step that gives nothing if `stop` is met.
pub fn stopped(stop: &StopCondition) -> Error {
    Error::Stopped(stop.stop_reason().unwrap_or(Status::Interrupted))
}

/// Numbers and variables come after a space.
#[derive(Default)]
pub struct Text(pub Vec<u8>);

impl Text {
    pub fn put(&mut self, text: &str) -> &mut Self {
        self.0.extend_from_slice(text.as_bytes());
        self
    }

    pub fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.put(" ").put(itoa::Buffer::new().format(number))
    }

    /// The literal that says that the vertex is in the set, or that it is not.
    pub fn literal(&mut self, vertex: Vertex, is_in: bool) -> &mut Self {
        self.put(if is_in { " x" } else { " ~x" }).put(itoa::Buffer::new().format(vertex + 1))
    }
}
