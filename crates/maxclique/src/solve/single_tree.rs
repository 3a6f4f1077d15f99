//! One tree with no portfolio round it, for the paper's algorithm and for listing. It takes up any
//! saved work, and saves what is left.

use super::call::Call;
use crate::engine::{self, Goal, Input};
use crate::graph::{Adjacency, Weights};
use crate::resume::{OpenWork, Resumed, SavedSearch, Slot};
use crate::schedule::SearchResult;
use crate::schedule::threads::SOLO_TIME;
use crate::schedule::{
    self, Assignment, Cluster, Incumbent, Outcome, ParallelSearch, Remote, SharedSearch, Snapshot,
    Visitor,
};
use crate::{Error, Weight};

/// Unless it is listing, its clique is maximal, but one that does not beat the floor may not be the
/// best.
pub fn search(
    graph: &Adjacency,
    weights: Weights<'_>,
    call: &Call<'_>,
    goal: Goal,
    slot: Slot,
    visitor: Option<Visitor<'_>>,
) -> Result<SearchResult, Error> {
    let (unit, weights) = weights.in_units();
    let saved = call.journal.and_then(|journal| journal.search(slot)).unwrap_or_default();
    let floor = (goal.floor.max(saved.floor) / unit).max(weights.sum(&saved.best));
    let goal = Goal { floor, enough: goal.enough.div_ceil(unit), ..goal };
    let incumbent = &Incumbent::seeking(goal);
    incumbent.offer(&saved.best, weights.sum(&saved.best));
    let control = call.control;
    if let Some(control) = control {
        incumbent.offer(&control.start, weights.sum(&control.start));
        incumbent.raise_floor(control.floor / unit);
    }
    incumbent.lower_ceiling(graph.weight_bound(weights).min((saved.bound / unit).max(floor)));

    let Call { options, stop, backend, journal, cluster, .. } = call;
    let (input, algorithm) = (Input::Compatibility(graph), options.algorithm);
    let mut outcome =
        Outcome { open_bound: incumbent.ceiling(), counts: Default::default(), threads: 1 };
    if !incumbent.is_settled()
        && let Some(prepared) = engine::prepare(input, weights, algorithm, *backend, goal, stop)?
    {
        let engine = Resumed::wrap(prepared.engine, input, saved.open.as_deref(), unit);
        let search =
            SharedSearch { visitor, ..SharedSearch::new(engine.as_ref(), incumbent, stop) };
        search.offer(engine.first_clique());
        let options =
            &call.reporting(move |best, bound| (best * unit, bound.saturating_mul(unit))).options;
        let remote_threads = cluster.map_or(0, Cluster::remote_threads);
        let tree = &ParallelSearch::new(search, options, remote_threads);
        let save = || {
            let (journal, Snapshot { open, listed }) = ((*journal)?, tree.snapshot()?);
            // The open work rests on the floor, and the floor on the clique.
            let open = OpenWork::of_forks(open, incumbent.floor(), unit);
            let floor = incumbent.floor().saturating_mul(unit);
            let bound = open
                .iter()
                .map(|work| work.bound)
                .fold(floor, Weight::max)
                .min(saved.bound.max(floor));
            let (best, listed) = (incumbent.clique().0, saved.listed + listed);
            journal.set_search(slot, SavedSearch { best, floor, bound, open: Some(open), listed });
            Some(journal)
        };
        let assignment = &|| Assignment::new(input, weights, algorithm, goal);
        let remote = cluster.map(|cluster| Remote { cluster, assignment });
        outcome = schedule::finish(tree, SOLO_TIME, remote, &mut || {
            if let Some(control) = control {
                if control.has_gap() {
                    incumbent.lower_ceiling(tree.survey().0.bound.max(incumbent.floor()));
                    if control.apply_gap(incumbent, unit) && !incumbent.is_settled() {
                        stop.halt();
                    }
                }
                control.watch(incumbent, unit, || tree.survey().1.nodes);
            }
            if journal.is_some_and(|journal| journal.is_write_due()) {
                save().inspect(|journal| journal.write());
            }
        });
        save();
    }

    let members =
        if goal.is_listing { Vec::new() } else { graph.extend_clique(incumbent.clique().0) };
    let value = weights.sum(&members);
    let bound = outcome.open_bound.max(incumbent.floor()).min(incumbent.ceiling()).max(value);
    Ok(SearchResult {
        members,
        value: value * unit,
        bound: bound * unit,
        nodes: outcome.counts.nodes,
        threads: outcome.threads,
        listed: saved.listed + outcome.counts.listed,
        is_exhausted: outcome.open_bound <= incumbent.floor(),
        ..SearchResult::default()
    })
}
