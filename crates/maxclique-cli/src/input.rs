//! Reading the graph that an argument names.

use std::io;
use std::panic::resume_unwind;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use maxclique_formats::{GraphFile, ReadMonitor, Reader};

use crate::output;

/// A regular file up to this size is read in a few milliseconds, with no need to watch the clock.
const QUICK_BYTES: u64 = 8 << 20;

const POLL_INTERVAL: Duration = Duration::from_millis(5);

/// A read may run this long past a stop, since a whole graph gives a far better answer than none.
const GRACE: Duration = Duration::from_millis(40);

pub fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".to_owned() } else { path.display().to_string() }
}

/// Reads the graph, and prints its warnings.
pub fn read(path: &Path, reader: Reader) -> anyhow::Result<GraphFile> {
    let file = if is_standard_stream(path) {
        reader.read(io::stdin().lock())
    } else {
        reader.read_path(path)
    };
    let file = file.with_context(|| name_of(path))?;
    for warning in &file.warnings {
        output::warn(&format!("{}: {warning}", name_of(path)));
    }
    Ok(file)
}

/// Like [`read`], but gives up with `None` soon after `should_stop`, even on a stalled pipe.
pub fn read_unless(
    path: &Path,
    monitor: &ReadMonitor,
    should_stop: impl Fn() -> bool,
) -> anyhow::Result<Option<GraphFile>> {
    let reader = Reader::new().monitor(monitor.clone());
    let is_quick = path.metadata().is_ok_and(|file| file.is_file() && file.len() <= QUICK_BYTES);
    if is_quick && !is_standard_stream(path) {
        return read(path, reader).map(Some);
    }
    let (sender, receiver) = mpsc::channel();
    let path = path.to_owned();
    let reading = thread::Builder::new().spawn(move || drop(sender.send(read(&path, reader))))?;
    let mut stopped_at = None;
    loop {
        match receiver.recv_timeout(POLL_INTERVAL) {
            Ok(file) => return file.map(Some),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return reading.join().map_or_else(|panic| resume_unwind(panic), |()| Ok(None));
            }
        }
        if should_stop() && stopped_at.get_or_insert_with(Instant::now).elapsed() >= GRACE {
            return Ok(None);
        }
    }
}
