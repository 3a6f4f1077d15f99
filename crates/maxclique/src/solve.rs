use crate::problem::{Context, Instance, Scope, Setting, clique, independent};
use crate::watch::Watch;
use crate::{Error, Graph, Options, Problem, Solution, Statistics, Status, Weight};

/// Finds a maximum clique of `graph`, or solves another [`Problem`], within the limits in `options`.
/// If the graph has weights, it is their sum that counts.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, the target is not a number, or the graph is too
/// large to search.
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
    Ok(solve_in(graph, &Context::new(options, &watch, setting)?)?.0)
}

/// Also returns the scaled weight of the clique or the independent set, isolated vertices included.
pub(crate) fn solve_in(graph: &Graph, context: &Context<'_>) -> Result<(Solution, Weight), Error> {
    let Context { options, watch, backend, .. } = context;
    if options.target.is_some_and(|target| target.to_f64().is_nan()) {
        return Err(Error::TargetNotANumber);
    }
    let instance =
        Instance::new(graph, if context.is_kept() { Scope::Recorded } else { Scope::Quick })?;
    let (scale, problem) = (graph.scale(), options.problem);
    let isolated = if problem == Problem::Clique { 0 } else { instance.isolated() };

    // A vertex cover is what an independent set leaves, so every search is for a heaviest set.
    let (offset, sign) = if problem == Problem::VertexCover {
        (instance.total - isolated as i64, -1)
    } else {
        (isolated as i64, 1)
    };
    let shown =
        move |weight: Weight| scale.value(offset.wrapping_add((weight as i64).wrapping_mul(sign)));
    let target = options.target.map(|target| {
        let searched = (scale.target(target, sign < 0) - i128::from(offset)) * i128::from(sign);
        searched.clamp(0, 1 << 63) as Weight
    });
    let context = context.reporting(move |best, bound| (shown(best), shown(bound)));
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
    let value = graph.weight_of(&vertices);
    let bound = if finding.value == finding.bound { value } else { shown(finding.bound) };
    let statistics = Statistics {
        nodes: finding.nodes,
        elapsed: watch.elapsed(),
        threads: finding.threads,
        simd: backend.simd(),
    };
    Ok((Solution { vertices, value, status, bound, statistics }, finding.value + isolated))
}
