//! Reduces a conflict graph, splits it, and gives each component a quick set and a bound.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::context::Context;
use super::encoding::{self, Encoding};
use super::probe::{MAX_MATRIX, Tools};
use super::result::SearchResult;
use crate::Error;
use crate::bound::clique_cover::clique_cover_bound;
use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::local_search::greedy;
use crate::reduce::Rules;
use crate::reduce::kernel::{Component, Reduction};
use crate::reduce::lifting::Lifting;
use crate::reduce::reducer::Reducer;
use crate::resume::{SavedSearch, SavedState, Slot};
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

/// A graph is examined as an encoding if the cheap rules leave this many vertices, and one in
/// [`ENCODING_SHARE`] of its own.
const LEAST_ENCODING: usize = 300;
const ENCODING_SHARE: usize = 10;

/// A larger graph would take seconds to examine.
const MAX_ENCODING_ARCS: usize = 1 << 22;

/// A reduction, and where the search of each component starts.
type Reduced = (Arc<Reduction>, Vec<SavedSearch>);

/// Takes up the saved reduction, or makes one. If it is stopped, it breaks with the best answer that it can
/// give at once.
pub fn reduce_and_split(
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
        return Ok(ControlFlow::Break(greedy_result(graph, false, weights)));
    };
    let Some((reduction, of_largest)) = reduce(&mut reducer, graph, weights, context)? else {
        return Ok(ControlFlow::Break(partly_reduced_result(&reducer, graph.len(), weights)));
    };
    let first_state = |Component { weights, graph, .. }: &Component| {
        let bound = clique_cover_bound(graph, weights, stop).unwrap_or(Weight::MAX);
        let best = greedy::of_rows(graph, Weights::Given(weights));
        SavedSearch { best, bound, ..SavedSearch::UNSTARTED }
    };
    let others =
        &reduction.components[..reduction.components.len() - usize::from(of_largest.is_some())];
    let searches: Vec<SavedSearch> = others.iter().map(first_state).chain(of_largest).collect();
    Ok(ControlFlow::Continue(save(reduction, searches, context)))
}

/// A reduction that removes nothing.
pub fn keep_whole(graph: CompressedRows, weights: Weights<'_>, context: &Context<'_>) -> Reduced {
    let search = SavedSearch { best: greedy::of_rows(&graph, weights), ..SavedSearch::UNSTARTED };
    let vertices: Vec<Vertex> = (0..graph.len() as Vertex).collect();
    let whole = Component {
        weights: vertices.iter().map(|&vertex| weights.of(vertex)).collect(),
        vertices,
        graph,
    };
    save(Reduction { lifting: Lifting::default(), components: vec![whole] }, vec![search], context)
}

fn save(reduction: Reduction, searches: Vec<SavedSearch>, context: &Context<'_>) -> Reduced {
    let reduction = Arc::new(reduction);
    // A later run would be held to bounds that were cut short.
    if let Some(saved) = context.environment.saved.filter(|_| !context.stop.has_stopped()) {
        saved.set_reduction(&reduction, &searches);
    }
    (reduction, searches)
}

/// Also returns anything that it has learnt of the largest component. `None` if it is stopped.
fn reduce(
    reducer: &mut Reducer<'_>,
    graph: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
) -> Result<Option<(Reduction, Option<SavedSearch>)>, Error> {
    let has_equal_weights = weights.common().is_some();
    let rules = Rules { keeps_weights_equal: has_equal_weights, ..Rules::ALL };
    let mut encoding = None;
    if has_equal_weights
        && graph.degree_sum() <= MAX_ENCODING_ARCS
        && reducer.reduce_cheaply(rules)
        && reducer.graph.size().vertices >= LEAST_ENCODING.max(graph.len() / ENCODING_SHARE)
    {
        let tools =
            &mut Tools { backend: context.backend, stop: context.stop, on_poll: &mut || {} };
        encoding = encoding::find(graph, weights, tools)?;
    }
    let is_solved = encoding.as_ref().is_some_and(|encoding| encoding.is_solved);
    let reduction =
        if is_solved { None } else { kernel(reducer, graph, weights, rules, context.stop)? };
    let is_better = |encoding: &Encoding| {
        reduction
            .as_ref()
            .is_none_or(|kernel| !encoding.is_kept_by(kernel, graph.len(), context.stop))
    };
    Ok(match encoding.filter(is_better) {
        Some(Encoding { reduction, best, bound, .. }) => {
            Some((reduction, Some(SavedSearch { best, bound, ..SavedSearch::UNSTARTED })))
        }
        None => reduction.map(|reduction| (reduction, None)),
    })
}

/// Reduces by `rules`. `None` if it is stopped.
///
/// Structions that remove few vertices and add edges only hide the symmetry and the small cliques that the
/// matrix engine lives on, so such a kernel is made again without them.
fn kernel(
    reducer: &mut Reducer<'_>,
    graph: &Adjacency,
    weights: Weights<'_>,
    rules: Rules,
    stop: &StopCondition,
) -> Result<Option<Reduction>, Error> {
    let before = reducer.graph.size();
    let reduction = reducer.reduction(rules)?;
    let after = reducer.graph.size();
    let is_worse = rules.keeps_weights_equal
        && before.vertices <= MAX_MATRIX
        && after.arcs > before.arcs
        && 4 * after.vertices > 3 * before.vertices;
    match is_worse.then(|| Reducer::new(graph, weights, stop)).flatten() {
        Some(mut again) => Ok(again.reduction(Rules { struction: false, ..rules })?.or(reduction)),
        None => Ok(reduction),
    }
}

/// The answer of a run that was stopped before it could begin.
pub fn greedy_result(graph: &Adjacency, is_clique: bool, weights: Weights<'_>) -> SearchResult {
    let all = graph.vertices().map(|vertex| (vertex, graph.degree(vertex)));
    let members = if is_clique {
        graph.extend_clique(Vec::new())
    } else {
        greedy::among(graph.len(), all, weights, |vertex| graph.neighbours(vertex))
    };
    let (value, bound) = (weights.sum(&members), graph.vertices().map(|v| weights.of(v)).sum());
    SearchResult { members, value, bound, threads: 1, ..SearchResult::default() }
}

fn partly_reduced_result(reducer: &Reducer<'_>, len: usize, weights: Weights<'_>) -> SearchResult {
    let graph = &reducer.graph;
    let candidates = graph.remaining().into_iter().map(|vertex| (vertex, graph.degree(vertex)));
    let set = greedy::among(graph.limit(), candidates, graph.weights(), |v| {
        graph.list(v).iter().copied()
    });
    let gap = graph.size().weight - graph.weights().sum(&set);
    let members: Vec<Vertex> =
        graph.lifting.lift(len, set).into_iter().map(|vertex| reducer.original(vertex)).collect();
    let value = weights.sum(&members);
    SearchResult { members, value, bound: value + gap, threads: 1, ..SearchResult::default() }
}
