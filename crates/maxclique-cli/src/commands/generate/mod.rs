mod families;

use std::io;
use std::path::PathBuf;

use anyhow::Context;
use maxclique_formats::Format;

use crate::{input, output, values};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    #[command(subcommand)]
    family: Family,

    /// Where to write, as DIMACS: binary if the name ends in .b [default: standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    output: Option<PathBuf>,
}

#[derive(Debug, clap::Subcommand)]
enum Family {
    /// Each pair of vertices is an edge with the same probability
    Random(Random),
    /// A random graph with a clique hidden in it
    Planted {
        #[command(flatten)]
        random: Random,
        /// The number of vertices in the hidden clique
        clique: usize,
    },
    /// Binary words, adjacent when they differ in enough places; a clique is an error-correcting code
    Hamming {
        /// The bits in a word
        length: u32,
        /// The fewest places in which adjacent words differ
        distance: u32,
    },
    /// Like hamming, for the words with a given number of ones
    Johnson {
        /// The bits in a word
        length: u32,
        /// The ones in a word
        weight: u32,
        /// The fewest places in which adjacent words differ
        distance: u32,
    },
}

#[derive(Debug, clap::Args)]
struct Random {
    /// The number of vertices
    vertices: usize,
    /// The probability of each edge
    #[arg(value_parser = values::probability)]
    density: f64,
    /// The same seed gives the same graph
    #[arg(long, default_value_t = 1)]
    seed: u64,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let graph = match arguments.family {
        Family::Random(Random { vertices, density, seed }) => {
            families::planted(vertices, density, 0, seed)
        }
        Family::Planted { random: Random { vertices, density, seed }, clique } => {
            families::planted(vertices, density, clique, seed)
        }
        Family::Hamming { length, distance } => families::hamming(length, distance),
        Family::Johnson { length, weight, distance } => families::johnson(length, weight, distance),
    }?;
    match arguments.output.as_deref().filter(|path| !input::is_standard_stream(path)) {
        None => maxclique_formats::write(&graph, Format::Dimacs, io::stdout().lock())
            .context("standard output")?,
        Some(path) => {
            let is_binary = path.extension().is_some_and(|extension| extension == "b");
            let format = if is_binary { Format::DimacsBinary } else { Format::Dimacs };
            output::write_file(path, |file| maxclique_formats::write(&graph, format, file))?;
        }
    }
    Ok(0)
}
