//! From a graph and options to a checked solution. [`plan`] has the steps.

mod blocks;
mod components;
mod context;
mod encoding;
mod engine_choice;
mod method;
mod plan;
mod presolve;
mod probe;
mod reproducible;
mod result;
pub mod search;
#[cfg(all(test, not(loom)))]
mod tests;
mod tiny;

use crate::problem::{Instance, Measure, Scope};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Solution, Statistics, Status, Weight};
pub use context::{Context, Environment};
pub use method::has_few_conflicts;
pub use plan::heaviest_set;

/// Finds a maximum clique of `graph`, or solves another [`Problem`](crate::Problem), within the limits in `options`.
/// If the graph has weights, it is their sum that counts.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, the target is not a number, the included and excluded
/// vertices leave no solution, the graph is too large to search, or its weights are too far apart.
///
/// # Panics
///
/// A panic in the progress observer stops every thread and then reaches the caller.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    solve_with(graph, options, Environment::default())
}

/// Like [`solve`], with a checkpoint or on a cluster.
pub fn solve_with(
    graph: &Graph,
    options: &Options,
    environment: Environment<'_>,
) -> Result<Solution, Error> {
    let stop = StopCondition::start(options);
    let has_fixed_numbering = environment.saved.is_some() || options.is_reproducible;
    let scope = if has_fixed_numbering { Scope::Recorded } else { Scope::Quick };
    Ok(solve_in(graph, &Context::new(options, &stop, environment)?, scope)?.0)
}

/// Also returns the scaled weight of the clique or the independent set.
pub(crate) fn solve_in(
    graph: &Graph,
    context: &Context<'_>,
    scope: Scope,
) -> Result<(Solution, Weight), Error> {
    let Context { options, stop, backend, .. } = context;
    if options.target.is_some_and(|target| target.to_f64().is_nan()) {
        return Err(Error::TargetNotANumber);
    }
    let instance = Instance::new(graph, options, scope)?;
    let problem = options.problem;
    let measure = Measure::new(graph, &instance, problem);
    let target = options.target.map(|target| measure.least_meeting(target));
    // A kernel can weigh more than its graph, and so can its first bound.
    let weights = instance.weights();
    let total: Weight = instance.adjacency.vertices().map(|vertex| weights.of(vertex)).sum();
    let context = context
        .reporting(move |best, bound| (measure.value(best), measure.value(bound.min(total))));
    let mut result = heaviest_set(&instance.adjacency, weights, &context, target)?;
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
        let context = &context.reporting(move |_, _| shown);
        status = reproducible::settle(&instance, context, target, status, &mut result)?;
    }
    let vertices = instance.verified(problem, &result.members)?;
    context.environment.saved.inspect(|saved| saved.write());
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
