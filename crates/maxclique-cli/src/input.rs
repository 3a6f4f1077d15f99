//! Reading the graph that an argument names.

use std::io;
use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Context;
use clap::ValueEnum;
use maxclique::Problem;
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

/// A small file of text, in UTF-8 or, as PowerShell saves redirected output, in UTF-16.
pub fn read_text(source: impl io::Read) -> io::Result<String> {
    io::read_to_string(
        encoding_rs_io::DecodeReaderBytesBuilder::new().strip_bom(true).build(source),
    )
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

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Loops {
    /// They are dropped
    Ignore,
    /// A looped vertex is in no independent set, and in every cover
    Conflict,
}

// How to read a graph. A doc comment here would replace the help of each command.
#[derive(Debug, Clone, clap::Args)]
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

    /// The columns of a table that hold an edge's ends, by name or by number from 1 [default: told from its header]
    #[arg(long, value_name = "A,B", value_parser = two_columns)]
    columns: Option<[String; 2]>,

    /// What an edge from a vertex to itself means [default: ignore]
    #[arg(long)]
    loops: Option<Loops>,

    /// Take the labels from this attribute of GraphML, GML, GEXF, DOT or JSON, such as igraph's `name`
    #[arg(long, value_name = "NAME")]
    label_attribute: Option<String>,

    /// Ignore the vertex weights in the graph's file
    #[arg(long, conflicts_with_all = ["weights", "weight_attribute"])]
    unweighted: bool,

    /// Take vertex weights from this file of `label weight` rows
    #[arg(long, value_name = "FILE", conflicts_with = "weight_attribute")]
    weights: Option<PathBuf>,

    /// Take vertex weights from this attribute of GraphML, GML, GEXF, DOT or JSON [default: weight, if there is one]
    #[arg(long, value_name = "NAME")]
    weight_attribute: Option<String>,
}

fn two_columns(text: &str) -> Result<[String; 2], &'static str> {
    match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
        [from, to] if !from.is_empty() && !to.is_empty() => Ok([from.to_owned(), to.to_owned()]),
        _ => Err(
            "expected two names or numbers with a comma between them, such as `from,to` or `2,3`",
        ),
    }
}

impl Reading {
    /// The vertices that their loops keep out of an independent set.
    pub fn barred<'a>(&self, file: &'a GraphFile, problem: Problem) -> &'a [usize] {
        if self.loops == Some(Loops::Conflict) && problem != Problem::Clique {
            &file.looped
        } else {
            &[]
        }
    }

    /// Warns if loops are dropped by default from a problem in which they could mean something.
    pub fn warn_of_loops(&self, file: &mut GraphFile, path: &Path, problem: Problem) {
        if self.loops.is_some() || problem == Problem::Clique || file.looped.is_empty() {
            return;
        }
        let loops = output::counted(file.looped.len() as u64, "loop is", "loops are");
        let warning = if problem == Problem::VertexCover {
            format!(
                "{loops} not covered; `--loops conflict` covers them, and `--loops ignore` drops them without this warning"
            )
        } else {
            format!(
                "{loops} dropped; `--loops conflict` keeps their vertices out of the set, and `--loops ignore` drops them without this warning"
            )
        };
        output::warn(&format!("{}: {warning}", name_of(path)));
        file.warnings.push(warning);
    }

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

    pub fn reader(&self) -> Reader {
        let mut reader = Reader::new();
        if let Some(format) = self.format {
            reader = reader.format(format);
        }
        if let Some(header) = self.header {
            reader = reader.header(header == YesOrNo::Yes);
        }
        if let Some([from, to]) = &self.columns {
            reader = reader.columns(from, to);
        }
        if let Some(name) = &self.label_attribute {
            reader = reader.label_attribute(name);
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
