//! Every optimal solution. A first search finds the optimum, with every reduction. A second, with
//! none that could drop a tie, then lists the sets that are as good.

use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::engine::Sought;
use crate::graph::Weights;
use crate::problem::{Context, Finding, Instance, Measure, Scope, Setting, independent, search};
use crate::solve;
use crate::watch::Watch;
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
    list(graph, options, Setting::default(), Some(&mut visit))
}

/// Counts what [`for_each_optimum`] would list, in less time.
///
/// # Errors
///
/// As for [`for_each_optimum`].
pub fn count_optima(graph: &Graph, options: &Options) -> Result<Optima, Error> {
    list(graph, options, Setting::default(), None)
}

/// With no `visit`, it only counts.
pub fn list(
    graph: &Graph,
    options: &Options,
    setting: Setting<'_>,
    visit: Option<Visit<'_>>,
) -> Result<Optima, Error> {
    let (watch, problem) = (Watch::start(options), options.problem);
    let context = Context::new(&Options { target: None, ..options.clone() }, &watch, setting)?;
    let instance = Instance::new(graph, Scope::Ties)?;
    if problem != Problem::Clique {
        independent::check_searchable(instance.adjacency.len())?;
    }
    let (mut solution, optimum) = solve::solve_in(graph, &context, Scope::Recorded)?;
    if solution.status != Status::Optimal {
        return Ok(Optima { solution, count: 0 });
    }
    let outlet = visit.map(|visit| Outlet::new(visit, &watch, &solution.vertices));

    let (count, is_complete) =
        if problem == Problem::Clique && graph.edge_count() == 0 && graph.weights().is_none() {
            // Each vertex is a maximum clique, but the instance has only one of them.
            let mut others = (0..graph.vertex_count()).take_while(|_| !watch.has_stopped());
            outlet.iter().for_each(|outlet| {
                others.by_ref().for_each(|vertex| outlet.show(Ok(vec![vertex])))
            });
            (graph.vertex_count().max(1) as u64, outlet.is_none() || !watch.has_stopped())
        } else {
            let value = solution.value;
            let context = context.for_count().reporting(move |_, _| (value, value));
            let floor =
                Measure::new(graph, &instance, problem).least_tie(optimum).saturating_sub(1);
            let finding = list_sets(&instance, &context, floor, optimum, outlet.as_ref())?;
            let statistics = &mut solution.statistics;
            (statistics.nodes, statistics.threads) =
                (statistics.nodes + finding.nodes, statistics.threads.max(finding.threads));
            ((finding.listed + u64::from(optimum == 0)).max(1), finding.is_exhausted)
        };
    context.save();
    let (count, is_complete) = match outlet.map(Outlet::close).transpose()? {
        Some((shown, was_ended)) => (shown, is_complete && !was_ended),
        None => (count, is_complete),
    };
    if !is_complete {
        solution.status = watch.stop_reason().ok_or(Error::VerificationFailed)?;
    }
    solution.statistics.elapsed = watch.elapsed();
    Ok(Optima { solution, count })
}

/// Lists the sets above `floor`, which tie with `optimum`, apart from the empty one.
fn list_sets(
    instance: &Instance<'_>,
    context: &Context<'_>,
    floor: Weight,
    optimum: Weight,
    outlet: Option<&Outlet<'_>>,
) -> Result<Finding, Error> {
    let problem = context.options.problem;
    let complement =
        (problem != Problem::Clique).then(|| instance.adjacency.complement()).transpose()?;
    let visitor = outlet.map(|outlet| {
        move |members: &[Vertex]| {
            let weight = instance.weights().sum(members);
            let is_tie = (weight > floor || optimum == 0) && weight <= optimum;
            outlet.show(if is_tie {
                instance.verified(problem, members)
            } else {
                Err(Error::VerificationFailed)
            });
        }
    });
    // If the optimum is zero then so is every weight, and every set beats a floor of no vertices.
    let weights = if optimum == 0 { Weights::Unit } else { instance.weights() };
    let sought = Sought { floor, enough: Weight::MAX, is_listing: true };
    let visitor = visitor.as_ref().map(|visitor| visitor as _);
    search::run(
        complement.as_ref().unwrap_or(&instance.adjacency),
        weights,
        context,
        sought,
        visitor,
    )
}

/// Passes solutions from the workers to the caller.
struct Outlet<'a> {
    watch: &'a Watch,
    /// It is shown at once, as the second search may take long to reach any.
    first: Vec<usize>,
    state: Mutex<Flow<'a>>,
}

struct Flow<'a> {
    visit: Visit<'a>,
    shown: u64,
    end: Option<Result<(), Error>>,
}

impl<'a> Outlet<'a> {
    fn new(
        visit: &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send + '_),
        watch: &'a Watch,
        first: &[usize],
    ) -> Self {
        let outlet = Self {
            watch,
            first: first.to_vec(),
            state: Mutex::new(Flow { visit, shown: 0, end: None }),
        };
        outlet.pass_on(Ok(first.to_vec()));
        outlet
    }

    fn show(&self, solution: Result<Vec<usize>, Error>) {
        if solution.as_ref() != Ok(&self.first) {
            self.pass_on(solution);
        }
    }

    fn pass_on(&self, solution: Result<Vec<usize>, Error>) {
        // After a panic in the caller's function, it is not called again.
        let Ok(mut flow) = self.state.lock() else { return };
        if flow.end.is_some() {
            return;
        }
        flow.shown += 1;
        flow.end = solution.map(|vertices| (flow.visit)(&vertices).break_value()).transpose();
        if flow.end.is_some() {
            self.watch.halt();
        }
    }

    /// How many solutions were shown, and whether the caller ended the list.
    fn close(self) -> Result<(u64, bool), Error> {
        let Flow { shown, end, .. } =
            self.state.into_inner().unwrap_or_else(PoisonError::into_inner);
        Ok((shown, end.transpose()?.is_some()))
    }
}
