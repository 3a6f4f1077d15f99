//! Every optimal solution. A first search finds the optimum, with every reduction. [`ties`] then
//! finds the sets that are as good, with none that could drop one.

mod delivery;
mod tally;
mod ties;

use std::ops::ControlFlow;

use crate::problem::{Instance, Measure, Scope};
use crate::resume::Journal;
use crate::schedule::Cluster;
use crate::solve::{Call, solve_in};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Solution, Status, Value, Vertex, Weight};
use delivery::{Delivery, Visit};
pub use tally::Tally;
use ties::Ties;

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
    /// How many of those have each value, the best first. There is more than one value only with
    /// [`Options::within`].
    pub by_value: Vec<(Value, u64)>,
}

impl Optima {
    fn new((solution, tally): (Solution, Tally)) -> Result<Self, Error> {
        let (total, is_complete) = (tally.total(), solution.status == Status::Optimal);
        let too_large = |_| Error::CountTooLarge { count: total.to_string(), is_complete };
        let count = u64::try_from(&total).map_err(too_large)?;
        let by_value =
            tally.by_value().map(|(value, part)| (value, part.try_into().unwrap_or(count)));
        Ok(Self { solution, count, by_value: by_value.collect() })
    }
}

/// Calls `visit` with the vertices of every optimal solution, exactly once each and in no fixed
/// order. The calls come from the threads of the search, one at a time, and memory grows only with
/// their different values. A break ends the list with [`Status::Interrupted`]. Any target, gap and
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
/// that are not narrow have over 32,768 vertices.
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

/// Returns the first solution and the counts. With no `visit`, it only counts. With a distance from
/// the optimum, `journal` keeps only the search for that.
pub fn list(
    graph: &Graph,
    options: &Options,
    journal: Option<&Journal<'_>>,
    cluster: Option<&Cluster>,
    visit: Option<Visit<'_>>,
) -> Result<(Solution, Tally), Error> {
    let (stop, problem) = (StopCondition::start(options), options.problem);
    let call =
        Call::new(&Options { target: None, gap: None, listener: None, ..options.clone() }, &stop)?
            .with(journal, cluster);
    let distance = options.within.filter(|&distance| distance != 0);
    let instance = match distance {
        None => Instance::new(graph, options, Scope::Ties)?,
        Some(distance) if distance > 0 => Instance::near_optimum(graph, options, distance)?,
        Some(_) => return Err(Error::InvalidDistance),
    };
    let instance = instance.with_edges(&stop)?;
    let mut solution = solve_in(graph, &call, Scope::Recorded)?;
    let mut tally = Tally::new(graph, problem, solution.value, distance);
    if solution.status != Status::Optimal {
        return Ok((solution, tally));
    }
    let mut tallied_visit = visit.map(|visit| {
        let tally = &mut tally;
        move |vertices: &[usize]| {
            tally.add(|| graph.weight_of(vertices), 1_u8);
            visit(vertices)
        }
    });
    let delivery =
        tallied_visit.as_mut().map(|visit| Delivery::new(visit, &stop, &solution.vertices));

    let is_bare = graph.adjacency().conflict_arcs(false) == 0
        && graph.weights().is_none()
        && instance.fixed.is_empty();
    let measure = Measure::new(graph, &instance, problem);
    let (counts, mut is_complete) = if problem == Problem::Clique && is_bare && distance.is_none() {
        // Each vertex is a maximum clique, but the instance has only one of them.
        let mut others = (0..graph.vertex_count()).take_while(|_| !stop.has_stopped());
        delivery.iter().for_each(|delivery| {
            others.by_ref().for_each(|vertex| delivery.show(Ok(vec![vertex])))
        });
        (vec![(1, graph.vertex_count().max(1).into())], delivery.is_none() || !stop.has_stopped())
    } else {
        let call = Call { journal: journal.filter(|_| distance.is_none()), ..call };
        let margin = distance.map_or(0, |distance| measure.margin(distance));
        list_sets(&instance, &call, &mut solution, measure, margin, delivery.as_ref())?
    };
    journal.inspect(|journal| journal.write());
    match delivery.map(Delivery::was_ended).transpose()? {
        Some(was_ended) => is_complete &= !was_ended,
        None => {
            counts
                .into_iter()
                .for_each(|(weight, count)| tally.add(|| measure.signed_value(weight), count));
        }
    }
    if !is_complete {
        solution.status = stop.stop_reason().ok_or(Error::VerificationFailed)?;
    }
    solution.statistics.elapsed = stop.elapsed();
    Ok((solution, tally))
}

/// Lists the sets that are within `margin` of `solution`, and adds the work to its statistics.
fn list_sets(
    instance: &Instance<'_>,
    call: &Call<'_>,
    solution: &mut Solution,
    measure: Measure,
    margin: Weight,
    delivery: Option<&Delivery<'_>>,
) -> Result<ties::Counts, Error> {
    let (problem, value) = (call.options.problem, solution.value);
    let best = instance.members(problem, &solution.vertices);
    let optimum = instance.weights().sum(&best);
    let tie = optimum - measure.least_tie(optimum);
    // Each vertex may use up the width of a tie anew.
    let rounding = tie.saturating_mul(instance.adjacency.len() as Weight);
    let visitor = delivery.map(|delivery| {
        move |members: &[Vertex]| {
            let weight: i64 = members.iter().map(|&vertex| instance.signed_weight(vertex)).sum();
            let is_near = weight <= (optimum as i64).saturating_add_unsigned(tie)
                && weight.abs_diff(optimum as i64) <= margin.saturating_add(rounding);
            delivery.show(if is_near {
                instance.verified(problem, members)
            } else {
                Err(Error::VerificationFailed)
            });
        }
    });
    let (call, statistics) =
        (&call.reporting(move |_, _| (value, value)), &mut solution.statistics);
    let (nodes, threads) = (statistics.nodes, statistics.threads);
    let mut ties = Ties { instance, best, margin, tie, call, nodes, threads };
    let counts = ties.list(visitor.as_ref().map(|visitor| visitor as _))?;
    (statistics.nodes, statistics.threads) = (ties.nodes, ties.threads);
    Ok(counts)
}
