use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, detect, dimacs};

/// Reads a graph, telling its format from its content.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Reader {
    monitor: ReadMonitor,
}

/// Lets another thread see what a [`Reader`] has learnt so far. Clones share their state.
#[derive(Debug, Clone, Default)]
pub struct ReadMonitor(Arc<OnceLock<usize>>);

impl ReadMonitor {
    /// The number of vertices, once the file's header has given it.
    pub fn declared_vertices(&self) -> Option<usize> {
        self.0.get().copied()
    }

    pub(crate) fn declare_vertices(&self, count: usize) {
        self.0.get_or_init(|| count);
    }
}

impl Reader {
    /// A reader with the default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reports to `monitor` while reading.
    pub fn monitor(self, monitor: ReadMonitor) -> Self {
        Self { monitor }
    }

    /// Reads the file at `path`.
    ///
    /// # Errors
    ///
    /// Fails if the file cannot be read or is not a graph.
    pub fn read_path(self, path: impl AsRef<Path>) -> Result<GraphFile, ReadError> {
        self.read(File::open(path)?)
    }

    /// Reads `input` to its end. It needs no buffer of its own.
    ///
    /// # Errors
    ///
    /// Fails if `input` does, or is not a graph.
    pub fn read(self, mut input: impl Read) -> Result<GraphFile, ReadError> {
        self.read_dyn(&mut input)
    }

    fn read_dyn(self, input: &mut dyn Read) -> Result<GraphFile, ReadError> {
        // A byte-order mark selects its encoding. Without one, the bytes pass through untouched.
        let mut decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
        let mut lines = Lines::new(&mut decoded);
        match detect::format(lines.peek(detect::HEAD_BYTES)?)? {
            Format::Dimacs => dimacs::text::read(lines, &self.monitor),
            Format::DimacsBinary => dimacs::binary::read(lines, &self.monitor),
        }
    }
}
