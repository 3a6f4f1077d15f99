//! One search: it prepares an engine, takes up any saved work, and saves what is left.

use super::context::Context;
use super::result::SearchResult;
use crate::engine::{self, Engine, Goal, Input, Visitor, listing, with_work_limit};
use crate::graph::Weights;
use crate::resume::{Resumed, SavedSearch, SavedState};
use crate::schedule::{
    self, Cluster, Counts, Hooks, Incumbent, Outcome, Remote, Run, Snapshot, SnapshotStore, Task,
};
use crate::side_search::{Schedule, SideSearch};
use crate::{Error, Split, Weight};

/// Unless it is listing, its clique is maximal, but one that does not beat the floor may not be the best.
pub fn run(
    input: Input<'_>,
    weights: Weights<'_>,
    context: &Context<'_>,
    goal: Goal,
    visitor: Option<Visitor<'_>>,
) -> Result<SearchResult, Error> {
    // With equal weights, the largest clique is the heaviest.
    let (unit, weights) = weights.common().map_or((1, weights), |unit| (unit, Weights::Unit));
    let saved = context.saved_search().map_values(|value| value / unit);
    let floor = (goal.floor / unit).max(saved.floor).max(weights.sum(&saved.best));
    let goal = Goal { floor, enough: goal.enough.div_ceil(unit), ..goal };
    let context = &context.reporting(move |best, bound| (best * unit, bound.saturating_mul(unit)));
    let incumbent = &Incumbent::seeking(goal);
    incumbent.offer(&saved.best, weights.sum(&saved.best));
    let search =
        Search { input, weights, context, goal, incumbent, unit, listed_before: saved.listed };

    let most = input.weight_bound(weights).min(saved.bound);
    let is_settled = saved.bound <= floor || !saved.best.is_empty() && incumbent.meets_target();
    let outcome = if is_settled { None } else { search.run(&saved, visitor)? };
    let (outcome, estimated_seconds) = outcome.unzip();
    let Outcome { open_bound, counts, threads, .. } = outcome.unwrap_or(Outcome {
        open_bound: most,
        open: Vec::new(),
        counts: Counts::default(),
        threads: 1,
    });

    let members = if goal.is_listing { Vec::new() } else { input.complete(incumbent.clique().0) };
    let (value, bound) =
        (weights.sum(&members), open_bound.max(incumbent.floor()).min(most.max(floor)));
    Ok(SearchResult {
        members,
        value: value * unit,
        bound: bound.max(value).min(input.weight_bound(weights)) * unit,
        nodes: counts.nodes,
        threads,
        estimated_seconds: estimated_seconds.flatten(),
        listed: saved.listed + counts.listed,
        is_exhausted: open_bound <= incumbent.floor(),
    })
}

/// Its values are the engine's, of which each stands for `unit`.
struct Search<'a> {
    input: Input<'a>,
    weights: Weights<'a>,
    context: &'a Context<'a>,
    goal: Goal,
    incumbent: &'a Incumbent,
    unit: Weight,
    listed_before: u64,
}

impl Search<'_> {
    /// How it ended, and its last estimate. `None` if `stop` is met before the engine is ready.
    fn run(
        &self,
        saved: &SavedSearch,
        visitor: Option<Visitor<'_>>,
    ) -> Result<Option<(Outcome, Option<f64>)>, Error> {
        let Self { input, weights, goal, incumbent, .. } = *self;
        let Context { options, stop, backend, environment, repeatable_work, .. } = self.context;
        let algorithm = options.algorithm;
        let Some(engine) = engine::prepare(input, weights, algorithm, *backend, goal, stop)? else {
            return Ok(None);
        };
        options.log(|| format!("engine: {}", engine.describe()));
        Run { engine: engine.as_ref(), incumbent, stop }.offer(engine.first_clique());

        let resumed = saved.forks().map(|forks| Resumed::new(engine.as_ref(), input, forks));
        let engine = resumed.as_ref().map_or(engine.as_ref(), |resumed| resumed);
        let side = SideSearch::new(Run { engine, incumbent, stop }, self.schedule());
        let (lister, with_side_search) = (listing(engine, visitor), side.engine());
        // The side searches need snapshots, which stealing cannot give.
        let has_side_search = !goal.is_listing
            && options.split != Split::Stealing
            && repeatable_work.is_none()
            && engine.has_side_searcher();
        // Where the bound is the target, finding a set is the whole problem, and there is no quicker way.
        let work_limit = repeatable_work.filter(|_| engine.root().bound > goal.enough);
        let limited = work_limit.map(|limit| with_work_limit(engine, limit, stop));
        let engine: &dyn Engine = match &limited {
            Some(limited) => limited,
            None if goal.is_listing => &lister,
            None if has_side_search => &with_side_search,
            None => engine,
        };
        if !goal.is_listing {
            incumbent.lower_ceiling(saved.bound);
        }

        let task = || Task::new(input, weights, algorithm, goal);
        let stores = Stores { search: self, side: has_side_search.then_some(&side) };
        let hooks = Hooks {
            store: (environment.saved.is_some() || has_side_search).then_some(&stores),
            remote: environment.cluster.map(|cluster| Remote { cluster, task: &task, visitor }),
        };
        let mut outcome = schedule::search_with(Run { engine, incumbent, stop }, options, hooks);
        self.record(Snapshot {
            open: std::mem::take(&mut outcome.open),
            listed: outcome.counts.listed,
        });
        outcome.open_bound = outcome.open_bound.min(incumbent.ceiling());
        Ok(Some((outcome, side.estimated_seconds())))
    }

    fn schedule(&self) -> Schedule<'_> {
        let Context { options, environment, .. } = self.context;
        Schedule {
            options,
            // A run with a checkpoint is likely to be taken up again.
            deadline: options.time_limit.filter(|_| environment.saved.is_none()),
            remote_threads: environment.cluster.map_or(0, Cluster::remote_threads),
        }
    }

    fn record(&self, Snapshot { open, listed }: Snapshot) {
        let Some(saved) = self.context.environment.saved else { return };
        // Each is read before what has to be at least as new: the ceiling, the floor, the clique.
        let ceiling = self.incumbent.ceiling();
        let floor = self.incumbent.floor();
        let now =
            SavedSearch::new(self.incumbent.clique().0, floor, open, self.listed_before + listed);
        let now = SavedSearch { bound: now.bound.min(ceiling.max(floor)), ..now };
        let now = now.map_values(|value| value.saturating_mul(self.unit));
        let bound = now.bound.min(self.context.saved_search().bound);
        saved.set_search(self.context.slot, SavedSearch { bound, ..now });
    }
}

/// What wants snapshots of the open work: the checkpoint, and the side searches.
struct Stores<'a> {
    search: &'a Search<'a>,
    side: Option<&'a SideSearch<'a>>,
}

impl Stores<'_> {
    fn due_checkpoint(&self) -> Option<&dyn SavedState> {
        self.search.context.environment.saved.filter(|saved| saved.is_write_due())
    }
}

impl SnapshotStore for Stores<'_> {
    fn is_due(&self) -> bool {
        self.due_checkpoint().is_some() || self.side.is_some_and(SideSearch::wants_snapshot)
    }

    fn store(&self, snapshot: Snapshot) {
        if let Some(side) = self.side.filter(|side| side.wants_snapshot()) {
            side.take_snapshot(snapshot.open.clone());
        }
        if let Some(saved) = self.due_checkpoint() {
            self.search.record(snapshot);
            saved.write();
        }
    }

    fn estimated_seconds(&self) -> Option<f64> {
        self.side?.estimated_seconds()
    }
}
