//! Every maximal clique, or every maximal independent set.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Mutex, PoisonError};

use crate::engine::Goal;
use crate::engine::maximal::{Batch, BatchVisitor, Layout, MaximalEngine, Output, Request};
use crate::graph::Adjacency;
use crate::problem::FixedVertices;
use crate::schedule::{self, Incumbent, SharedSearch};
use crate::solve::Call;
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Split, Statistics, Status, Vertex};

/// Up to this many vertices, one matrix is the fastest for any graph.
const SMALL: usize = 128;

/// From this many on, a graph with few conflicts is held as lists of them.
const LARGE: usize = 1024;

const MANY_ARCS: usize = 1 << 24;

/// What a listing or a count of maximal sets came to.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct MaximalSets {
    /// How many sets were found of each size that has any.
    pub by_size: BTreeMap<usize, u64>,
    /// [`Status::Optimal`] if that is all of them, and otherwise what cut the list short.
    pub status: Status,
    /// What the search cost.
    pub statistics: Statistics,
}

impl MaximalSets {
    /// How many sets were found.
    pub fn count(&self) -> u64 {
        self.by_size.values().sum()
    }

    /// Whether that is all of them.
    pub fn is_complete(&self) -> bool {
        self.status == Status::Optimal
    }
}

/// Calls `visit` with every maximal clique of `min_size` vertices or more, exactly once each and in
/// no fixed order. A clique is maximal if no vertex can join it. With [`Problem::IndependentSet`],
/// the sets are the maximal independent sets. Their vertices are in increasing order.
///
/// The calls come from the threads of the search, one at a time, and memory does not grow with
/// their number. A break ends the list with [`Status::Interrupted`]. The search skips whatever
/// cannot reach `min_size`.
///
/// Each set has all of [`Options::include`], and is maximal in the graph without
/// [`Options::exclude`]. Weights and any target are ignored. Of a [`Progress`](crate::Progress),
/// only the branches, the nodes and the time apply.
///
/// ```
/// # use std::ops::ControlFlow;
/// let graph = maxclique::Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?;
/// let mut cliques = Vec::new();
/// maxclique::for_each_maximal(&graph, 1, &Default::default(), |clique| {
///     cliques.push(clique.to_vec());
///     ControlFlow::Continue(())
/// })?;
/// cliques.sort();
/// assert_eq!(cliques, [vec![0, 1, 2], vec![2, 3]]);
/// # Ok::<(), maxclique::Error>(())
/// ```
///
/// # Errors
///
/// Fails for [`Problem::VertexCover`], and otherwise as [`solve`](crate::solve) does.
pub fn for_each_maximal(
    graph: &Graph,
    min_size: usize,
    options: &Options,
    visit: impl FnMut(&[usize]) -> ControlFlow<()> + Send,
) -> Result<MaximalSets, Error> {
    // A break can leave part of a batch unseen, so the sets that were shown are counted here.
    let state = Mutex::new((Some(visit), BTreeMap::new()));
    let show = |batch: &Batch| {
        // After a break or a panic in the caller's function, it is not called again.
        let Ok(mut state) = state.lock() else { return ControlFlow::Break(()) };
        let (slot, by_size) = &mut *state;
        let Some(mut visit) = slot.take() else { return ControlFlow::Break(()) };
        for set in batch.sets() {
            *by_size.entry(set.len()).or_default() += 1;
            visit(set)?;
        }
        *slot = Some(visit);
        ControlFlow::Continue(())
    };
    let sets = list(graph, min_size, options, Some(&show))?;
    Ok(MaximalSets {
        by_size: state.into_inner().unwrap_or_else(PoisonError::into_inner).1,
        ..sets
    })
}

/// Counts what [`for_each_maximal`] would list, several times as fast.
///
/// # Errors
///
/// As for [`for_each_maximal`].
pub fn count_maximal(
    graph: &Graph,
    min_size: usize,
    options: &Options,
) -> Result<MaximalSets, Error> {
    list(graph, min_size, options, None)
}

/// With no `visitor`, it only counts.
pub fn list(
    graph: &Graph,
    min_size: usize,
    options: &Options,
    visitor: Option<BatchVisitor<'_>>,
) -> Result<MaximalSets, Error> {
    if options.problem == Problem::VertexCover {
        return Err(Error::CoversAreNotListed);
    }
    let stop = &StopCondition::start(options);
    let options = Options { split: Split::Resplit, split_depth: None, ..options.clone() };
    let call = Call::new(&options, stop)?;
    let (fixed_vertices, is_clique) =
        (FixedVertices::new(graph, &options)?, options.problem == Problem::Clique);
    let (adjacency, names) = free_part(graph, &fixed_vertices, stop)?;

    // The adjacency may lack isolated vertices. Each is a clique by itself, and in every
    // independent set.
    let isolated = graph.unstored_vertices().filter(|&vertex| fixed_vertices.is_free(vertex));
    let mut fixed = fixed_vertices.chosen.clone();
    if !is_clique {
        fixed.extend(isolated.clone());
    }
    let (min_size, output) = (min_size.max(1), &Output::new(&fixed, visitor, stop));
    let mut statistics =
        Statistics { nodes: 0, elapsed: stop.elapsed(), threads: 1, simd: call.backend.simd() };
    let mut is_complete = if names.is_empty() {
        output.add_all((fixed.len() >= min_size).then_some([]).into_iter());
        true
    } else if adjacency.groups().is_some() {
        // It was stopped before it had the edges.
        false
    } else {
        let min_size = min_size.saturating_sub(fixed.len()).max(1);
        let layout = choose_layout(&adjacency, is_clique);
        let request = Request { adjacency: &adjacency, layout, names: &names, min_size, output };
        search(request, &call, &mut statistics)?
    };
    if is_clique && min_size == 1 && fixed.is_empty() {
        let mut poll = stop.poller();
        let singletons = isolated.take_while(|_| {
            is_complete &= !poll.has_stopped_after(1);
            is_complete
        });
        output.add_all(singletons.map(|vertex| [vertex]));
    }

    let status = if is_complete && output.is_whole() {
        Status::Optimal
    } else {
        stop.stop_reason().ok_or(Error::VerificationFailed)?
    };
    statistics.elapsed = stop.elapsed();
    Ok(MaximalSets { by_size: output.counts().collect(), status, statistics })
}

/// The part of the graph's adjacency that is left to the search, and the graph's vertex for each of
/// its own.
fn free_part<'a>(
    graph: &'a Graph,
    fixed: &FixedVertices,
    stop: &StopCondition,
) -> Result<(Cow<'a, Adjacency>, Vec<Vertex>), Error> {
    let own = graph.adjacency();
    let rows: Vec<Vertex> =
        own.vertices().filter(|&row| fixed.is_free(graph.vertex_of(row))).collect();
    let names = rows.iter().map(|&row| graph.vertex_of(row) as Vertex).collect();
    let is_whole = rows.len() == own.len();
    let free = if is_whole { Cow::Borrowed(own) } else { Cow::Owned(own.restricted(&rows)?) };
    Ok((Adjacency::into_edges(free, stop)?, names))
}

fn choose_layout(adjacency: &Adjacency, is_clique: bool) -> Layout {
    let len = adjacency.len();
    let is_mostly_edges = 2 * adjacency.degree_sum() > len.saturating_mul(len);
    // Ordering so many edges would delay the first clique, and the list could never end anyway.
    let is_endless = is_clique
        && adjacency.degree_sum() > MANY_ARCS
        && 4 * adjacency.degree_sum() > len.saturating_mul(len);
    if len >= LARGE && adjacency.has_few_conflicts(is_clique) {
        Layout::ConflictLists
    } else if len <= SMALL || is_endless || is_mostly_edges == is_clique {
        Layout::Whole
    } else {
        Layout::Neighbourhoods
    }
}

/// The request has the graph as it was given. Returns whether the list is complete.
fn search(
    request: Request<'_>,
    call: &Call<'_>,
    statistics: &mut Statistics,
) -> Result<bool, Error> {
    let Call { options, stop, backend, .. } = call;
    let is_clique = options.problem == Problem::Clique;
    let complement = if is_clique == (request.layout == Layout::ConflictLists) {
        let Some(complement) = request.adjacency.complement(stop)? else { return Ok(false) };
        Some(complement)
    } else {
        None
    };
    let request =
        Request { adjacency: complement.as_ref().unwrap_or(request.adjacency), ..request };
    let Some(engine) = &MaximalEngine::new(request, *backend, stop)? else { return Ok(false) };
    let incumbent = &Incumbent::seeking(Goal::new(None));
    let outcome = schedule::search_alone(SharedSearch::new(engine, incumbent, stop), options);
    (statistics.nodes, statistics.threads) = (outcome.counts.nodes, outcome.threads);
    Ok(outcome.open_bound == 0)
}
