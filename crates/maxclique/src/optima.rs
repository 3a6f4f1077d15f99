//! Every optimal solution. A first search finds the optimum, with every reduction. A second, with
//! none that could drop a tie, then lists the sets that are as good.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::engine::Goal;
use crate::graph::Weights;
use crate::problem::{Instance, Measure, Scope};
use crate::resume::Slot;
use crate::solve::{Context, Environment, SearchResult, check_searchable, search, solve_in};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Solution, Status, Vertex, Weight};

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

/// Is shown each solution, and may end the list.
pub type Visit<'a> = &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send);

/// Calls `visit` with the vertices of every optimal solution, exactly once each and in no fixed
/// order. The calls come from the threads of the search, one at a time, and memory does not grow with
/// their number. A break ends the list with [`Status::Interrupted`]. Any target is ignored.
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
/// As for [`solve`](crate::solve). Independent sets and covers are listed without reductions, so a
/// graph of over 32,768 vertices is too large.
pub fn for_each_optimum(
    graph: &Graph,
    options: &Options,
    mut visit: impl FnMut(&[usize]) -> ControlFlow<()> + Send,
) -> Result<Optima, Error> {
    list(graph, options, Environment::default(), Some(&mut visit))
}

/// Counts what [`for_each_optimum`] would list, in less time.
///
/// # Errors
///
/// As for [`for_each_optimum`].
pub fn count_optima(graph: &Graph, options: &Options) -> Result<Optima, Error> {
    list(graph, options, Environment::default(), None)
}

/// With no `visit`, it only counts.
pub fn list(
    graph: &Graph,
    options: &Options,
    environment: Environment<'_>,
    visit: Option<Visit<'_>>,
) -> Result<Optima, Error> {
    let (stop, problem) = (StopCondition::start(options), options.problem);
    let context = Context::new(&Options { target: None, ..options.clone() }, &stop, environment)?;
    let instance = Instance::new(graph, Scope::Ties)?;
    if problem != Problem::Clique {
        check_searchable(instance.adjacency.len())?;
    }
    let (mut solution, optimum) = solve_in(graph, &context, Scope::Recorded)?;
    if solution.status != Status::Optimal {
        return Ok(Optima { solution, count: 0 });
    }
    let delivery = visit.map(|visit| Delivery::new(visit, &stop, &solution.vertices));

    let (count, is_complete) =
        if problem == Problem::Clique && graph.edge_count() == 0 && graph.weights().is_none() {
            // Each vertex is a maximum clique, but the instance has only one of them.
            let mut others = (0..graph.vertex_count()).take_while(|_| !stop.has_stopped());
            delivery.iter().for_each(|delivery| {
                others.by_ref().for_each(|vertex| delivery.show(Ok(vec![vertex])))
            });
            (graph.vertex_count().max(1) as u64, delivery.is_none() || !stop.has_stopped())
        } else {
            let value = solution.value;
            let context = context.for_slot(Slot::Count).reporting(move |_, _| (value, value));
            let floor =
                Measure::new(graph, &instance, problem).least_tie(optimum).saturating_sub(1);
            let result = list_sets(&instance, &context, floor, optimum, delivery.as_ref())?;
            let statistics = &mut solution.statistics;
            (statistics.nodes, statistics.threads) =
                (statistics.nodes + result.nodes, statistics.threads.max(result.threads));
            ((result.listed + u64::from(optimum == 0)).max(1), result.is_exhausted)
        };
    context.environment.saved.inspect(|saved| saved.write());
    let (count, is_complete) = match delivery.map(Delivery::close).transpose()? {
        Some((shown, was_ended)) => (shown, is_complete && !was_ended),
        None => (count, is_complete),
    };
    if !is_complete {
        solution.status = stop.stop_reason().ok_or(Error::VerificationFailed)?;
    }
    solution.statistics.elapsed = stop.elapsed();
    Ok(Optima { solution, count })
}

/// Lists the sets above `floor`, which tie with `optimum`, apart from the empty one.
fn list_sets(
    instance: &Instance<'_>,
    context: &Context<'_>,
    floor: Weight,
    optimum: Weight,
    delivery: Option<&Delivery<'_>>,
) -> Result<SearchResult, Error> {
    let problem = context.options.problem;
    let complement =
        (problem != Problem::Clique).then(|| instance.adjacency.complement()).transpose()?;
    let visitor = delivery.map(|delivery| {
        move |members: &[Vertex]| {
            let weight = instance.weights().sum(members);
            let is_tie = (weight > floor || optimum == 0) && weight <= optimum;
            delivery.show(if is_tie {
                instance.verified(problem, members)
            } else {
                Err(Error::VerificationFailed)
            });
        }
    });
    // If the optimum is zero then so is every weight, and every set beats a floor of no vertices.
    let weights = if optimum == 0 { Weights::Unit } else { instance.weights() };
    let goal = Goal { floor, enough: Weight::MAX, is_listing: true };
    let visitor = visitor.as_ref().map(|visitor| visitor as _);
    search::run(complement.as_ref().unwrap_or(&instance.adjacency), weights, context, goal, visitor)
}

/// Passes solutions from the workers to the caller.
struct Delivery<'a> {
    stop: &'a StopCondition,
    /// It is shown at once, as the second search may take long to reach any.
    first: Vec<usize>,
    state: Mutex<DeliveryState<'a>>,
}

struct DeliveryState<'a> {
    visit: Visit<'a>,
    shown: u64,
    end: Option<Result<(), Error>>,
}

impl<'a> Delivery<'a> {
    fn new(
        visit: &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send + '_),
        stop: &'a StopCondition,
        first: &[usize],
    ) -> Self {
        let delivery = Self {
            stop,
            first: first.to_vec(),
            state: Mutex::new(DeliveryState { visit, shown: 0, end: None }),
        };
        delivery.pass_on(Ok(first.to_vec()));
        delivery
    }

    fn show(&self, solution: Result<Vec<usize>, Error>) {
        if solution.as_ref() != Ok(&self.first) {
            self.pass_on(solution);
        }
    }

    fn pass_on(&self, solution: Result<Vec<usize>, Error>) {
        // After a panic in the caller's function, it is not called again.
        let Ok(mut state) = self.state.lock() else { return };
        if state.end.is_some() {
            return;
        }
        state.shown += 1;
        state.end = solution.map(|vertices| (state.visit)(&vertices).break_value()).transpose();
        if state.end.is_some() {
            self.stop.halt();
        }
    }

    /// How many solutions were shown, and whether the caller ended the list.
    fn close(self) -> Result<(u64, bool), Error> {
        let DeliveryState { shown, end, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok((shown, end.transpose()?.is_some()))
    }
}
