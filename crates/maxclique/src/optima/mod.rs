//! Every optimal solution. A first search finds the optimum, with every reduction. [`ties`] then
//! finds the sets that are as good, with none that could drop one.

mod delivery;
mod elimination;
mod ties;

use std::ops::ControlFlow;

use num_bigint::BigUint;

use crate::problem::{Instance, Measure, Scope};
use crate::resume::Journal;
use crate::schedule::Cluster;
use crate::solve::{Call, solve_in};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Solution, Status, Vertex, Weight};
use delivery::{Delivery, Visit};
use ties::{Count, Ties};

/// What a listing or a count came to.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Optima {
    /// The first solution. Its status is [`Status::Optimal`] only if the list is complete, and
    /// otherwise says what cut the list short.
    pub solution: Solution,
    /// How many optimal solutions were found. It is 0 if the search stopped before it had proven
    /// the optimum.
    pub count: u64,
}

impl Optima {
    fn new((solution, count): (Solution, BigUint)) -> Result<Self, Error> {
        let is_complete = solution.status == Status::Optimal;
        let too_large = |_| Error::CountTooLarge { count: count.to_string(), is_complete };
        Ok(Self { solution, count: u64::try_from(&count).map_err(too_large)? })
    }
}

/// Calls `visit` with the vertices of every optimal solution, exactly once each and in no fixed
/// order. The calls come from the threads of the search, one at a time, and memory does not grow
/// with their number. A break ends the list with [`Status::Interrupted`]. Any target, gap and
/// [`Options::on_solution`] are ignored.
///
/// Solutions that differ only in vertices of weight zero are each listed. Fractional weights tie
/// when they differ by less than one part in 10^12, or than their rounding.
///
/// ```
/// # use std::ops::ControlFlow;
/// let path = maxclique::Graph::from_edges(3, [(0, 1), (1, 2)])?;
/// let mut cliques = Vec::new();
/// maxclique::for_each_optimum(&path, &Default::default(), |clique| {
///     cliques.push(clique.to_vec());
///     ControlFlow::Continue(())
/// })?;
/// cliques.sort();
/// assert_eq!(cliques, [[0, 1], [1, 2]]);
/// # Ok::<(), maxclique::Error>(())
/// ```
///
/// # Errors
///
/// As for [`solve`](crate::solve). For independent sets and covers, it also fails if the components
/// that are not tree-like have over 32,768 vertices.
pub fn for_each_optimum(
    graph: &Graph,
    options: &Options,
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()> + Send,
) -> Result<Optima, Error> {
    list(graph, options, None, None, Some(&mut visit)).and_then(Optima::new)
}

/// Counts what [`for_each_optimum`] would list. It multiplies the counts of independent parts, so
/// it can be far faster.
///
/// # Errors
///
/// As for [`for_each_optimum`]. A count that does not fit 64 bits comes as
/// [`Error::CountTooLarge`].
pub fn count_optima(graph: &Graph, options: &Options) -> Result<Optima, Error> {
    list(graph, options, None, None, None).and_then(Optima::new)
}

/// Returns the first solution and the count. With no `visit`, it only counts.
pub fn list(
    graph: &Graph,
    options: &Options,
    journal: Option<&Journal<'_>>,
    cluster: Option<&Cluster>,
    visit: Option<Visit<'_>>,
) -> Result<(Solution, BigUint), Error> {
    let (stop, problem) = (StopCondition::start(options), options.problem);
    let call =
        Call::new(&Options { target: None, gap: None, listener: None, ..options.clone() }, &stop)?
            .with(journal, cluster);
    let instance = Instance::new(graph, options, Scope::Ties)?.with_edges(&stop)?;
    let (mut solution, optimum) = solve_in(graph, &call, Scope::Recorded)?;
    if solution.status != Status::Optimal {
        return Ok((solution, BigUint::ZERO));
    }
    let delivery = visit.map(|visit| Delivery::new(visit, &stop, &solution.vertices));

    let is_bare = graph.adjacency().conflict_arcs(false) == 0
        && graph.weights().is_none()
        && instance.fixed.is_empty();
    let (count, is_complete) = if problem == Problem::Clique && is_bare {
        // Each vertex is a maximum clique, but the instance has only one of them.
        let mut others = (0..graph.vertex_count()).take_while(|_| !stop.has_stopped());
        delivery.iter().for_each(|delivery| {
            others.by_ref().for_each(|vertex| delivery.show(Ok(vec![vertex])))
        });
        (graph.vertex_count().max(1).into(), delivery.is_none() || !stop.has_stopped())
    } else {
        let slack = optimum - Measure::new(graph, &instance, problem).least_tie(optimum);
        list_sets(&instance, &call, &mut solution, slack, delivery.as_ref())?
    };
    journal.inspect(|journal| journal.write());
    let (count, is_complete) = match delivery.map(Delivery::close).transpose()? {
        Some((shown, was_ended)) => (shown.into(), is_complete && !was_ended),
        None => (count, is_complete),
    };
    if !is_complete {
        solution.status = stop.stop_reason().ok_or(Error::VerificationFailed)?;
    }
    solution.statistics.elapsed = stop.elapsed();
    Ok((solution, count))
}

/// Lists the sets that are within `slack` of `solution`, and adds the work to its statistics.
fn list_sets(
    instance: &Instance<'_>,
    call: &Call<'_>,
    solution: &mut Solution,
    slack: Weight,
    delivery: Option<&Delivery<'_>>,
) -> Result<Count, Error> {
    let (problem, value, weights) = (call.options.problem, solution.value, instance.weights());
    let best = instance.members(problem, &solution.vertices);
    let optimum = weights.sum(&best);
    // Each vertex's tie may use up the slack anew.
    let ties =
        optimum.saturating_sub(slack.saturating_mul(instance.adjacency.len() as Weight))..=optimum;
    let visitor = delivery.map(|delivery| {
        move |members: &[Vertex]| {
            let is_tie = ties.contains(&weights.sum(members));
            delivery.show(if is_tie {
                instance.verified(problem, members)
            } else {
                Err(Error::VerificationFailed)
            });
        }
    });
    let (call, statistics) =
        (&call.reporting(move |_, _| (value, value)), &mut solution.statistics);
    let (adjacency, nodes, threads) = (&*instance.adjacency, statistics.nodes, statistics.threads);
    let mut ties = Ties { adjacency, weights, best, slack, call, nodes, threads };
    let count = ties.list(visitor.as_ref().map(|visitor| visitor as _))?;
    (statistics.nodes, statistics.threads) = (ties.nodes, ties.threads);
    Ok(count)
}
