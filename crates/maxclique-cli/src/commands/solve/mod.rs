mod answer;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use anyhow::Context;
use maxclique::{Options, Problem, Simd, Split, Status};
use maxclique_formats::ReadMonitor;

use crate::signals::Signals;
use crate::values::{self, AlgorithmName, SimdName};
use crate::{input, output, progress};
use answer::{Answer, Setting};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graph, in any common format; - for standard input
    file: PathBuf,

    /// What to look for
    #[arg(long, default_value = "clique", value_parser = values::problem())]
    problem: Problem,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    /// Search on this many threads [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = values::positive)]
    threads: Option<u32>,

    /// Stop this long after starting, with the best solution and a proven bound: 2.5 (seconds),
    /// 500ms, 10m, 3h
    #[arg(long, value_name = "T", value_parser = values::duration)]
    time_limit: Option<Duration>,

    /// Stop at the first solution at least as good as K, or prove that there is none
    #[arg(long, value_name = "K")]
    target: Option<u64>,

    /// Which search to run
    #[arg(long, default_value = "auto")]
    algorithm: AlgorithmName,

    /// How threads share the search
    #[arg(long, value_name = "S", default_value = "resplit", value_parser = values::split())]
    split: Split,

    /// How far from the root resplit and stealing go [default: 3 for paper, 12 for auto]
    #[arg(long, value_name = "D", value_parser = values::positive)]
    split_depth: Option<u32>,

    /// Which vector instructions to use
    #[arg(long, default_value = "auto")]
    simd: SimdName,

    #[command(flatten)]
    reading: input::Reading,
}

pub fn run(arguments: &Arguments, started: Instant) -> anyhow::Result<ExitCode> {
    let signals = Signals::catch().context("cannot catch signals")?;
    let simd = match arguments.simd.into() {
        Simd::Auto => Simd::best(),
        simd if simd.is_supported() => simd,
        simd => return Err(maxclique::Error::UnsupportedSimd(simd).into()),
    };
    let threads = arguments.threads.map_or_else(values::cores, |threads| threads as usize);
    let time_left = || arguments.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));

    let monitor = ReadMonitor::default();
    let should_stop = || signals.token.is_cancelled() || time_left() == Some(Duration::ZERO);
    let file = arguments.reading.read_unless(&arguments.file, &monitor, should_stop)?;
    let setting =
        Setting { problem: arguments.problem, read_time: started.elapsed(), threads, simd };

    let answer = if let Some(file) = &file {
        let mut options = arguments.options(&setting).cancel_token(signals.token.clone());
        if let Some(limit) = time_left() {
            options = options.time_limit(limit);
        }
        let solution = maxclique::solve(&file.graph, &options)
            .with_context(|| input::name_of(&arguments.file))?;
        Answer::new(file, solution, &setting)
    } else {
        let status =
            if signals.token.is_cancelled() { Status::Interrupted } else { Status::TimeLimit };
        Answer::unread(status, monitor.declared_vertices(), &setting)
    };
    if arguments.json {
        output::print_json(&answer)?;
    } else {
        output::print(&answer)?;
    }
    Ok(signals.exit_code())
}

impl Arguments {
    fn options(&self, setting: &Setting) -> Options {
        let mut options = Options::new()
            .problem(self.problem)
            .algorithm(self.algorithm.into())
            .simd(setting.simd)
            .split(self.split)
            .threads(setting.threads);
        if let Some(target) = self.target {
            options = options.target(target);
        }
        if let Some(depth) = self.split_depth {
            options = options.split_depth(depth);
        }
        if let Some(line) = progress::line() {
            options = options.on_progress(move |state| line.set_message(progress::describe(state)));
        }
        options
    }
}
