//! The maximum clique problem.

use super::{Context, Finding, independent};
use crate::engine::{self, Sought};
use crate::graph::Adjacency;
use crate::schedule::{self, Incumbent, Outcome, Run};
use crate::{Algorithm, Error, Weight};

/// A graph whose vertices miss no more neighbours than this, on average, is a near-clique.
const FEW_CONFLICTS: usize = 10;

/// A smaller near-clique is searched sooner than it is reduced.
const LEAST_NEAR_CLIQUE: usize = 128;

pub fn find(
    adjacency: &Adjacency,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    let len = adjacency.len();
    let is_near_clique = len >= LEAST_NEAR_CLIQUE
        && adjacency.degree_sum() >= len.saturating_mul(len - 1 - FEW_CONFLICTS);
    if is_near_clique && context.options.algorithm == Algorithm::Auto {
        independent::find_by_reducing(&adjacency.complement()?, context, target)
    } else {
        search(adjacency, context, Sought::new(target))
    }
}

/// Runs the engine. The clique is maximal, but unless it beats the floor it may not be the best.
pub fn search(
    adjacency: &Adjacency,
    context: &Context<'_>,
    sought: Sought,
) -> Result<Finding, Error> {
    let Context { options, watch, backend } = context;
    let incumbent = Incumbent::seeking(sought);
    let degree_bound = adjacency.degree_bound();
    let outcome = match engine::prepare(adjacency, options.algorithm, *backend, sought, watch)? {
        Some(engine) => {
            schedule::search(Run { engine: engine.as_ref(), incumbent: &incumbent, watch }, options)
        }
        None => Outcome { open_bound: degree_bound, nodes: 0, threads: 1 },
    };
    let bound = outcome.open_bound.max(incumbent.floor()).min(degree_bound);
    let members = adjacency.extend_clique(incumbent.into_clique());
    let Outcome { nodes, threads, .. } = outcome;
    Ok(Finding { bound: bound.max(members.len() as Weight), members, nodes, threads })
}
