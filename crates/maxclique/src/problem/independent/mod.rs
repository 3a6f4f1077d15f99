//! The maximum independent set problem.
//!
//! The graph is reduced as it is, and what is left falls into components, whose sets add up. Each
//! gets a quick set and a bound first, so that a stop finds them all with an answer. Then each in
//! turn is searched as a clique problem on its complement.

mod annealing;
mod components;
mod greedy;
mod lists;
mod matching;
mod reducer;
pub mod reduction;
#[cfg(test)]
mod tests;
mod whole;

use std::sync::Arc;

use reducer::Reducer;
pub use reduction::{Component, Reduction};
use whole::{Part, Whole};

use super::record::Stage;
use super::{Context, Finding, search};
use crate::engine::Sought;
use crate::graph::{Adjacency, Weights};
use crate::watch::Watch;
use crate::{Algorithm, Error, Vertex, Weight};

/// Reductions seldom apply to a dense graph with a higher average degree.
const MANY_NEIGHBOURS: usize = 32;

/// The matrices of a larger component would take gigabytes, so it is only annealed.
const MAX_SEARCHED_COMPONENT: usize = 1 << 15;

pub fn find(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    let (len, degree_sum) = (adjacency.len(), adjacency.degree_sum());
    let is_dense = degree_sum > len * MANY_NEIGHBOURS.max(len / 32);
    if context.was_reduced().unwrap_or(!is_dense && context.options.algorithm == Algorithm::Auto) {
        find_by_reducing(adjacency, weights, context, target)
    } else {
        search::run(&adjacency.complement()?, weights, context, Sought::new(target), None)
    }
}

/// Fails if the complement of a graph of `len` vertices is too large to search.
pub fn check_searchable(len: usize) -> Result<(), Error> {
    let error = Error::MatrixTooLarge { vertex_count: len, limit: MAX_SEARCHED_COMPONENT };
    if len <= MAX_SEARCHED_COMPONENT { Ok(()) } else { Err(error) }
}

pub fn find_by_reducing(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    let (reduction, stages) = if let Some(reduction) = context.load_reduction() {
        let stages =
            (0..reduction.components.len()).map(|index| context.for_component(index).load());
        let stages = stages.collect();
        (reduction, stages)
    } else {
        let Some(mut reducer) = Reducer::new(adjacency, weights, context.watch) else {
            return Ok(greedy::unreduced(adjacency, weights));
        };
        let Some(components) = reduce(&mut reducer, context.watch)? else {
            return Ok(reducer.finish_greedily(weights));
        };
        open(reducer, components, context)
    };
    let new_part = |(index, (component, stage))| Part::new(index, component, stage);
    let mut parts: Vec<Part<'_>> =
        reduction.components.iter().zip(stages).enumerate().map(new_part).collect();
    let gain = weights.sum(&reduction.lifting.lift(adjacency.len(), std::iter::empty()));
    let mut whole = Whole::new(context, target, gain, &parts);
    whole.settle(&mut parts)?;

    let chosen = parts
        .iter()
        .flat_map(|part| part.best.iter().map(|&v| part.component.vertices[v as usize]));
    let (members, Whole { value, bound, nodes, threads, .. }) =
        (reduction.lifting.lift(adjacency.len(), chosen), whole);
    Ok(Finding { members, value, bound, nodes, threads, ..Finding::default() })
}

/// `None` if `watch` stops first.
fn reduce(reducer: &mut Reducer, watch: &Watch) -> Result<Option<Vec<Component>>, Error> {
    let Some(kernel) = reducer.reduce(watch)? else { return Ok(None) };
    let Some(pieces) = components::split(kernel.graph, watch)? else { return Ok(None) };
    let component = |(mut vertices, graph): (Vec<Vertex>, _)| {
        vertices.iter_mut().for_each(|vertex| *vertex = kernel.vertices[*vertex as usize]);
        let weights = vertices.iter().map(|&vertex| reducer.weight(vertex)).collect();
        Component { vertices, weights, graph }
    };
    Ok(Some(pieces.into_iter().map(component).collect()))
}

/// Gives each component a quick set and a bound.
fn open(
    reducer: Reducer,
    components: Vec<Component>,
    context: &Context<'_>,
) -> (Arc<Reduction>, Vec<Stage>) {
    let stage = |Component { vertices, weights, graph }: &Component| {
        let best = greedy::of_rows(graph, Weights::Given(weights));
        let cover = components::clique_cover_bound(graph, weights, context.watch);
        let bound = reducer.bound(vertices).min(cover.unwrap_or(Weight::MAX));
        Stage { best, bound, ..Stage::UNSTARTED }
    };
    let stages: Vec<Stage> = components.iter().map(stage).collect();
    let reduction = Arc::new(Reduction { lifting: reducer.lifting, components });
    // A later run would be held to bounds that were cut short.
    if !context.watch.has_stopped() {
        context.store_reduction(&reduction, &stages);
    }
    (reduction, stages)
}
