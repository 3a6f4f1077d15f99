//! One solution.

use std::path::PathBuf;
use std::sync::mpsc;
use std::time::Duration;

use maxclique::{Options, Progress, Solution, Value};
use maxclique_cli::checkpoint::{self, Claim};
use maxclique_cli::job::{Failure, Finished, Job, Wanted};
use pyo3::prelude::*;

use crate::graph::{from_value, to_value};
use crate::question::Question;
use crate::{errors, waiting};

const CHECKPOINT_INTERVAL: Duration = Duration::from_secs(60);

/// The vertices, their value, the bound, the status, the nodes, the seconds, their estimate, and the files of a proof.
type Answer<'py> = (
    Vec<usize>,
    Bound<'py, PyAny>,
    Bound<'py, PyAny>,
    String,
    u64,
    f64,
    Option<f64>,
    Option<(PathBuf, PathBuf)>,
);

/// `warn` is told of a failure that leaves the answer good.
#[pyfunction]
pub fn solve<'py>(
    question: &Question,
    target: Option<Bound<'py, PyAny>>,
    reproducible: bool,
    checkpoint: Option<PathBuf>,
    proof: Option<PathBuf>,
    observer: Option<Bound<'py, PyAny>>,
    warn: Bound<'py, PyAny>,
) -> PyResult<Answer<'py>> {
    let (py, question) = (warn.py(), question.clone());
    let (options, cancel) = question.start();
    let mut options = options.reproducible(reproducible);
    let target = target.as_ref().map(to_value).transpose()?;
    if let Some(target) = target {
        options = options.target(target);
    }
    let (reports, progress) = mpsc::sync_channel(1);
    if observer.is_some() {
        options = options.on_progress(move |state| drop(reports.try_send(state.clone())));
    }
    let report = || {
        let (Some(observer), Ok(state)) = (&observer, progress.try_recv()) else { return Ok(()) };
        let Progress { best, bound, branches_done, branches, elapsed, estimated_seconds, .. } =
            state;
        let (best, bound) = (from_value(py, best)?, from_value(py, bound)?);
        observer
            .call1((best, bound, branches_done, branches, elapsed.as_secs_f64(), estimated_seconds))
            .map(drop)
    };
    let writes_files = checkpoint.is_some() || proof.is_some();
    let (sender, ended) = mpsc::channel::<()>();
    let search = move || {
        let _sender = sender;
        run(&question, &options, target, checkpoint, proof)
    };
    let outcome = waiting::run(py, search, report);
    drop(cancel);
    if writes_files {
        // After Ctrl-C, the last save has to be made, and any draft removed, before the interpreter can exit.
        py.detach(move || ended.recv().ok());
    }
    let (solution, files, warnings) = outcome??;
    warnings.into_iter().try_for_each(|warning| warn.call1((warning,)).map(drop))?;
    Ok((
        solution.vertices,
        from_value(py, solution.value)?,
        from_value(py, solution.bound)?,
        solution.status.to_string(),
        solution.statistics.nodes,
        solution.statistics.elapsed.as_secs_f64(),
        solution.estimated_seconds,
        files,
    ))
}

/// The solution, the files of its proof, and any warnings.
type Solved = (Solution, Option<(PathBuf, PathBuf)>, Vec<String>);

fn run(
    question: &Question,
    options: &Options,
    target: Option<Value>,
    checkpoint: Option<PathBuf>,
    proof: Option<PathBuf>,
) -> PyResult<Solved> {
    let Question { graph, problem, looped, include, exclude, .. } = question;
    let claim = checkpoint.as_deref().map(Claim::new).transpose().map_err(errors::of_file)?;
    let job = Job {
        question: checkpoint::Question {
            graph,
            problem: *problem,
            target,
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
