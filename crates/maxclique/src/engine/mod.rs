//! Engines search subproblems. They know nothing of threads.

mod goal;
mod input;
mod intercept;
mod listing;
pub mod matrix;
pub mod maximal;
mod paper;
mod path;
mod root_forks;
pub mod sparse;
mod subproblem;
mod traits;
mod work_limit;

use crate::bitset::{Detected, with_backend};
use crate::graph::{Adjacency, Weights};
use crate::stop::StopCondition;
use crate::{Algorithm, Error};
pub use goal::Goal;
pub use input::Input;
pub use intercept::{Intercepted, Interceptor};
pub use listing::{Visitor, listing};
use matrix::{MatrixEngine, Techniques};
use paper::Paper;
pub use root_forks::RootSearcher;
use sparse::{Settings, SparseEngine};
pub use subproblem::{Choice, Fork, Subproblem, WorkSummary};
pub use traits::{Engine, Pause, Searcher};
pub use work_limit::with_work_limit;

/// Builds the engine. `None` if `stop` is met first.
pub fn prepare<'a>(
    input: Input<'a>,
    weights: Weights<'a>,
    algorithm: Algorithm,
    backend: Detected,
    goal: Goal,
    stop: &'a StopCondition,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    match input {
        Input::Compatibility(adjacency) => {
            prepare_for_cliques(adjacency, weights, algorithm, backend, goal, stop)
        }
        Input::Conflicts { graph, start } => {
            Ok(boxed(Some(SparseEngine::new(graph, weights, start, Settings::new(backend, stop)))))
        }
    }
}

/// Like [`prepare`]. These engines do not hold on to `stop`.
pub fn prepare_for_cliques<'a>(
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    algorithm: Algorithm,
    backend: Detected,
    goal: Goal,
    stop: &StopCondition,
) -> Result<Option<Box<dyn Engine + 'a>>, Error> {
    let techniques = Techniques::ALL;
    with_backend!(backend, |backend| Ok(match (algorithm, weights) {
        (Algorithm::Paper, Weights::Given(_)) => return Err(Error::PaperHasNoWeights),
        (Algorithm::Paper, _) if !goal.lists_every_clique() =>
            boxed(Paper::new(backend, adjacency, stop)?),
        _ => boxed(MatrixEngine::new(backend, adjacency, weights, goal, techniques, stop)?),
    }))
}

fn boxed<'a>(engine: Option<impl Engine + 'a>) -> Option<Box<dyn Engine + 'a>> {
    engine.map(|engine| Box::new(engine) as _)
}
