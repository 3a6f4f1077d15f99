//! From a graph and options to a checked solution. [`plan`] has the steps.

mod call;
mod control;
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
use crate::schedule::threads::thread_count;
use crate::schedule::{Cluster, SearchResult};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Solution, Statistics, Status, Vertex, Weight};
pub use call::Call;
use control::{Control, Listener};
pub use plan::heaviest_set;

/// Finds a maximum clique of `graph`, or solves another [`Problem`](crate::Problem), within the
/// limits in `options`. If the graph has weights, it is their sum that counts.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, the target or the gap is not valid, the included and
/// excluded vertices leave no solution, the graph is too large to search, or its weights are too
/// far apart.
///
/// # Panics
///
/// A panic in an observer stops every thread and then reaches the caller.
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
    solve_in(graph, &Call::new(options, &stop)?.with(journal, cluster), scope)
}

pub(crate) fn solve_in(graph: &Graph, call: &Call<'_>, scope: Scope) -> Result<Solution, Error> {
    let Call { options, stop, backend, .. } = call;
    if options.target.is_some_and(|target| target.to_f64().is_nan()) {
        return Err(Error::TargetNotANumber);
    }
    if options.gap.is_some_and(|gap| gap.is_nan() || gap < 0.0) {
        return Err(Error::InvalidGap);
    }
    let instance = Instance::new(graph, options, scope)?;
    let problem = options.problem;
    let measure = Measure::new(graph, &instance, problem);
    let target = options.target.map(|target| measure.least_meeting(target));
    // A kernel can weigh more than its graph, and so can its first bound.
    let weights = instance.weights();
    let total = weights.total(instance.adjacency.len());
    let solution_of = |result: &SearchResult, status| {
        let vertices = instance.verified(problem, &result.members)?;
        let value = graph.weight_of(&vertices);
        let bound = if result.value == result.bound { value } else { measure.value(result.bound) };
        let (nodes, threads) = (result.nodes, result.threads);
        let statistics =
            Statistics { nodes, elapsed: stop.elapsed(), threads, simd: backend.simd() };
        let is_stopped = matches!(status, Status::TimeLimit | Status::Interrupted);
        let estimated_seconds = result.estimated_seconds.filter(|_| is_stopped);
        Ok::<_, Error>(Solution { vertices, value, status, bound, statistics, estimated_seconds })
    };
    let listen = options.listener.as_ref().map(|listener| {
        |members: &[Vertex], value, bound: Weight, nodes| {
            let (members, bound, threads) =
                (members.to_vec(), bound.min(total), thread_count(options));
            let result =
                SearchResult { members, value, bound, nodes, threads, ..SearchResult::default() };
            let status = if value == bound { Status::Optimal } else { Status::Interrupted };
            // A set that fails its check is kept, so that the call ends with that error.
            solution_of(&result, status).map_or(true, |solution| (listener.0)(&solution).is_break())
        }
    });
    let listener = listen.as_ref().map(|listen| listen as Listener<'_>);
    let control =
        &Control::new(&instance, measure, options, call.journal.is_some(), stop, listener);
    let call =
        call.reporting(move |best, bound| (measure.value(best), measure.value(bound.min(total))));
    let call = Call { control: Some(control), ..call };

    let mut result = heaviest_set(&instance.adjacency, weights, &call, target)?;
    if weights.sum(&result.members) != result.value {
        return Err(Error::VerificationFailed);
    }
    result.bound = result.bound.min(total);
    control.tell(&result.members, result.value, result.bound, result.nodes);
    let kept = control.kept();
    if let Some(members) = &kept {
        (result.value, result.members) = (weights.sum(members), members.clone());
    }
    let mut status = status_of(&result, target, control, stop)?;
    if options.is_reproducible && kept.is_none() {
        let shown = (result.value, result.bound);
        let call = &call.reporting(move |_, _| shown);
        status = reproducible::settle(&instance, call, target, status, &mut result)?;
        // A target can be met by less than the start.
        if weights.sum(&control.start) > result.value {
            (result.value, result.members) = (weights.sum(&control.start), control.start.clone());
        }
    }
    let solution = solution_of(&result, status)?;
    call.journal.inspect(|journal| journal.write());
    measure.check_precision(graph, &solution.vertices)?;
    Ok(solution)
}

fn status_of(
    &SearchResult { value, bound, .. }: &SearchResult,
    target: Option<Weight>,
    control: &Control<'_>,
    stop: &StopCondition,
) -> Result<Status, Error> {
    Ok(match target {
        Some(target) if value >= target => Status::TargetReached,
        Some(target) if bound < target => Status::TargetImpossible,
        None if value == bound => Status::Optimal,
        None if bound <= control.floor => Status::TargetImpossible,
        None if control.is_close_enough(value, bound) => Status::GapReached,
        _ => stop.stop_reason().ok_or(Error::VerificationFailed)?,
    })
}
