//! The maximum independent set problem.
//!
//! The graph is reduced as it is, and what is left falls into components, whose sets add up. Each
//! gets a quick set and a bound first, so that a stop finds them all with an answer. Then each in
//! turn is searched as a clique problem on its complement.

mod annealing;
mod components;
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
    let (reduction, stages) = match (context.load_reduction(), adjacency) {
        (Some(reduction), _) => {
            let stages =
                (0..reduction.components.len()).map(|index| context.for_component(index).load());
            let stages = stages.collect();
            (reduction, stages)
        }
        (None, Adjacency::Sparse(graph)) if context.watch.has_stopped() => {
            let members = annealing::greedy(graph, weights);
            let bound = adjacency.vertices().map(|vertex| weights.of(vertex)).sum();
            return Ok(Finding {
                value: weights.sum(&members),
                members,
                bound,
                threads: 1,
                ..Finding::default()
            });
        }
        (None, _) => reduce(adjacency, weights, context)?,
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

/// Also gives each component a quick set and a bound.
fn reduce(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
) -> Result<(Arc<Reduction>, Vec<Stage>), Error> {
    let mut reducer = Reducer::new(adjacency, weights);
    let kernel = reducer.reduce(context.watch)?;
    // After a stop, only what an answer cannot do without is done.
    let is_late = context.watch.has_stopped();
    let pieces = if is_late {
        vec![((0..kernel.graph.len() as Vertex).collect(), kernel.graph)]
    } else {
        components::split(kernel.graph)?
    };
    let (mut components, mut stages) = (Vec::new(), Vec::new());
    for (vertices, graph) in pieces {
        let vertices: Vec<Vertex> =
            vertices.iter().map(|&vertex| kernel.vertices[vertex as usize]).collect();
        let weights: Vec<Weight> = vertices.iter().map(|&vertex| reducer.weight(vertex)).collect();
        let mut bound = weights.iter().sum();
        if let (true, Some(common)) = (kernel.is_half_integral, Weights::Given(&weights).common()) {
            bound = common * (graph.len() / 2) as Weight;
        }
        if !is_late {
            bound = components::clique_cover_bound(&graph, &weights).min(bound);
        }
        stages.push(Stage {
            best: annealing::greedy(&graph, Weights::Given(&weights)),
            bound,
            ..Stage::UNSTARTED
        });
        components.push(Component { vertices, weights, graph });
    }
    let reduction = Arc::new(Reduction { lifting: reducer.lifting, components });
    // A later run would be held to a reduction that was cut short.
    if !is_late {
        context.store_reduction(&reduction, &stages);
    }
    Ok((reduction, stages))
}
