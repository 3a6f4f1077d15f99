mod report;
mod screen;
mod speedup;
mod tree;

use std::ops::RangeInclusive;
use std::path::Path;

use anyhow::Context;
use maxclique::{Options, Split, internals};
use maxclique_study::{Clock, Study, Trial};

use crate::input;
use crate::values::{self, AlgorithmName};
use screen::Screen;

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Count the nodes of the sequential search, and say where its optimum lies
    Tree(tree::Arguments),
    /// Compare ways of splitting the search, with simulated workers or real threads
    Speedup(speedup::Arguments),
    /// Write an HTML page with plots of the tree and of simulated speedups
    Report(report::Arguments),
}

pub fn run(command: &Command) -> anyhow::Result<u8> {
    match command {
        Command::Tree(arguments) => tree::run(arguments),
        Command::Speedup(arguments) => speedup::run(arguments),
        Command::Report(arguments) => report::run(arguments),
    }?;
    Ok(0)
}

#[derive(Debug, clap::Args)]
struct Common {
    /// Print one JSON object a line
    #[arg(long)]
    json: bool,

    /// Which search to study
    #[arg(long, default_value = "paper")]
    algorithm: AlgorithmName,

    #[command(flatten)]
    reading: input::Reading,
}

impl Common {
    /// Reads a graph, and runs `measure` on it while showing progress.
    fn study<T>(
        &self,
        path: &Path,
        split_depth: Option<u32>,
        measure: impl FnOnce(&Study<'_>, &Screen) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let file = self.reading.read(path)?;
        if file.graph.weights().is_some() {
            crate::output::warn("studies ignore vertex weights");
        }
        let mut options = Options::new().algorithm(self.algorithm.into());
        if let Some(depth) = split_depth {
            options = options.split_depth(depth);
        }
        let graph = internals::with_edges(&file.graph).with_context(|| input::name_of(path))?;
        let study = Study::new(&graph, &options).with_context(|| input::name_of(path))?;
        Screen::during(&study, &input::name_of(path), |screen| measure(&study, screen))
    }
}

/// Which trials to run.
#[derive(Debug, clap::Args)]
struct Plan {
    /// Numbers of workers, such as 7,8,16-64 [default: 1, 2, 4, ... 64]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = values::workers)]
    workers: Vec<RangeInclusive<usize>>,

    /// Ways of splitting, such as distance-1,resplit [default: all]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = values::split())]
    split: Vec<Split>,

    /// How far from the root resplit and stealing go [default: 3 for paper, 12 for auto]
    #[arg(long, value_name = "D", value_parser = values::positive)]
    split_depth: Option<u32>,

    /// Simulate time in the engine's units of work, of about a nanosecond, and not in nodes
    #[arg(long)]
    work: bool,
}

const DEFAULT_WORKERS: [usize; 7] = [1, 2, 4, 8, 16, 32, 64];

impl Plan {
    fn trials(&self, default_workers: &[usize]) -> Vec<Trial> {
        let given: Vec<usize> = self.workers.iter().cloned().flatten().collect();
        let workers = if given.is_empty() { default_workers } else { &given };
        let splits = if self.split.is_empty() { Split::ALL } else { &self.split };
        let clock = if self.work { Clock::Work } else { Clock::Nodes };
        let of_split = |&split| {
            workers.iter().map(move |&workers| Trial::new(split, workers).with_clock(clock))
        };
        splits.iter().flat_map(of_split).collect()
    }
}
