//! One search for cliques: it prepares an engine, takes up any saved work, and saves what is left.

use super::record::Stage;
use super::{Context, Finding};
use crate::engine::{self, Engine, Listing, Resumed, Sought, Visitor};
use crate::graph::{Adjacency, Weights};
use crate::schedule::{
    self, Extras, Incumbent, Keeper, Outcome, Remote, Run, Snapshot, Tally, Task,
};
use crate::{Error, Weight};

/// Unless it is listing, its clique is maximal, but one that does not beat the floor may not be the best.
pub fn run(
    adjacency: &Adjacency,
    weights: Weights<'_>,
    context: &Context<'_>,
    sought: Sought,
    visitor: Option<Visitor<'_>>,
) -> Result<Finding, Error> {
    // With equal weights, the largest clique is the heaviest.
    let (unit, weights) = weights.common().map_or((1, weights), |unit| (unit, Weights::Unit));
    let saved = context.load().map_values(|value| value / unit);
    let floor = (sought.floor / unit).max(saved.floor).max(weights.sum(&saved.best));
    let sought = Sought { floor, enough: sought.enough.div_ceil(unit), ..sought };
    let context = &context.reporting(move |best, bound| (best * unit, bound.saturating_mul(unit)));
    let incumbent = &Incumbent::seeking(sought);
    incumbent.offer(&saved.best, weights.sum(&saved.best));
    let search = Search {
        adjacency,
        weights,
        context,
        sought,
        incumbent,
        unit,
        listed_before: saved.listed,
    };

    let most = adjacency.weight_bound(weights).min(saved.bound);
    let is_settled = saved.bound <= floor || !saved.best.is_empty() && incumbent.meets_target();
    let outcome = if is_settled { None } else { search.run(&saved, visitor)? };
    let Outcome { open_bound, tally, threads, .. } = outcome.unwrap_or(Outcome {
        open_bound: most,
        open: Vec::new(),
        tally: Tally::default(),
        threads: 1,
    });

    let members =
        if sought.is_listing { Vec::new() } else { adjacency.extend_clique(incumbent.clique().0) };
    let (value, bound) =
        (weights.sum(&members), open_bound.max(incumbent.floor()).min(most.max(floor)));
    Ok(Finding {
        members,
        value: value * unit,
        bound: bound.max(value).min(adjacency.weight_bound(weights)) * unit,
        nodes: tally.nodes,
        threads,
        listed: saved.listed + tally.listed,
        is_exhausted: open_bound <= incumbent.floor(),
    })
}

/// Its values are the engine's, of which each stands for `unit`.
struct Search<'a> {
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    context: &'a Context<'a>,
    sought: Sought,
    incumbent: &'a Incumbent,
    unit: Weight,
    listed_before: u64,
}

impl Search<'_> {
    /// `None` if the watch stops before the engine is ready.
    fn run(&self, saved: &Stage, visitor: Option<Visitor<'_>>) -> Result<Option<Outcome>, Error> {
        let Self { adjacency, weights, sought, incumbent, .. } = *self;
        let Context { options, watch, backend, setting, .. } = self.context;
        let algorithm = options.algorithm;
        let Some(engine) = engine::prepare(adjacency, weights, algorithm, *backend, sought, watch)?
        else {
            return Ok(None);
        };
        Run { engine: engine.as_ref(), incumbent, watch }.offer(engine.first_clique());

        let resumed = saved.forks().map(|forks| Resumed::new(engine.as_ref(), adjacency, forks));
        let engine = resumed.as_ref().map_or(engine.as_ref(), |resumed| resumed);
        let listing = Listing { engine, visitor };
        let engine: &dyn Engine = if sought.is_listing { &listing } else { engine };

        let task = || Task::new(adjacency, weights, algorithm, sought);
        let extras = Extras {
            keeper: self.context.is_kept().then_some(self),
            remote: setting.cluster.map(|cluster| Remote { cluster, task: &task, visitor }),
        };
        let mut outcome = schedule::search_with(Run { engine, incumbent, watch }, options, extras);
        self.store(Snapshot {
            open: std::mem::take(&mut outcome.open),
            listed: outcome.tally.listed,
        });
        Ok(Some(outcome))
    }

    fn store(&self, Snapshot { open, listed }: Snapshot) {
        self.context.store(|stage| {
            // The floor is read first, so the clique that raised it is no newer than the one kept.
            let floor = self.incumbent.floor();
            let now =
                Stage::new(self.incumbent.clique().0, floor, open, self.listed_before + listed);
            let now = now.map_values(|value| value.saturating_mul(self.unit));
            *stage = Stage { bound: now.bound.min(stage.bound), ..now };
        });
    }
}

impl Keeper for Search<'_> {
    fn is_due(&self) -> bool {
        self.context.is_save_due()
    }

    fn keep(&self, snapshot: Snapshot) {
        self.store(snapshot);
        self.context.save();
    }
}
