//! The plan: choose a method, reduce, split, bound, search, lift.

use std::ops::ControlFlow;

use super::context::Context;
use super::method::Method;
use super::result::SearchResult;
use super::{components, presolve, search, tiny};
use crate::engine::{Goal, Input};
use crate::graph::{Adjacency, Weights};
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
    let is_clique = context.options.problem == Problem::Clique;
    let stop = context.stop;
    let for_cliques = |graph: &Adjacency| {
        search::run(Input::Compatibility(graph), weights, context, Goal::new(target), None)
    };
    let outcome = match (method, is_clique) {
        (Method::Tiny, _) => return Ok(tiny::heaviest_set(adjacency, weights, is_clique)),
        (Method::CliqueSearch, true) => return for_cliques(adjacency),
        (Method::CliqueSearch, false) => match adjacency.complement(stop)? {
            Some(complement) => return for_cliques(&complement),
            None => None,
        },
        (Method::ReduceAndSplit, true) => adjacency
            .complement(stop)?
            .map(|conflicts| presolve::reduce_and_split(&conflicts, weights, context))
            .transpose()?,
        (Method::ReduceAndSplit, false) => {
            Some(presolve::reduce_and_split(adjacency, weights, context)?)
        }
        (Method::Packing, _) => adjacency.conflict_rows(is_clique, stop)?.map(|conflicts| {
            ControlFlow::Continue(presolve::keep_whole(conflicts, weights, context))
        }),
    };
    let (reduction, searches) = match outcome {
        Some(ControlFlow::Continue(reduced)) => reduced,
        Some(ControlFlow::Break(stopped)) => return Ok(stopped),
        None => return Ok(presolve::greedy_result(adjacency, is_clique, weights)),
    };
    let (len, lifting) = (adjacency.len(), &reduction.lifting);
    context.options.log(|| reduction.describe(len));
    let gain = weights.sum(&lifting.lift(len, []));
    let result =
        components::search_each(&reduction.components, searches, gain, method, context, target)?;
    Ok(SearchResult { members: lifting.lift(len, result.members.iter().copied()), ..result })
}
