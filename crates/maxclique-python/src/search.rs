//! One solution.

use std::path::{Path, PathBuf};
use std::sync::mpsc;
use std::time::Duration;

use maxclique::internals::{self, Environment, Journal};
use maxclique::{Options, Progress, Solution, Value};
use maxclique_cli::checkpoint::{self, Claim};
use maxclique_proof::{Error as ProofError, Prover};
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
        let (_sender, mut warnings) = (sender, Vec::new());
        let new_prover =
            |stem| Prover::new(&question.graph, &options, stem).map_err(errors::of_prover);
        let prover = proof.map(new_prover).transpose()?;
        let solution = match checkpoint {
            Some(path) => solve_saving(&question, &options, target, &path, &mut warnings),
            None => maxclique::solve(&question.graph, &options).map_err(errors::of_solver),
        }?;
        let files = match prover.map(|prover| prover.prove(&solution)).transpose() {
            Ok(proof) => proof.map(|proof| (proof.model, proof.derivation)),
            Err(fault @ ProofError::SolverFault) => return Err(errors::of_prover(fault)),
            Err(cause) => {
                warnings.push(format!("there is no proof: {cause}"));
                None
            }
        };
        PyResult::Ok((solution, files, warnings))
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

fn solve_saving(
    question: &Question,
    options: &Options,
    target: Option<Value>,
    path: &Path,
    warnings: &mut Vec<String>,
) -> PyResult<Solution> {
    let Question { graph, problem, looped, include, exclude, .. } = question;
    let question =
        checkpoint::Question { graph, problem: *problem, target, looped, include, exclude };
    let (checkpoint, record) =
        Claim::new(path).and_then(|claim| claim.begin(&question)).map_err(errors::of_file)?;
    let write = |record: &_| checkpoint.write(record);
    let journal = Journal::new(record, CHECKPOINT_INTERVAL, &write);
    let solution =
        internals::solve_with(graph, options, Environment { saved: Some(&journal), cluster: None });
    warnings.extend(checkpoint.close().err().map(|failure| format!("{failure:#}")));
    solution.map_err(errors::of_solver)
}
