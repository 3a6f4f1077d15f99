//! Reading the graph that an argument names.

pub mod claim;
mod reading;

use std::io;
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use maxclique::Problem;
use maxclique_formats::{GraphFile, ReadError, ReadMonitor, Reader};

use crate::progress;
pub use reading::Reading;

/// A regular file up to this size is read in a few milliseconds, with no need to watch the clock.
const QUICK_BYTES: u64 = 8 << 20;

const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A read may run this long past a stop, since a whole graph gives a far better answer than none.
const GRACE: Duration = Duration::from_millis(40);

/// A shorter read would only make the bar flicker.
const BAR_DELAY: Duration = Duration::from_millis(200);

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// The problem that is `asked` for, or else the one that the file states.
pub fn problem(asked: Option<Problem>, file: Option<&GraphFile>) -> Problem {
    asked.or_else(|| file?.format.problem()).unwrap_or_default()
}

/// A small file of text, in UTF-8 or, as PowerShell saves redirected output, in UTF-16.
pub fn read_text(source: impl io::Read) -> io::Result<String> {
    io::read_to_string(
        encoding_rs_io::DecodeReaderBytesBuilder::new().strip_bom(true).build(source),
    )
}

impl Reading {
    /// Reads the graph, and prints its warnings.
    pub fn read(&self, path: &Path) -> anyhow::Result<GraphFile> {
        self.read_unless(path, &ReadMonitor::default(), || false)?.context("the read was stopped")
    }

    /// Like [`Self::read`], but gives up with `None` soon after `should_stop`, even on a stalled pipe.
    pub fn read_unless(
        &self,
        path: &Path,
        monitor: &ReadMonitor,
        should_stop: impl Fn() -> bool,
    ) -> anyhow::Result<Option<GraphFile>> {
        let metadata =
            path.metadata().ok().filter(|file| file.is_file() && !is_standard_stream(path));
        let (reader, size) =
            (self.reader().monitor(monitor.clone()), metadata.map(|file| file.len()));
        let result = if size.is_some_and(|size| size <= QUICK_BYTES) && !may_be_packed(path) {
            Some(reader.read_path(path))
        } else {
            read_in_background(path, reader, size, monitor, should_stop)?
        };
        let mut file = result.transpose().with_context(|| name_of(path))?;
        if let Some(table) = &self.weights {
            let weigh = |file: GraphFile| file.with_weights_from(std::fs::File::open(table)?);
            file = file.map(weigh).transpose().with_context(|| table.display().to_string())?;
        }
        for warning in file.iter().flat_map(|file| &file.warnings) {
            self.doubt(path, warning)?;
        }
        Ok(file)
    }
}

/// A small compressed file can take long to read. Each kind has a byte outside plain ASCII text
/// near its start.
fn may_be_packed(path: &Path) -> bool {
    let mut start = [0; 4];
    let is_read = std::fs::File::open(path)
        .and_then(|mut file| io::Read::read_exact(&mut file, &mut start))
        .is_ok();
    is_read
        && (start.starts_with(b"BZh")
            || start.iter().any(|byte| !byte.is_ascii_graphic() && !byte.is_ascii_whitespace()))
}

fn read_in_background(
    path: &Path,
    reader: Reader,
    size: Option<u64>,
    monitor: &ReadMonitor,
    should_stop: impl Fn() -> bool,
) -> io::Result<Option<Result<GraphFile, ReadError>>> {
    let (sender, receiver) = mpsc::channel();
    let path = path.to_owned();
    let reading = thread::Builder::new().spawn(move || {
        let is_piped = is_standard_stream(&path);
        drop(sender.send(if is_piped {
            reader.read(io::stdin().lock())
        } else {
            reader.read_path(path)
        }));
    })?;
    let (started, mut stopped_at, mut bar) = (Instant::now(), None, None);
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(file) => return Ok(Some(file)),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return reading.join().map_or_else(|panic| resume_unwind(panic), |()| Ok(None));
            }
        }
        if should_stop() && stopped_at.get_or_insert_with(Instant::now).elapsed() >= GRACE {
            return Ok(None);
        }
        if started.elapsed() >= BAR_DELAY
            && let Some(bar) = bar.get_or_insert_with(|| progress::reading_bar(size))
        {
            bar.set_position(monitor.bytes_read());
        }
    }
}
