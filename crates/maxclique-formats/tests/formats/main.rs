//! Files as tools and people write them.

mod attributes;
mod compression;
mod declarations;
mod dimacs;
mod directed;
mod evidence;
mod groups;
mod refusals;
mod round_trip;
mod spellings;
mod thresholds;
mod weights;

use std::io::{self, Read};

use maxclique_formats::{GraphFile, ReadError, Reader};

fn read(bytes: impl AsRef<[u8]>) -> Result<GraphFile, ReadError> {
    Reader::new().read(bytes.as_ref())
}

fn edges(file: &GraphFile) -> Vec<(usize, usize)> {
    file.graph.edges().collect()
}

/// The edges by label, such as `a-b b-c`, in a fixed order.
fn named_edges(file: &GraphFile) -> String {
    let name = |(u, v)| {
        let mut ends = [u, v].map(|vertex| file.labels.label(vertex).to_string());
        ends.sort();
        ends.join("-")
    };
    let mut names: Vec<String> = file.graph.edges().map(name).collect();
    names.sort();
    names.join(" ")
}

/// Hands out a few bytes at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.1.min(buffer.len());
        self.0.read(&mut buffer[..count])
    }
}
