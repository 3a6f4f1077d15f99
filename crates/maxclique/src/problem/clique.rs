//! The maximum clique problem.

use super::{Context, Finding, independent, search};
use crate::engine::Sought;
use crate::graph::{Adjacency, Weights};
use crate::{Algorithm, Error, Weight};

/// A graph whose vertices miss no more neighbours than this, on average, is a near-clique.
const FEW_CONFLICTS: usize = 10;

/// A smaller near-clique is searched sooner than it is reduced.
const LEAST_NEAR_CLIQUE: usize = 128;

pub fn find(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    let len = adjacency.len();
    let is_near_clique = len >= LEAST_NEAR_CLIQUE
        && adjacency.degree_sum() >= len.saturating_mul(len - 1 - FEW_CONFLICTS);
    if context
        .was_reduced()
        .unwrap_or(is_near_clique && context.options.algorithm == Algorithm::Auto)
    {
        independent::find_by_reducing(&adjacency.complement()?, weights, context, target)
    } else {
        search::run(adjacency, weights, context, Sought::new(target), None)
    }
}
