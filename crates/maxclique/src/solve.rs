use crate::problem::{Context, Instance, Measure, Scope, Setting, clique, independent};
use crate::watch::Watch;
use crate::{Error, Graph, Options, Problem, Solution, Statistics, Status, Weight};

/// Finds a maximum clique of `graph`, or solves another [`Problem`], within the limits in `options`.
/// If the graph has weights, it is their sum that counts.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, the target is not a number, the graph is too
/// large to search, or its weights are too far apart.
///
/// # Panics
///
/// A panic in the progress observer stops every thread and then reaches the caller.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    solve_with(graph, options, Setting::default())
}

/// Like [`solve`], with a checkpoint or on a cluster.
pub fn solve_with(
    graph: &Graph,
    options: &Options,
    setting: Setting<'_>,
) -> Result<Solution, Error> {
    let watch = Watch::start(options);
    let scope = if setting.journal.is_some() { Scope::Recorded } else { Scope::Quick };
    Ok(solve_in(graph, &Context::new(options, &watch, setting)?, scope)?.0)
}

/// Also returns the scaled weight of the clique or the independent set.
pub(crate) fn solve_in(
    graph: &Graph,
    context: &Context<'_>,
    scope: Scope,
) -> Result<(Solution, Weight), Error> {
    let Context { options, watch, backend, .. } = context;
    if options.target.is_some_and(|target| target.to_f64().is_nan()) {
        return Err(Error::TargetNotANumber);
    }
    let instance = Instance::new(graph, scope)?;
    let problem = options.problem;
    let measure = Measure::new(graph, &instance, problem);
    let target = options.target.map(|target| measure.least_meeting(target));
    let context = context.reporting(move |best, bound| (measure.value(best), measure.value(bound)));
    let find = if problem == Problem::Clique { clique::find } else { independent::find };
    let finding = find(&instance.adjacency, instance.weights(), &context, target)?;

    let status = match target {
        _ if instance.weights().sum(&finding.members) != finding.value => {
            return Err(Error::VerificationFailed);
        }
        Some(target) if finding.value >= target => Status::TargetReached,
        Some(target) if finding.bound < target => Status::TargetImpossible,
        None if finding.value == finding.bound => Status::Optimal,
        _ => watch.stop_reason().ok_or(Error::VerificationFailed)?,
    };
    let vertices = instance.verified(problem, &finding.members)?;
    context.save();
    measure.check_precision(graph, &vertices)?;
    let value = graph.weight_of(&vertices);
    let bound = if finding.value == finding.bound { value } else { measure.value(finding.bound) };
    let statistics = Statistics {
        nodes: finding.nodes,
        elapsed: watch.elapsed(),
        threads: finding.threads,
        simd: backend.simd(),
    };
    Ok((Solution { vertices, value, status, bound, statistics }, finding.value))
}
