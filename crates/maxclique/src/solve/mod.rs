//! From a graph and options to a checked solution. [`plan`] has the steps.

mod call;
#[cfg(all(test, not(loom)))]
mod no_cliffs;
mod plan;
mod reproducible;
pub mod single_tree;
#[cfg(all(test, not(loom)))]
mod tests;
mod tiny;

use crate::problem::{Instance, Measure, Scope};
use crate::resume::Journal;
use crate::schedule::Cluster;
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Solution, Statistics, Status, Weight};
pub use call::Call;
pub use plan::heaviest_set;

/// Finds a maximum clique of `graph`, or solves another [`Problem`](crate::Problem), within the
/// limits in `options`. If the graph has weights, it is their sum that counts.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, the target is not a number, the included and
/// excluded vertices leave no solution, the graph is too large to search, or its weights are too
/// far apart.
///
/// # Panics
///
/// A panic in the progress observer stops every thread and then reaches the caller.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    solve_with(graph, options, None, None)
}

/// Like [`solve`], with a checkpoint or on a cluster.
pub fn solve_with(
    graph: &Graph,
    options: &Options,
    journal: Option<&Journal<'_>>,
    cluster: Option<&Cluster>,
) -> Result<Solution, Error> {
    let stop = StopCondition::start(options);
    let has_fixed_numbering = journal.is_some() || options.is_reproducible;
    let scope = if has_fixed_numbering { Scope::Recorded } else { Scope::Quick };
    Ok(solve_in(graph, &Call::new(options, &stop)?.with(journal, cluster), scope)?.0)
}

/// Also returns the scaled weight of the clique or the independent set.
pub(crate) fn solve_in(
    graph: &Graph,
    call: &Call<'_>,
    scope: Scope,
) -> Result<(Solution, Weight), Error> {
    let Call { options, stop, backend, .. } = call;
    if options.target.is_some_and(|target| target.to_f64().is_nan()) {
        return Err(Error::TargetNotANumber);
    }
    let instance = Instance::new(graph, options, scope)?;
    let problem = options.problem;
    let measure = Measure::new(graph, &instance, problem);
    let target = options.target.map(|target| measure.least_meeting(target));
    // A kernel can weigh more than its graph, and so can its first bound.
    let weights = instance.weights();
    let len = instance.adjacency.len();
    let total = weights.total(len);
    let call =
        call.reporting(move |best, bound| (measure.value(best), measure.value(bound.min(total))));
    let mut result = heaviest_set(&instance.adjacency, weights, &call, target)?;
    result.bound = result.bound.min(total);

    let mut status = match target {
        _ if weights.sum(&result.members) != result.value => {
            return Err(Error::VerificationFailed);
        }
        Some(target) if result.value >= target => Status::TargetReached,
        Some(target) if result.bound < target => Status::TargetImpossible,
        None if result.value == result.bound => Status::Optimal,
        _ => stop.stop_reason().ok_or(Error::VerificationFailed)?,
    };
    if options.is_reproducible {
        let shown = (result.value, result.bound);
        let call = &call.reporting(move |_, _| shown);
        status = reproducible::settle(&instance, call, target, status, &mut result)?;
    }
    let vertices = instance.verified(problem, &result.members)?;
    call.journal.inspect(|journal| journal.write());
    measure.check_precision(graph, &vertices)?;
    let value = graph.weight_of(&vertices);
    let bound = if result.value == result.bound { value } else { measure.value(result.bound) };
    let statistics = Statistics {
        nodes: result.nodes,
        elapsed: stop.elapsed(),
        threads: result.threads,
        simd: backend.simd(),
    };
    let is_stopped = matches!(status, Status::TimeLimit | Status::Interrupted);
    let estimated_seconds = result.estimated_seconds.filter(|_| is_stopped);
    Ok((Solution { vertices, value, status, bound, statistics, estimated_seconds }, result.value))
}
