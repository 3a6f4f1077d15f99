//! The plan: choose a method, reduce, split, bound, search, lift.

use std::ops::ControlFlow;

use super::context::Context;
use super::method::Method;
use super::result::SearchResult;
use super::{components, presolve, search};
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
    let outcome = match method {
        Method::CliqueSearch => {
            let complement = (!is_clique).then(|| adjacency.complement()).transpose()?;
            let input = Input::Compatibility(complement.as_ref().unwrap_or(adjacency));
            return search::run(input, weights, context, Goal::new(target), None);
        }
        Method::ReduceAndSplit => {
            let complement = is_clique.then(|| adjacency.complement()).transpose()?;
            presolve::reduce_and_split(complement.as_ref().unwrap_or(adjacency), weights, context)?
        }
        Method::Packing => ControlFlow::Continue(presolve::keep_whole(
            adjacency.conflict_rows(is_clique)?,
            weights,
            context,
        )),
    };
    let (reduction, searches) = match outcome {
        ControlFlow::Continue(reduced) => reduced,
        ControlFlow::Break(stopped) => return Ok(stopped),
    };
    let (len, lifting) = (adjacency.len(), &reduction.lifting);
    context.options.log(|| reduction.describe(len));
    let gain = weights.sum(&lifting.lift(len, []));
    let result =
        components::search_each(&reduction.components, searches, gain, method, context, target)?;
    Ok(SearchResult { members: lifting.lift(len, result.members.iter().copied()), ..result })
}
