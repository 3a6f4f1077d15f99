//! Works on the components in turn, and keeps their totals.

use std::time::Duration;

use super::annealing::Annealing;
use super::{Component, MAX_SEARCHED_COMPONENT, check_searchable};
use crate::engine::Sought;
use crate::graph::{Adjacency, Weights};
use crate::problem::record::Stage;
use crate::problem::{Context, search};
use crate::schedule::Heartbeat;
use crate::{Error, Vertex, Weight};

/// A larger component is seldom proven, and annealing finds better sets in it than the engine does.
const MAX_QUICK_COMPONENT: usize = 4096;

/// A component, and what is known of it.
pub struct Part<'a> {
    index: usize,
    pub component: &'a Component,
    pub best: Vec<Vertex>,
    bound: Weight,
    /// Whether an earlier run has begun to search it.
    is_started: bool,
}

impl<'a> Part<'a> {
    pub fn new(
        index: usize,
        component: &'a Component,
        Stage { best, floor, bound, open, .. }: Stage,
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
pub struct Whole<'a> {
    context: &'a Context<'a>,
    heartbeat: Heartbeat<'a>,
    target: Option<Weight>,
    pub value: Weight,
    pub bound: Weight,
    pub nodes: u64,
    pub threads: usize,
}

impl<'a> Whole<'a> {
    /// `gain` is the weight that lifting adds to the parts'.
    pub fn new(
        context: &'a Context<'a>,
        target: Option<Weight>,
        gain: Weight,
        parts: &[Part<'_>],
    ) -> Self {
        Self {
            context,
            heartbeat: Heartbeat::new(context.watch, context.options.observer.as_ref()),
            target,
            value: gain + parts.iter().map(Part::value).sum::<Weight>(),
            bound: gain + parts.iter().map(|part| part.bound).sum::<Weight>(),
            nodes: 0,
            threads: 1,
        }
    }

    pub fn settle(&mut self, parts: &mut [Part<'_>]) -> Result<(), Error> {
        for part in &mut *parts {
            self.anneal(part, part.len().min(256) as u64, Duration::MAX);
        }
        for part in &mut *parts {
            if part.len() <= MAX_QUICK_COMPONENT {
                self.search(part)?;
            }
        }
        self.settle_large(parts)
    }

    fn is_over(&self) -> bool {
        self.target.is_some_and(|target| self.value >= target || self.bound < target)
            || self.value == self.bound
            || self.context.watch.has_stopped()
    }

    fn improve(&mut self, part: &mut Part<'_>, set: Vec<Vertex>) {
        if let Some(gain) = part.weights().sum(&set).checked_sub(part.value()) {
            self.value += gain;
            part.best = set;
            self.store(part, &part.best);
        }
    }

    fn store(&self, part: &Part<'_>, best: &[Vertex]) {
        if self.context.is_kept() {
            self.context.for_component(part.index).store(|stage| stage.best = best.to_vec());
        }
        if self.context.is_save_due() {
            self.context.save();
        }
    }

    /// Cools once over `sweeps`, unless the watch shows `until` first.
    fn anneal(&mut self, part: &mut Part<'_>, sweeps: u64, until: Duration) {
        if !part.is_open() || part.is_started || self.is_over() {
            return;
        }
        let (others, mut best) = (self.value - part.value(), part.best.clone());
        let mut annealing =
            Annealing::new(&part.component.graph, &part.component.weights, &part.best, sweeps);
        while annealing.advance(&mut best) {
            self.value = others + annealing.best_weight;
            self.heartbeat.report_if_due(self.value, self.bound, self.nodes);
            if self.context.is_save_due() {
                self.store(part, &best);
            }
            if annealing.best_weight == part.bound
                || self.is_over()
                || self.context.watch.elapsed() >= until
            {
                break;
            }
        }
        self.value = others + part.value();
        self.improve(part, best);
    }

    fn search(&mut self, part: &mut Part<'_>) -> Result<(), Error> {
        if !part.is_open() || self.is_over() {
            return Ok(());
        }
        let (value, bound, nodes) = (part.value(), part.bound, self.nodes);
        let (others, others_bound) = (self.value - value, self.bound - bound);
        let context = self.context.for_component(part.index).reporting(move |best, proven| {
            (others + best.max(value), others_bound + proven.min(bound))
        });
        // With a target, a set that falls short even beside the others' bounds is of no interest.
        let least = self.target.map_or(0, |target| target.saturating_sub(others_bound + 1));
        let enough = self.target.map_or(bound, |target| bound.min(target - others));
        let sought = Sought { floor: value.max(least), enough, is_listing: false };
        let complement = Adjacency::Sparse(part.component.graph.clone()).complement()?;
        let finding = search::run(&complement, part.weights(), &context, sought, None)?;

        (self.nodes, self.threads) = (nodes + finding.nodes, self.threads.max(finding.threads));
        self.improve(part, finding.members);
        part.bound = bound.min(finding.bound.max(part.value()));
        self.bound = others_bound + part.bound;
        Ok(())
    }

    /// Anneals the large parts ever more slowly, and then searches those that fit a matrix.
    fn settle_large(&mut self, parts: &mut [Part<'_>]) -> Result<(), Error> {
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
            && self.context.watch.elapsed() < until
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
