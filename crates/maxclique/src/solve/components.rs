//! Works on the components in turn, and keeps their totals.

use super::context::Context;
use super::engine_choice::EngineKind;
use super::method::Method;
use super::probe::{Probe, SMALL, Tools};
use super::result::SearchResult;
use super::search;
use crate::engine::{Goal, Input};
use crate::graph::{Adjacency, Weights};
use crate::reduce::kernel::Component;
use crate::resume::{SavedSearch, Slot};
use crate::schedule::Heartbeat;
use crate::{Error, Vertex, Weight};

/// Each component's first turn.
const FIRST_WORK_PER_ARC: u64 = 1000;

/// The best sets of `components` together, each taken up from one of `searches`. The value and the
/// bound include `gain`, the weight that lifting adds.
pub fn search_each(
    components: &[Component],
    searches: Vec<SavedSearch>,
    gain: Weight,
    method: Method,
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
        estimated_seconds: None,
    };
    // Every component gets a short turn before any gets a long one.
    if parts.iter().filter(|part| part.is_open()).count() > 1 {
        for part in &mut parts {
            let work = FIRST_WORK_PER_ARC * part.component.graph.entry_count() as u64;
            totals.probe(part, |probe, tools| {
                if probe.graph.len() <= SMALL {
                    probe.try_matrix_engine(work, tools);
                }
                probe.try_sparse_engine(tools, |spent, _| spent < work);
            });
        }
    }
    for part in &mut parts {
        if let Some(engine) =
            totals.probe(part, |probe, tools| EngineKind::choose(probe, method, tools))
        {
            totals.search(part, engine)?;
        }
    }

    let sets = parts
        .iter()
        .flat_map(|part| part.best.iter().map(|&v| part.component.vertices[v as usize]));
    let Totals { value, bound, nodes, threads, estimated_seconds, .. } = totals;
    Ok(SearchResult {
        members: sets.collect(),
        value,
        bound,
        nodes,
        threads,
        estimated_seconds,
        ..SearchResult::default()
    })
}

/// A component, and what is known of it.
struct ComponentState<'a> {
    index: usize,
    component: &'a Component,
    best: Vec<Vertex>,
    bound: Weight,
}

impl<'a> ComponentState<'a> {
    fn new(
        index: usize,
        component: &'a Component,
        SavedSearch { best, floor, bound, .. }: SavedSearch,
    ) -> Self {
        let part = Self { index, component, best, bound };
        Self {
            bound: bound.max(floor).max(part.value()).min(component.weights.iter().sum()),
            ..part
        }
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
    /// That of the last search.
    estimated_seconds: Option<f64>,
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
        }
    }

    fn store(&self, part: &ComponentState<'_>) {
        let Some(saved) = self.context.environment.saved else { return };
        let slot = Slot::Search(part.index);
        saved.set_search(
            slot,
            SavedSearch {
                best: part.best.clone(),
                bound: part.bound,
                ..self.context.for_slot(slot).saved_search()
            },
        );
        if saved.is_write_due() {
            saved.write();
        }
    }

    /// Lets `run` improve what is known of a part. `None` if there is no need.
    fn probe<R>(
        &mut self,
        part: &mut ComponentState<'_>,
        run: impl FnOnce(&mut Probe<'_>, &mut Tools<'_>) -> R,
    ) -> Option<R> {
        if !part.is_open() || self.is_over() {
            return None;
        }
        let (Component { graph, weights, .. }, Context { backend, stop, .. }) =
            (part.component, self.context);
        let mut probe = Probe::new(graph, weights, part.best.clone(), part.bound);
        let on_poll = &mut || self.heartbeat.report_if_due(self.value, self.bound, self.nodes);
        let result = run(&mut probe, &mut Tools { backend: *backend, stop, on_poll });
        self.nodes += probe.known.nodes;
        self.improve(part, probe.known.members);
        self.tighten(part, probe.known.bound);
        self.store(part);
        Some(result)
    }

    fn tighten(&mut self, part: &mut ComponentState<'_>, bound: Weight) {
        let bound = bound.clamp(part.value(), part.bound);
        self.bound -= std::mem::replace(&mut part.bound, bound) - bound;
    }

    fn search(&mut self, part: &mut ComponentState<'_>, engine: EngineKind) -> Result<(), Error> {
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
        let graph = &part.component.graph;
        let result = if engine == EngineKind::Matrix {
            let Some(complement) = Adjacency::Sparse(graph.clone()).complement(context.stop)?
            else {
                return Ok(());
            };
            search::run(Input::Compatibility(&complement), part.weights(), &context, goal, None)?
        } else {
            search::run(
                Input::Conflicts { graph, start: &part.best },
                part.weights(),
                &context,
                goal,
                None,
            )?
        };

        (self.nodes, self.threads) = (nodes + result.nodes, self.threads.max(result.threads));
        self.estimated_seconds = result.estimated_seconds;
        self.improve(part, result.members);
        self.tighten(part, result.bound);
        self.store(part);
        Ok(())
    }
}
