//! `--each`: one thread reads batches of lines, the workers solve them, and the caller's prints them in order.
//!
//! No thread is waited for at the end, since the reader may be stuck on a pipe.

use std::fs::File;
use std::io::{self, Read, Write};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, anyhow};
use maxclique::{CancelToken, Options, Simd, internals};
use maxclique_formats::GraphFile;
use maxclique_formats::internals::{GraphLines, read_graph_lines};

use super::answer::{Answer, RunFacts};
use super::arguments::Arguments;
use crate::fixed::{self, FixedLabels};
use crate::{input, output};

/// So many batches for each thread may be under way or waiting to be printed, while one is slow.
const BATCHES_AHEAD: usize = 64;

const MAX_THREADS: usize = 4096;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

/// The answers of a batch, as far as it got, and what ended it early.
struct Answers {
    text: Vec<u8>,
    outcome: anyhow::Result<()>,
}

type Job = (GraphLines, SyncSender<Answers>);

/// What the workers share.
struct Solver {
    arguments: Arguments,
    fixed: FixedLabels,
    options: Options,
    token: CancelToken,
    simd: Simd,
    threads: usize,
    /// The batches that are read and not yet solved.
    unsolved: AtomicUsize,
}

pub fn run(arguments: &Arguments, threads: usize, token: &CancelToken) -> anyhow::Result<()> {
    let (simd, threads) = (arguments.simd()?, threads.min(MAX_THREADS));
    let mut options = arguments
        .options(arguments.problem.unwrap_or_default())
        .simd(simd)
        .cancel_token(token.clone());
    if let Some(limit) = arguments.time_limit {
        options = options.time_limit(limit);
    }
    let solver = Arc::new(Solver {
        arguments: arguments.clone(),
        fixed: arguments.fixed.read()?,
        options,
        token: token.clone(),
        simd,
        threads,
        unsolved: AtomicUsize::new(0),
    });
    let (new_jobs, jobs) = mpsc::channel::<Job>();
    let (new_batches, batches) = mpsc::sync_channel(BATCHES_AHEAD * threads);
    let jobs = Arc::new(Mutex::new(jobs));
    for number in 0..threads {
        let (solver, jobs) = (Arc::clone(&solver), Arc::clone(&jobs));
        let worker = thread::Builder::new().spawn(move || solver.work(&jobs));
        // If the system refuses a thread, the others do its share.
        if number == 0 {
            worker?;
        }
    }
    thread::Builder::new().spawn(move || solver.read(&new_jobs, &new_batches))?;
    let printed = print_in_order(&batches, &input::name_of(&arguments.file), token);
    token.cancel();
    printed
}

fn print_in_order(
    batches: &Receiver<Receiver<Answers>>,
    name: &str,
    token: &CancelToken,
) -> anyhow::Result<()> {
    let (mut stdout, mut is_empty) = (io::stdout().lock(), true);
    while !token.is_cancelled() {
        let batch = match batches.recv_timeout(POLL_INTERVAL) {
            Ok(batch) => batch,
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => {
                if is_empty {
                    output::warn(&format!("{name}: it holds no graph"));
                }
                return Ok(());
            }
        };
        is_empty = false;
        let Answers { text, outcome } =
            batch.recv().context("internal error: a thread has died")?;
        stdout.write_all(&text).and_then(|()| stdout.flush()).context("standard output")?;
        outcome.with_context(|| name.to_owned())?;
    }
    output::warn("stopped early, so any later graphs have no answer");
    Ok(())
}

impl Solver {
    fn read(&self, jobs: &mpsc::Sender<Job>, batches: &SyncSender<Receiver<Answers>>) {
        let path = &self.arguments.file;
        let open = || -> io::Result<Box<dyn Read>> {
            Ok(if input::is_standard_stream(path) {
                Box::new(io::stdin().lock())
            } else {
                Box::new(File::open(path)?)
            })
        };
        let pass_on = |lines| {
            let (sender, answers) = mpsc::sync_channel(1);
            self.unsolved.fetch_add(1, Ordering::Relaxed);
            if jobs.send((lines, sender)).is_ok() && batches.send(answers).is_ok() {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        };
        let reader = self.arguments.reading.reader();
        let read = || anyhow::Ok(read_graph_lines(&reader, open()?, pass_on)?);
        if let outcome @ Err(_) = read() {
            let (sender, answers) = mpsc::sync_channel(1);
            // If nobody is left to hear of it, the command has ended already.
            let _ = (sender.send(Answers { text: Vec::new(), outcome }), batches.send(answers));
        }
    }

    fn work(&self, jobs: &Mutex<Receiver<Job>>) {
        while let Some((lines, sender)) = jobs.lock().ok().and_then(|jobs| jobs.recv().ok()) {
            let mut text = Vec::new();
            let outcome = self.solve_batch(&lines, &mut text);
            self.unsolved.fetch_sub(1, Ordering::Relaxed);
            let _ = sender.send(Answers { text, outcome });
        }
    }

    fn solve_batch(&self, lines: &GraphLines, text: &mut Vec<u8>) -> anyhow::Result<()> {
        let (reader, mut started) = (self.arguments.reading.reader(), Instant::now());
        for (parsed, index) in lines.parse(&reader).zip(lines.graphs_before + 1..) {
            let (line, file) =
                parsed.map_err(|error| anyhow!("{error}; --each reads graph6 or sparse6"))?;
            self.solve(file, index, started.elapsed(), text)
                .with_context(|| format!("line {line}"))?;
            if self.token.is_cancelled() {
                break;
            }
            started = Instant::now();
        }
        Ok(())
    }

    fn solve(
        &self,
        mut file: GraphFile,
        index: u64,
        read_time: Duration,
        text: &mut Vec<u8>,
    ) -> anyhow::Result<()> {
        let Arguments { reading, file: path, .. } = &self.arguments;
        let problem = self.arguments.problem.unwrap_or_default();
        for warning in &file.warnings {
            output::warn(&format!("{}: graph {index}: {warning}", input::name_of(path)));
        }
        reading.warn_of_loops(&mut file, path, problem)?;
        // With fewer batches than threads, the spare threads help.
        let threads = (self.threads / self.unsolved.load(Ordering::Relaxed).max(1)).max(1);
        let options =
            self.fixed.vertices(&file.labels)?.apply_to(self.options.clone().threads(threads));
        let options = internals::with_conflicting_loops(options, reading.barred(&file, problem));
        let result = if self.arguments.count {
            let counted = internals::list_with(&file.graph, &options, None, None, None);
            counted.map(|(solution, tally)| (solution, Some(tally)))
        } else {
            maxclique::solve(&file.graph, &options).map(|solution| (solution, None))
        };
        let (solution, tally) = result.map_err(|error| fixed::labelled(&error, &file.labels))?;

        let facts = RunFacts { problem, read_time, threads, simd: self.simd };
        let mut answer = Answer::new(&file, &solution, &facts);
        answer.index = Some(index);
        if tally.is_some() {
            answer = answer.with_tally(tally.as_ref(), self.arguments.within);
        }
        if self.arguments.json {
            output::write_json(text, &answer)?;
        } else {
            writeln!(text, "{answer}")?;
        }
        Ok(())
    }
}
