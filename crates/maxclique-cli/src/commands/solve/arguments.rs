use std::path::PathBuf;
use std::time::Duration;

use maxclique::{Options, Problem, Simd, Split, Value};

use crate::values::{self, AlgorithmName, SimdName};
use crate::{fixed, input};

#[derive(Debug, Clone, clap::Args)]
pub struct Arguments {
    /// The graph, in any common format; - for standard input
    pub(super) file: PathBuf,

    /// What to look for [default: clique, unless the file's format states a problem]
    #[arg(long, value_parser = values::problem())]
    pub(super) problem: Option<Problem>,

    /// Print one JSON object
    #[arg(long)]
    pub(super) json: bool,

    /// Show what presolve removed, the method, and each better solution or bound, on standard error
    #[arg(long)]
    pub(super) verbose: bool,

    /// Search on this many threads [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = values::positive)]
    pub(super) threads: Option<u32>,

    /// Stop this long after starting, with the best solution and a proven bound: 2.5 (seconds),
    /// 500ms, 10m, 3h
    #[arg(long, value_name = "T", value_parser = values::duration)]
    pub(super) time_limit: Option<Duration>,

    /// Stop at the first solution at least as good as K, or prove that there is none
    #[arg(long, value_name = "K", value_parser = values::value, allow_negative_numbers = true)]
    pub(super) target: Option<Value>,

    /// Stop once the bound is within this share of the solution: 0.01 or 1%
    #[arg(long, value_name = "G", value_parser = values::share, conflicts_with_all = ["target", "all", "count", "top", "proof"])]
    pub(super) gap: Option<f64>,

    /// Start from this solution, in any form that verify takes; one that is invalid is repaired
    #[arg(long, value_name = "FILE", conflicts_with = "each")]
    pub(super) start: Option<PathBuf>,

    /// List the K best maximal solutions, best first
    #[arg(long, value_name = "K", value_parser = values::positive, conflicts_with_all = ["target", "all", "count", "each", "checkpoint", "proof", "reproducible"])]
    pub(super) top: Option<u32>,

    #[command(flatten)]
    pub(super) fixed: fixed::Fixing,

    /// Give the same vertices on any number of threads and any back end, if the run finishes
    #[arg(long)]
    pub(super) reproducible: bool,

    /// Solve each graph of a graph6 or sparse6 file, in order; a time limit is then for each
    #[arg(long, conflicts_with_all = ["all", "checkpoint", "verbose", "weights", "weight_attribute", "label_attribute", "columns"])]
    pub(super) each: bool,

    /// List every optimal solution, a line each, as they are found
    #[arg(long, group = "every", conflicts_with_all = ["count", "target", "checkpoint"])]
    pub(super) all: bool,

    /// Count the optimal solutions
    #[arg(long, group = "every", conflicts_with = "target")]
    pub(super) count: bool,

    /// With --all or --count: take every solution, maximal or not, that is at most D from the optimum
    #[arg(long, value_name = "D", value_parser = values::distance, requires = "every", allow_negative_numbers = true)]
    pub(super) within: Option<Value>,

    /// Save progress in this file, and resume from it if it exists
    #[arg(long, value_name = "FILE")]
    pub(super) checkpoint: Option<PathBuf>,

    /// How often to save progress
    #[arg(long, value_name = "T", default_value = "60s", value_parser = values::duration, requires = "checkpoint")]
    pub(super) checkpoint_every: Duration,

    /// Write a proof of the answer to STEM.opb and STEM.pbp, for `veripb STEM.opb STEM.pbp`
    #[arg(long, value_name = "STEM", conflicts_with_all = ["each", "include", "exclude"])]
    pub(super) proof: Option<PathBuf>,

    /// Which search to run
    #[arg(long, default_value = "auto")]
    pub(super) algorithm: AlgorithmName,

    /// How threads share the search
    #[arg(long, value_name = "S", default_value = "resplit", value_parser = values::split())]
    pub(super) split: Split,

    /// How far from the root resplit and stealing go [default: 3 for paper, 12 for auto]
    #[arg(long, value_name = "D", value_parser = values::positive)]
    pub(super) split_depth: Option<u32>,

    /// Which vector instructions to use
    #[arg(long, default_value = "auto")]
    pub(super) simd: SimdName,

    #[command(flatten)]
    pub(super) reading: input::Reading,
}

impl Arguments {
    pub fn threads(&self) -> Option<usize> {
        self.threads.map(|threads| threads as usize)
    }

    /// Never [`Simd::Auto`].
    pub fn simd(&self) -> Result<Simd, maxclique::Error> {
        match self.simd.into() {
            Simd::Auto => Ok(Simd::best()),
            simd if simd.is_supported() => Ok(simd),
            simd => Err(maxclique::Error::UnsupportedSimd(simd)),
        }
    }

    pub(super) fn options(&self, problem: Problem) -> Options {
        let mut options = Options::new()
            .problem(problem)
            .algorithm(self.algorithm.into())
            .split(self.split)
            .reproducible(self.reproducible);
        if let Some(target) = self.target {
            options = options.target(target);
        }
        if let Some(gap) = self.gap {
            options = options.gap(gap);
        }
        if let Some(distance) = self.within {
            options = options.within(distance);
        }
        if let Some(depth) = self.split_depth {
            options = options.split_depth(depth);
        }
        options
    }
}
