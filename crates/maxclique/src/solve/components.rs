//! Works on the components in turn, and keeps their totals.

use std::time::Duration;

use super::context::Context;
use super::result::SearchResult;
use super::search;
use crate::engine::Goal;
use crate::graph::{Adjacency, Weights};
use crate::local_search::annealing::Annealing;
use crate::reduce::kernel::Component;
use crate::resume::{SavedSearch, SavedState, Slot};
use crate::schedule::Heartbeat;
use crate::{Error, Vertex, Weight};

/// A larger component is seldom proven, and annealing finds better sets in it than the engine does.
const MAX_QUICK_COMPONENT: usize = 4096;

/// The matrices of a larger component would take gigabytes, so it is only annealed.
const MAX_SEARCHED_COMPONENT: usize = 1 << 15;

/// Fails if the complement of a graph of `len` vertices is too large to search.
pub fn check_searchable(len: usize) -> Result<(), Error> {
    let error = Error::MatrixTooLarge { vertex_count: len, limit: MAX_SEARCHED_COMPONENT };
    if len <= MAX_SEARCHED_COMPONENT { Ok(()) } else { Err(error) }
}

/// The best sets of `components` together, each taken up from one of `searches`. The value and the
/// bound include `gain`, the weight that lifting adds.
pub fn search_each(
    components: &[Component],
    searches: Vec<SavedSearch>,
    gain: Weight,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<SearchResult, Error> {
    let new_state = |(index, (component, search))| ComponentState::new(index, component, search);
    let mut parts: Vec<_> = components.iter().zip(searches).enumerate().map(new_state).collect();
    let mut totals = Totals {
        context,
        heartbeat: Heartbeat::new(context.stop, context.options.observer.as_ref()),
        target,
        value: gain + parts.iter().map(ComponentState::value).sum::<Weight>(),
        bound: gain + parts.iter().map(|part| part.bound).sum::<Weight>(),
        nodes: 0,
        threads: 1,
    };
    parts
        .iter_mut()
        .for_each(|part| totals.anneal(part, part.len().min(256) as u64, Duration::MAX));
    for part in parts.iter_mut().filter(|part| part.len() <= MAX_QUICK_COMPONENT) {
        totals.search(part)?;
    }
    totals.search_large(&mut parts)?;

    let sets = parts
        .iter()
        .flat_map(|part| part.best.iter().map(|&v| part.component.vertices[v as usize]));
    let Totals { value, bound, nodes, threads, .. } = totals;
    Ok(SearchResult {
        members: sets.collect(),
        value,
        bound,
        nodes,
        threads,
        ..SearchResult::default()
    })
}

/// A component, and what is known of it.
struct ComponentState<'a> {
    index: usize,
    component: &'a Component,
    best: Vec<Vertex>,
    bound: Weight,
    /// Whether an earlier run has begun to search it.
    is_started: bool,
}

impl<'a> ComponentState<'a> {
    fn new(
        index: usize,
        component: &'a Component,
        SavedSearch { best, floor, bound, open, .. }: SavedSearch,
    ) -> Self {
        let part = Self { index, component, best, bound, is_started: open.is_some() };
        Self {
            bound: bound.max(floor).max(part.value()).min(component.weights.iter().sum()),
            ..part
        }
    }

    fn len(&self) -> usize {
        self.component.vertices.len()
    }

    fn weights(&self) -> Weights<'a> {
        Weights::Given(&self.component.weights)
    }

    fn value(&self) -> Weight {
        self.weights().sum(&self.best)
    }

    fn is_open(&self) -> bool {
        self.value() < self.bound
    }
}

/// The totals over the reductions and all the parts.
struct Totals<'a> {
    context: &'a Context<'a>,
    heartbeat: Heartbeat<'a>,
    target: Option<Weight>,
    value: Weight,
    bound: Weight,
    nodes: u64,
    threads: usize,
}

impl Totals<'_> {
    fn is_over(&self) -> bool {
        self.target.is_some_and(|target| self.value >= target || self.bound < target)
            || self.value == self.bound
            || self.context.stop.has_stopped()
    }

    fn improve(&mut self, part: &mut ComponentState<'_>, set: Vec<Vertex>) {
        if let Some(gain) = part.weights().sum(&set).checked_sub(part.value()) {
            self.value += gain;
            part.best = set;
            self.store(part, &part.best);
        }
    }

    fn store(&self, part: &ComponentState<'_>, best: &[Vertex]) {
        let Some(saved) = self.context.environment.saved else { return };
        let slot = Slot::Search(part.index);
        saved.set_search(
            slot,
            SavedSearch { best: best.to_vec(), ..self.context.for_slot(slot).saved_search() },
        );
        if saved.is_write_due() {
            saved.write();
        }
    }

    /// Cools once over `sweeps`, unless the clock shows `until` first.
    fn anneal(&mut self, part: &mut ComponentState<'_>, sweeps: u64, until: Duration) {
        if !part.is_open() || part.is_started || self.is_over() {
            return;
        }
        let (others, mut best) = (self.value - part.value(), part.best.clone());
        let mut annealing =
            Annealing::new(&part.component.graph, &part.component.weights, &part.best, sweeps);
        while annealing.advance(&mut best) {
            self.value = others + annealing.best_weight;
            self.heartbeat.report_if_due(self.value, self.bound, self.nodes);
            if self.context.environment.saved.is_some_and(SavedState::is_write_due) {
                self.store(part, &best);
            }
            if annealing.best_weight == part.bound
                || self.is_over()
                || self.context.stop.elapsed() >= until
            {
                break;
            }
        }
        self.value = others + part.value();
        self.improve(part, best);
    }

    fn search(&mut self, part: &mut ComponentState<'_>) -> Result<(), Error> {
        if !part.is_open() || self.is_over() {
            return Ok(());
        }
        let (value, bound, nodes) = (part.value(), part.bound, self.nodes);
        let (others, others_bound) = (self.value - value, self.bound - bound);
        let context =
            self.context.for_slot(Slot::Search(part.index)).reporting(move |best, proven| {
                (others + best.max(value), others_bound + proven.min(bound))
            });
        // With a target, a set that falls short even beside the others' bounds is of no interest.
        let least = self.target.map_or(0, |target| target.saturating_sub(others_bound + 1));
        let enough = self.target.map_or(bound, |target| bound.min(target - others));
        let goal = Goal { floor: value.max(least), enough, is_listing: false };
        let complement = Adjacency::Sparse(part.component.graph.clone()).complement()?;
        let result = search::run(&complement, part.weights(), &context, goal, None)?;

        (self.nodes, self.threads) = (nodes + result.nodes, self.threads.max(result.threads));
        self.improve(part, result.members);
        part.bound = bound.min(result.bound.max(part.value()));
        self.bound = others_bound + part.bound;
        Ok(())
    }

    /// Anneals the large parts ever more slowly, and then searches those that fit a matrix.
    fn search_large(&mut self, parts: &mut [ComponentState<'_>]) -> Result<(), Error> {
        let options = &self.context.options;
        let open = parts.iter().filter(|part| part.is_open());
        let Some(largest) = open.map(|part| part.len()).max() else { return Ok(()) };
        let is_searchable = largest <= MAX_SEARCHED_COMPONENT;
        let can_be_stopped = options.time_limit.is_some() || options.cancel.is_some();
        let (until, most_sweeps) = match options.time_limit {
            Some(limit) if is_searchable => (limit - limit / 4, u64::MAX),
            None if is_searchable || !can_be_stopped => (Duration::MAX, 1 << 13),
            _ => (Duration::MAX, u64::MAX),
        };
        let mut sweeps = 1 << 9;
        let is_resumed =
            is_searchable && parts.iter().any(|part| part.is_open() && part.is_started);
        while !is_resumed
            && !self.is_over()
            && self.context.stop.elapsed() < until
            && sweeps <= most_sweeps
        {
            parts.iter_mut().for_each(|part| self.anneal(part, sweeps, until));
            sweeps = sweeps.saturating_mul(2);
        }
        for part in parts {
            if part.len() <= MAX_SEARCHED_COMPONENT {
                self.search(part)?;
            }
        }
        if self.is_over() { Ok(()) } else { check_searchable(largest) }
    }
}
