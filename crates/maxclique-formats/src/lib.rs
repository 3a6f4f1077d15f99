//! Reads and writes graph files for the [`maxclique`] solver.
//!
//! ```
//! let file = maxclique_formats::Reader::new().read("p edge 3 2\ne 1 2\ne 2 3\n".as_bytes())?;
//! assert_eq!(file.graph.edge_count(), 2);
//! assert_eq!(file.labels.label(0).to_string(), "1");
//! # Ok::<(), maxclique_formats::ReadError>(())
//! ```

mod detect;
mod dimacs;
mod error;
mod fields;
mod labels;
mod lines;
mod reader;

use std::io::{self, BufWriter, Write};

pub use error::ReadError;
pub use labels::{Label, Labels};
use maxclique::Graph;
pub use reader::{ReadMonitor, Reader};

/// A way of writing a graph in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// DIMACS text: a `p` line, then an `e` line for each edge.
    Dimacs,
    /// DIMACS binary: a text preamble, then the lower triangle of the adjacency matrix.
    DimacsBinary,
}

/// A graph, with what its file said about it.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct GraphFile {
    /// The graph, with its vertices numbered from 0.
    pub graph: Graph,
    /// What the file calls each vertex.
    pub labels: Labels,
    /// How the file was written.
    pub format: Format,
    /// Anything suspicious that did not stop the reading, one sentence each.
    pub warnings: Vec<String>,
}

/// Writes `graph` to `output`, which needs no buffer of its own.
///
/// # Errors
///
/// Passes on any error of `output`.
pub fn write(graph: &Graph, format: Format, output: impl Write) -> io::Result<()> {
    let mut output = BufWriter::new(output);
    match format {
        Format::Dimacs => dimacs::text::write(graph, &mut output)?,
        Format::DimacsBinary => dimacs::binary::write(graph, &mut output)?,
    }
    output.flush()
}
