//! The plan: choose a method, reduce, split, bound, search, lift.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::sync::Arc;

use super::context::Context;
use super::method::Method;
use super::result::SearchResult;
use super::{components, search};
use crate::bound::clique_cover::clique_cover_bound;
use crate::engine::Goal;
use crate::graph::{Adjacency, Weights};
use crate::local_search::greedy;
use crate::reduce::kernel::{Component, Reduction};
use crate::reduce::reducer::Reducer;
use crate::resume::{SavedSearch, SavedState, Slot};
use crate::{Error, Problem, Weight};

/// The heaviest clique or independent set, whichever the context's problem asks for.
pub fn heaviest_set(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<SearchResult, Error> {
    let method = Method::choose(adjacency, context);
    context.options.log(|| format!("method: {method}"));
    let is_as_needed =
        (context.options.problem == Problem::Clique) == (method == Method::CliqueSearch);
    let graph =
        if is_as_needed { Cow::Borrowed(adjacency) } else { Cow::Owned(adjacency.complement()?) };
    if method == Method::CliqueSearch {
        return search::run(&graph, weights, context, Goal::new(target), None);
    }

    let (reduction, searches) = match reduce_and_split(&graph, weights, context)? {
        ControlFlow::Continue(reduced) => reduced,
        ControlFlow::Break(stopped) => return Ok(stopped),
    };
    context.options.log(|| reduction.describe(graph.len()));
    let gain = weights.sum(&reduction.lifting.lift(graph.len(), std::iter::empty()));
    let result = components::search_each(&reduction.components, searches, gain, context, target)?;
    let members = reduction.lifting.lift(graph.len(), result.members.iter().copied());
    Ok(SearchResult { members, ..result })
}

/// A reduction, and where the search of each component starts.
type Reduced = (Arc<Reduction>, Vec<SavedSearch>);

/// Takes up the saved reduction, or makes one and gives each component a quick set and a bound. If it
/// is stopped, it breaks with the best answer that it can give at once.
fn reduce_and_split(
    graph: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
) -> Result<ControlFlow<SearchResult, Reduced>, Error> {
    let (saved, stop) = (context.environment.saved, context.stop);
    if let Some(reduction) = saved.and_then(SavedState::reduction).flatten() {
        let slots = (0..reduction.components.len()).map(Slot::Search);
        let searches = slots.map(|slot| context.for_slot(slot).saved_search()).collect();
        return Ok(ControlFlow::Continue((reduction, searches)));
    }
    let Some(mut reducer) = Reducer::new(graph, weights, stop) else {
        return Ok(ControlFlow::Break(greedy_result(graph, weights)));
    };
    let Some(components) = reducer.reduce(stop)? else {
        return Ok(ControlFlow::Break(partly_reduced_result(&reducer, weights)));
    };
    let first_state = |Component { vertices, weights, graph }: &Component| {
        let cover = clique_cover_bound(graph, weights, stop).unwrap_or(Weight::MAX);
        let best = greedy::of_rows(graph, Weights::Given(weights));
        SavedSearch { best, bound: reducer.bound(vertices).min(cover), ..SavedSearch::UNSTARTED }
    };
    let searches: Vec<SavedSearch> = components.iter().map(first_state).collect();
    let reduction = Arc::new(Reduction { lifting: reducer.graph.lifting, components });
    // A later run would be held to bounds that were cut short.
    if let Some(saved) = saved.filter(|_| !stop.has_stopped()) {
        saved.set_reduction(&reduction, &searches);
    }
    Ok(ControlFlow::Continue((reduction, searches)))
}

fn greedy_result(graph: &Adjacency, weights: Weights<'_>) -> SearchResult {
    let all = graph.vertices().map(|vertex| (vertex, graph.degree(vertex)));
    let members = greedy::among(graph.len(), all, weights, |vertex| graph.neighbours(vertex));
    let (value, bound) = (weights.sum(&members), graph.vertices().map(|v| weights.of(v)).sum());
    SearchResult { members, value, bound, threads: 1, ..SearchResult::default() }
}

fn partly_reduced_result(reducer: &Reducer, weights: Weights<'_>) -> SearchResult {
    let graph = &reducer.graph;
    let (len, left, folded) =
        (graph.is_gone.len(), graph.remaining(), Weights::Given(&graph.weights));
    let candidates = left.iter().map(|&v| (v, graph.degrees[v as usize] as usize));
    let set = greedy::among(len, candidates, folded, |v| graph.lists.of(v).iter().copied());
    let (gap, members) =
        (reducer.bound(&left) - folded.sum(&set), graph.lifting.lift(len, set.into_iter()));
    let value = weights.sum(&members);
    SearchResult { members, value, bound: value + gap, threads: 1, ..SearchResult::default() }
}
