//! One solution, the best few, or their count.

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxclique::{Options, Progress, Solution, Status, internals};
use maxclique_cli::checkpoint::{self, Claim};
use maxclique_cli::job::{Failure, Finished, Job, Wanted};
use pyo3::exceptions::PyTimeoutError;
use pyo3::prelude::*;

use crate::answer::Answer;
use crate::graph::from_value;
use crate::question::Question;
use crate::{errors, waiting};

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);

/// The model and the derivation.
type ProofFiles = Option<(PathBuf, PathBuf)>;

/// What the search tells the caller's thread, which alone runs the caller's functions.
enum Message {
    Progress(Progress),
    /// The search waits to be told whether to stop. It stops if no answer can come.
    Better(Solution, Sender<bool>),
    Finished(PyResult<Solved>),
}

/// `listener` returns whether to stop. `warn` is told of a failure that leaves the answer good.
#[pyfunction]
pub fn solve<'py>(
    question: &Question,
    reproducible: bool,
    checkpoint: Option<PathBuf>,
    proof: Option<PathBuf>,
    observer: Option<Bound<'py, PyAny>>,
    listener: Option<Bound<'py, PyAny>>,
    warn: Bound<'py, PyAny>,
) -> PyResult<(Answer, ProofFiles)> {
    let (py, question) = (warn.py(), question.clone());
    let (options, cancel) = question.start();
    let mut options = options.reproducible(reproducible);
    // A slow observer misses reports, and holds nothing up.
    let (sender, messages) = mpsc::sync_channel(1);
    if let Some(sender) = observer.is_some().then(|| sender.clone()) {
        options = options
            .on_progress(move |state| drop(sender.try_send(Message::Progress(state.clone()))));
    }
    if let Some(sender) = listener.is_some().then(|| sender.clone()) {
        options = options.on_solution(move |solution| {
            let (reply, must_stop) = mpsc::channel();
            drop(sender.send(Message::Better(solution.clone(), reply)));
            if must_stop.recv().unwrap_or(true) {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
    }
    let must_end =
        checkpoint.is_some() || proof.is_some() || observer.is_some() || listener.is_some();
    let search = waiting::spawn(move || {
        drop(sender.send(Message::Finished(run(&question, &options, checkpoint, proof))));
    })?;
    let outcome = attend(py, messages, observer, listener);
    drop(cancel);
    if must_end {
        // After Ctrl-C or an exception, the last save has to be made, and any draft removed, before the interpreter can exit.
        py.detach(move || drop(search.join()));
    }
    let (solution, files, warnings) = outcome?;
    warnings.into_iter().try_for_each(|warning| warn.call1((warning,)).map(drop))?;
    Ok((Answer::new(py, solution)?, files))
}

/// Calls the caller's functions until the search has finished, or one of them raises.
fn attend<'py>(
    py: Python<'py>,
    messages: Receiver<Message>,
    observer: Option<Bound<'py, PyAny>>,
    listener: Option<Bound<'py, PyAny>>,
) -> PyResult<Solved> {
    let messages = Mutex::new(messages);
    loop {
        match (waiting::receive(py, &messages)?, &observer, &listener) {
            (Message::Progress(state), Some(observer), _) => {
                let Progress {
                    best,
                    bound,
                    branches_done,
                    branches,
                    elapsed,
                    estimated_seconds,
                    ..
                } = state;
                let (best, bound) = (from_value(py, best)?, from_value(py, bound)?);
                observer.call1((
                    best,
                    bound,
                    branches_done,
                    branches,
                    elapsed.as_secs_f64(),
                    estimated_seconds,
                ))?;
            }
            (Message::Better(solution, reply), _, Some(listener)) => {
                _ = reply.send(listener.call1((Answer::new(py, solution)?,))?.is_truthy()?);
            }
            (Message::Finished(outcome), ..) => return outcome,
            _ => {}
        }
    }
}

/// The `count` best solutions, and whether the list is complete.
#[pyfunction]
pub fn top(py: Python<'_>, question: &Question, count: usize) -> PyResult<(Vec<Answer>, bool)> {
    let ((options, _cancel), graph) = (question.start(), Arc::clone(&question.graph));
    let top = waiting::run(py, move || maxclique::top_solutions(&graph, count, &options))?
        .map_err(errors::of_solver)?;
    let answers = top.solutions.into_iter().map(|solution| Answer::new(py, solution));
    Ok((answers.collect::<PyResult<_>>()?, top.status == Status::Optimal))
}

/// Each value, with its count in little-endian bytes.
type Counts = Vec<(Py<PyAny>, Vec<u8>)>;

/// How many solutions there are of each value, the best first.
#[pyfunction]
pub fn count(py: Python<'_>, question: &Question) -> PyResult<Counts> {
    let ((options, _cancel), graph) = (question.start(), Arc::clone(&question.graph));
    let counting = move || internals::list_with(&graph, &options, None, None, None);
    let (solution, tally) = waiting::run(py, counting)?.map_err(errors::of_solver)?;
    if solution.status != Status::Optimal {
        return Err(PyTimeoutError::new_err("the time limit passed before the count was complete"));
    }
    let each = tally.by_value();
    each.map(|(value, count)| Ok((from_value(py, value)?.unbind(), count.to_bytes_le()))).collect()
}

/// The solution, the files of its proof, and any warnings.
type Solved = (Solution, ProofFiles, Vec<String>);

fn run(
    question: &Question,
    options: &Options,
    checkpoint: Option<PathBuf>,
    proof: Option<PathBuf>,
) -> PyResult<Solved> {
    let Question { graph, problem, target, looped, include, exclude, .. } = question;
    let claim = checkpoint.as_deref().map(Claim::new).transpose().map_err(errors::of_file)?;
    let job = Job {
        question: checkpoint::Question {
            graph,
            problem: *problem,
            target: *target,
            looped,
            include,
            exclude,
        },
        options,
        wanted: Wanted::One,
        checkpoint: claim.map(|claim| (claim, CHECKPOINT_INTERVAL)),
        proof: proof.as_deref(),
        cluster: None,
    };
    let Finished { solution, checkpoint, proof, .. } =
        job.run(|prover, _| prover).map_err(|failure| match failure {
            Failure::Checkpoint(error) => errors::of_file(error),
            Failure::Unprovable(error) | Failure::Disproven(error) => errors::of_prover(error),
            Failure::Solver(error) => errors::of_solver(error),
        })?;
    let mut warnings = Vec::new();
    if let Some(Err(failure)) = checkpoint.map(|checkpoint| checkpoint.close()) {
        warnings.push(format!("{failure:#}"));
    }
    if let Some(Err(cause)) = &proof {
        warnings.push(format!("there is no proof: {cause}"));
    }
    let files = proof.and_then(Result::ok).map(|(proof, _)| (proof.model, proof.derivation));
    Ok((solution, files, warnings))
}
