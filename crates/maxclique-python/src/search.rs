//! One solution, or all of them.

use std::ops::ControlFlow;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use maxclique::{CancelToken, Error, Options, Problem, Progress, Status, internals};
use pyo3::exceptions::{PyTimeoutError, PyValueError};
use pyo3::prelude::*;

use crate::graph::{Graph, from_value, to_value};
use crate::{errors, waiting};

/// The search runs at most this many solutions ahead of the caller.
const READ_AHEAD: usize = 256;

/// The vertices, their value, the bound, the status, the nodes, the seconds and their estimate.
type Answer<'py> =
    (Vec<usize>, Bound<'py, PyAny>, Bound<'py, PyAny>, String, u64, f64, Option<f64>);

#[pyfunction]
pub fn solve<'py>(
    graph: PyRef<'py, Graph>,
    problem: &str,
    threads: Option<i64>,
    time_limit: Option<f64>,
    target: Option<Bound<'py, PyAny>>,
    barred: Vec<usize>,
    observer: Option<Bound<'py, PyAny>>,
) -> PyResult<Answer<'py>> {
    let (py, graph) = (graph.py(), Arc::clone(&graph.graph));
    let problems = [Problem::Clique, Problem::IndependentSet, Problem::VertexCover];
    let problem = problems.into_iter().find(|known| known.to_string() == problem);
    let (options, _cancel) = limited(threads, time_limit)?;
    let mut options =
        options.problem(problem.ok_or_else(|| PyValueError::new_err("unknown problem"))?);
    if !barred.is_sorted_by(|a, b| a < b)
        || barred.last().is_some_and(|&last| last >= graph.vertex_count())
    {
        return Err(PyValueError::new_err("the looped vertices are out of range or of order"));
    }
    options = internals::with_conflicting_loops(options, &barred);
    if let Some(target) = target {
        options = options.target(to_value(&target)?);
    }
    let (reports, progress) = mpsc::sync_channel(1);
    if observer.is_some() {
        options = options.on_progress(move |state| drop(reports.try_send(state.clone())));
    }
    let report = || {
        let (Some(observer), Ok(state)) = (&observer, progress.try_recv()) else { return Ok(()) };
        let Progress { best, bound, branches_done, branches, elapsed, .. } = state;
        observer
            .call1((
                from_value(py, best)?,
                from_value(py, bound)?,
                branches_done,
                branches,
                elapsed.as_secs_f64(),
                state.estimated_seconds,
            ))
            .map(drop)
    };
    let solution = waiting::run(py, move || maxclique::solve(&graph, &options), report)?
        .map_err(errors::of_solver)?;
    let (value, bound) = (from_value(py, solution.value)?, from_value(py, solution.bound)?);
    let seconds = solution.statistics.elapsed.as_secs_f64();
    Ok((
        solution.vertices,
        value,
        bound,
        solution.status.to_string(),
        solution.statistics.nodes,
        seconds,
        solution.estimated_seconds,
    ))
}

enum Event {
    Clique(Vec<usize>),
    End(Result<Status, Error>),
}

/// Every maximum clique. Dropping it stops the search.
#[pyclass(frozen, module = "maxclique._native")]
pub struct Optima {
    events: Mutex<Receiver<Event>>,
    _cancel: CancelOnDrop,
}

#[pymethods]
impl Optima {
    #[new]
    fn new(graph: &Graph, threads: Option<i64>, time_limit: Option<f64>) -> PyResult<Self> {
        let (graph, (options, cancel)) = (Arc::clone(&graph.graph), limited(threads, time_limit)?);
        let (sender, events) = mpsc::sync_channel(READ_AHEAD);
        waiting::spawn(move || {
            let optima = maxclique::for_each_optimum(&graph, &options, |clique| {
                sender
                    .send(Event::Clique(clique.to_vec()))
                    .map_or(ControlFlow::Break(()), ControlFlow::Continue)
            });
            drop(sender.send(Event::End(optima.map(|optima| optima.solution.status))));
        })?;
        Ok(Self { events: Mutex::new(events), _cancel: cancel })
    }

    /// The next clique, or `None` at the end.
    fn take(&self, py: Python<'_>) -> PyResult<Option<Vec<usize>>> {
        match waiting::receive(py, &self.events, || Ok(()))? {
            Event::Clique(clique) => Ok(Some(clique)),
            Event::End(Ok(Status::Optimal)) => Ok(None),
            Event::End(Ok(_)) => Err(PyTimeoutError::new_err(
                "the time limit passed, so the list of cliques is incomplete",
            )),
            Event::End(Err(error)) => Err(errors::of_solver(error)),
        }
    }
}

struct CancelOnDrop(CancelToken);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

fn limited(threads: Option<i64>, time_limit: Option<f64>) -> PyResult<(Options, CancelOnDrop)> {
    let token = CancelToken::new();
    let mut options = Options::new().cancel_token(token.clone());
    match threads {
        Some(threads @ 1..) => options = options.threads(threads as usize),
        Some(_) => return Err(PyValueError::new_err("threads must be 1 or more")),
        None => {}
    }
    match time_limit {
        Some(seconds @ 0.0..) => {
            options =
                options.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
        }
        Some(_) => return Err(PyValueError::new_err("time_limit must be 0 or more seconds")),
        None => {}
    }
    Ok((options, CancelOnDrop(token)))
}
