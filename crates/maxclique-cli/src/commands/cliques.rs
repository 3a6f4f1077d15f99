//! `maxclique cliques`: every maximal clique, or every maximal independent set.

use std::collections::BTreeMap;
use std::fmt::{self, Display};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::{Duration, Instant};

use anyhow::Context;
use indicatif::HumanCount;
use maxclique::internals::{self, Batch};
use maxclique::{MaximalSets, Options, Problem, Status};
use maxclique_formats::{GraphFile, ReadMonitor};
use serde::Serialize;

use crate::members::Members;
use crate::output::{self, GraphCounts, Seconds, as_text, counted};
use crate::signals::Signals;
use crate::stream::Stream;
use crate::values::SimdName;
use crate::{fixed, input, progress, values};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graph, in any common format; - for standard input
    file: PathBuf,

    /// What to list [default: clique, unless the file's format states a problem]
    #[arg(long, value_parser = values::listable_problem())]
    problem: Option<Problem>,

    /// Only those of K vertices or more, which makes the search shorter
    #[arg(long, value_name = "K", default_value = "1")]
    min_size: usize,

    /// Print how many there are of each size, and no list
    #[arg(long)]
    count: bool,

    /// Print a JSON object for each, and then one with the counts
    #[arg(long)]
    json: bool,

    /// Search on this many threads [default: the cores this process may use]
    #[arg(long, value_name = "N", value_parser = values::positive)]
    threads: Option<u32>,

    /// Stop this long after starting: 2.5 (seconds), 500ms, 10m, 3h
    #[arg(long, value_name = "T", value_parser = values::duration)]
    time_limit: Option<Duration>,

    /// Which vector instructions to use
    #[arg(long, default_value = "auto")]
    simd: SimdName,

    #[command(flatten)]
    fixed: fixed::Fixing,

    #[command(flatten)]
    reading: input::Reading,
}

#[derive(Debug, Serialize)]
struct Summary<'a> {
    status: String,
    #[serde(serialize_with = "as_text")]
    problem: Problem,
    min_size: usize,
    count: u64,
    complete: bool,
    by_size: BTreeMap<usize, u64>,
    graph: GraphCounts,
    #[serde(skip_serializing_if = "Option::is_none")]
    reading: Option<&'a str>,
    nodes: u64,
    seconds: Seconds,
    threads: usize,
    warnings: Vec<String>,
}

pub fn run(arguments: &Arguments, started: Instant) -> anyhow::Result<u8> {
    let Arguments { file: path, reading, .. } = arguments;
    let signals = Signals::catch().context("cannot catch signals")?;
    let fixed = arguments.fixed.read()?;
    let time_left = || arguments.time_limit.map(|limit| limit.saturating_sub(started.elapsed()));
    let monitor = ReadMonitor::default();
    let should_stop = || signals.token.is_cancelled() || time_left() == Some(Duration::ZERO);
    let mut file = reading.read_unless(path, &monitor, should_stop)?;
    let problem = input::problem(arguments.problem, file.as_ref());
    file.iter_mut().try_for_each(|file| reading.warn_of_loops(file, path, problem))?;

    let threads = arguments.threads.map_or_else(values::cores, |threads| threads as usize);
    let mut summary = Summary {
        status: signals.stop_reason().to_string(),
        problem,
        min_size: arguments.min_size,
        count: 0,
        complete: false,
        by_size: BTreeMap::new(),
        graph: GraphCounts::unread(monitor.declared_vertices()),
        reading: None,
        nodes: 0,
        seconds: Seconds { read: started.elapsed().as_secs_f64(), solve: 0.0 },
        threads,
        warnings: Vec::new(),
    };
    if let Some(file) = &file {
        let mut options =
            Options::new().problem(problem).threads(threads).simd(arguments.simd.into());
        options =
            fixed.vertices(&file.labels)?.apply_to(options.cancel_token(signals.token.clone()));
        options = internals::with_conflicting_loops(options, reading.barred(file, problem));
        if let Some(limit) = time_left() {
            options = options.time_limit(limit);
        }
        summary.fill_in(file, list(arguments, file, options)?);
    }
    if !summary.complete {
        let warning = format!(
            "stopped early, so the list of maximal {}s is incomplete",
            values::noun(problem)
        );
        output::warn(&warning);
        summary.warnings.push(warning);
    }
    if arguments.json {
        output::print_json(&summary)?;
    } else if arguments.count {
        output::print(&summary)?;
    }
    Ok(signals.exit_status())
}

fn list(
    arguments: &Arguments,
    file: &GraphFile,
    mut options: Options,
) -> anyhow::Result<MaximalSets> {
    // The line would break into a list on the same terminal.
    if let Some(line) = progress::line().filter(|_| arguments.count || !io::stdout().is_terminal())
    {
        options =
            options.on_progress(move |state| line.set_message(progress::describe_branches(state)));
    }
    let stream = Stream::new();
    let print = |batch: &Batch| {
        let mut text = Vec::new();
        batch
            .sets()
            .for_each(|set| Members::new(set, &file.labels).append_line(&mut text, arguments.json));
        stream.write(&text)?;
        stream.flush()
    };
    let visitor = (!arguments.count).then_some(&print as _);
    let sets = internals::list_maximal(&file.graph, arguments.min_size, &options, visitor);
    stream.finish()?;
    sets.map_err(|error| fixed::labelled(&error, &file.labels))
        .with_context(|| input::name_of(&arguments.file))
}

impl<'a> Summary<'a> {
    fn fill_in(&mut self, file: &'a GraphFile, sets: MaximalSets) {
        self.status = if sets.status == Status::Optimal {
            "complete".to_owned()
        } else {
            sets.status.to_string()
        };
        (self.count, self.complete) = (sets.count(), sets.is_complete());
        self.by_size = sets.by_size;
        self.graph = GraphCounts::of(&file.graph);
        self.reading = file.reading.as_deref();
        self.nodes = sets.statistics.nodes;
        self.seconds.solve = sets.statistics.elapsed.as_secs_f64();
        self.warnings.clone_from(&file.warnings);
    }
}

impl Display for Summary<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Maximal {}s", values::noun(self.problem))?;
        if self.min_size > 1 {
            write!(out, " of {} vertices or more", self.min_size)?;
        }
        let remark = if self.complete { "" } else { " so far; the count is incomplete" };
        writeln!(out, ": {}{remark}", self.count)?;
        for (&size, &count) in &self.by_size {
            writeln!(
                out,
                "  {} of {}",
                HumanCount(count),
                counted(size as u64, "vertex", "vertices")
            )?;
        }
        if self.graph.describe(out, self.seconds.read, self.reading)? {
            let (nodes, threads) = (
                counted(self.nodes, "node", "nodes"),
                counted(self.threads as u64, "thread", "threads"),
            );
            writeln!(out, "Search: {nodes} in {:.3} s, {threads}", self.seconds.solve)?;
        }
        Ok(())
    }
}
