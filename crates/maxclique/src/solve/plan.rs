//! The plan, which is the same for a graph and its complement: give the graph a portfolio, and run
//! that. Splitting, peeling and reducing are among its tasks.

use std::borrow::Cow;

use super::call::Call;
use super::control::Control;
use super::{single_tree, tiny};
use crate::engine::Goal;
use crate::graph::{Adjacency, Weights};
use crate::portfolio::{Component, Portfolio, Resources, driver};
use crate::resume::{Journal, Slot};
use crate::schedule::SearchResult;
use crate::{Algorithm, Error, Problem, Weight};

/// The heaviest clique or independent set, whichever the call's problem asks for.
pub fn heaviest_set(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    call: &Call<'_>,
    target: Option<Weight>,
) -> Result<SearchResult, Error> {
    let (journal, is_clique) = (call.journal, call.options.problem == Problem::Clique);
    let is_on_matrices = is_clique || call.options.algorithm == Algorithm::Paper;
    if is_on_matrices && let Some(groups) = adjacency.groups() {
        if let Some(edges) = Adjacency::of_groups(groups, call.stop)? {
            return heaviest_set(&edges, weights, call, target);
        }
        let members = call.control.map(|control| control.start.clone()).unwrap_or_default();
        let (value, bound) = (weights.sum(&members), weights.total(adjacency.len()));
        return Ok(SearchResult { members, value, bound, threads: 1, ..SearchResult::default() });
    }
    let saved = journal.map(Journal::root).unwrap_or_default();
    // The paper's algorithm could not take up the saved work of parts.
    if call.options.algorithm == Algorithm::Paper && saved.division.is_none() {
        let goal = Goal::new(target);
        if is_clique {
            return single_tree::search(adjacency, weights, call, goal, Slot::Whole, None);
        }
        if let Some(complement) = adjacency.complement(call.stop)? {
            return single_tree::search(&complement, weights, call, goal, Slot::Whole, None);
        }
    }
    if adjacency.len() <= tiny::MAX_VERTICES && journal.is_none() && !call.stop.has_stopped() {
        return Ok(tiny::heaviest_set(adjacency, weights, is_clique));
    }

    let resources = &Resources {
        options: &call.options,
        stop: call.stop,
        backend: call.backend,
        cluster: call.cluster,
        // A run with a checkpoint is likely to be taken up again.
        deadline: call.options.time_limit.filter(|_| journal.is_none()),
        only_tasks: call.only_tasks,
        account: Default::default(),
        failure: Default::default(),
    };
    let given_weights = weights.given().map(Cow::Borrowed);
    let component =
        Component::new(resources, Cow::Borrowed(adjacency), is_clique, given_weights, target)
            .with_few_edges_made();
    if let Some(Control { start, floor, .. }) = call.control {
        component.incumbent.offer(start, component.weights().sum(start));
        component.incumbent.raise_floor(floor / component.unit);
    }
    let portfolio = Portfolio::of(component, &saved);
    // Where the bound is the target, finding a set is the whole problem, and there is no quicker
    // way.
    let (most_work, control) = (call.most_work, call.control);
    let gives_up = |Component { incumbent, unit, .. }: &Component<'_>| {
        most_work.is_some_and(|most| resources.account.total().work >= most)
            && incumbent.ceiling() != incumbent.goal().enough
            || control.is_some_and(|control| control.apply_gap(incumbent, *unit))
    };
    let watch = |Component { incumbent, unit, .. }: &Component<'_>| {
        control
            .inspect(|control| control.watch(incumbent, *unit, || resources.account.total().nodes));
    };
    driver::run(&portfolio, journal, &gives_up, &watch)
}
