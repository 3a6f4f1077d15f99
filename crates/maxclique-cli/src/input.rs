//! Reading the graph that an argument names.

use std::io;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::ValueEnum;
use maxclique_formats::{Directed, Format, GraphFile, ReadError, ReadMonitor, Reader};

use crate::{output, progress, values};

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

#[derive(Debug, Clone, Copy, ValueEnum)]
enum DirectedName {
    /// An arc in either direction makes an edge
    Either,
    /// Only a pair of opposite arcs does
    Mutual,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum YesOrNo {
    Yes,
    No,
}

// How to read a graph. A doc comment here would replace the help of each command.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Reading {
    /// Read the graph in this format [default: told from its content]
    #[arg(long, value_name = "F", value_parser = values::format())]
    format: Option<Format>,

    /// Which arcs of a directed graph become edges [default: either]
    #[arg(long)]
    directed: Option<DirectedName>,

    /// Whether an edge list's first row is a header [default: told from its rows]
    #[arg(long)]
    header: Option<YesOrNo>,

    /// Ignore the vertex weights in the graph's file
    #[arg(long, conflicts_with_all = ["weights", "weight_attribute"])]
    unweighted: bool,

    /// Take vertex weights from this file of `label weight` rows
    #[arg(long, value_name = "FILE", conflicts_with = "weight_attribute")]
    weights: Option<PathBuf>,

    /// Take vertex weights from this GraphML or GML attribute [default: weight, if there is one]
    #[arg(long, value_name = "NAME")]
    weight_attribute: Option<String>,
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
            output::warn(&format!("{}: {warning}", name_of(path)));
        }
        Ok(file)
    }

    fn reader(&self) -> Reader {
        let mut reader = Reader::new();
        if let Some(format) = self.format {
            reader = reader.format(format);
        }
        if let Some(header) = self.header {
            reader = reader.header(header == YesOrNo::Yes);
        }
        if self.unweighted || self.weights.is_some() {
            reader = reader.unweighted();
        }
        if let Some(name) = &self.weight_attribute {
            reader = reader.weight_attribute(name);
        }
        match self.directed {
            Some(DirectedName::Either) => reader.directed(Directed::Either),
            Some(DirectedName::Mutual) => reader.directed(Directed::Mutual),
            None => reader,
        }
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
