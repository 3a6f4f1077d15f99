//! One worker's searches besides its tree. They take turns, and share the engine's best set.

use super::prepared::SparseEngine;
use super::search::Search;
use super::settings::Settings;
use crate::engine::traits::Pause;
use crate::graph::{CompressedRows, Weights};
use crate::local_search::annealing::Annealing;
use crate::local_search::large_neighbourhood::{LargeNeighbourhoodSearch, Repair};
use crate::local_search::recombination::recombine;
use crate::local_search::shares::Shares;
use crate::reduce::Rules;
use crate::transversal::{self, Answer, TransversalSearch};
use crate::{Vertex, Weight};

/// The work of a turn. Longer turns keep the cache warm, and delay the next pause.
const TURN: u64 = 500_000;

/// The sweeps of the first run of annealing. Each run is longer than the last.
const FIRST_SWEEPS: u64 = 16;

/// While a set that meets every clique looks near, all the work is this many times that of local search.
const TRANSVERSAL_SHARE: u64 = 8;

/// After this many, the search of neighbourhoods starts from another set.
const MOST_FRUITLESS_PASSES: f64 = 4.0;

pub struct Heuristics<'a> {
    engine: &'a SparseEngine<'a>,
    annealing: Option<Annealing<'a>>,
    sweeps: u64,
    past_annealing_work: u64,
    neighbourhoods: Option<LargeNeighbourhoodSearch<'a>>,
    /// That search's weight and work when it last met the engine's best set.
    last_exchange: (Weight, u64),
    /// Whether it works on a set of its own, having got stuck on the best one, and the run that makes that set.
    is_exploring: bool,
    fresh_start: Option<Annealing<'a>>,
    /// Those of annealing, and of the search of neighbourhoods.
    shares: Shares,
    transversal: Option<TransversalSearch<'a>>,
}

impl<'a> Heuristics<'a> {
    pub fn new(engine: &'a SparseEngine<'a>) -> Self {
        Self {
            engine,
            annealing: None,
            sweeps: FIRST_SWEEPS,
            past_annealing_work: 0,
            neighbourhoods: None,
            last_exchange: (0, 0),
            is_exploring: false,
            fresh_start: None,
            shares: Shares::default(),
            transversal: None,
        }
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.annealing_work()
            + self.neighbourhood_work()
            + self.transversal.as_ref().map_or(0, TransversalSearch::work)
    }

    /// Whether a set that meets every clique of the partition is still possible, and looks near.
    pub fn aims_at_partition(&self) -> bool {
        let engine = self.engine;
        let cliques = (self.sweeps > FIRST_SWEEPS)
            .then(|| engine.formula())
            .flatten()
            .map(|formula| formula.clique_count());
        cliques.is_some_and(|cliques| {
            engine.ceiling() >= cliques as Weight
                && transversal::is_promising(cliques, engine.best_weight() as usize)
        })
    }

    pub fn take_turn(&mut self) {
        let local_work = self.annealing_work() + self.neighbourhood_work();
        if self.aims_at_partition() && self.work() < TRANSVERSAL_SHARE * local_work {
            self.seek_transversal();
            return;
        }
        let (anneals, weight) =
            (self.sweeps == FIRST_SWEEPS || self.shares.is_first_due(), self.engine.best_weight());
        if anneals {
            self.anneal()
        } else {
            self.search_neighbourhoods()
        }
        let work = self.annealing_work() + self.neighbourhood_work() - local_work;
        self.shares.record(anneals, work, self.engine.best_weight() - weight);
    }

    fn annealing_work(&self) -> u64 {
        self.past_annealing_work + self.annealing.as_ref().map_or(0, |annealing| annealing.work)
    }

    fn neighbourhood_work(&self) -> u64 {
        self.neighbourhoods.as_ref().map_or(0, |search| search.work)
    }

    fn seek_transversal(&mut self) {
        let engine = self.engine;
        let Some(formula) = engine.formula() else { return };
        match self
            .transversal
            .get_or_insert_with(|| TransversalSearch::new(formula, engine.next_seed()))
            .take_turn()
        {
            Answer::Found(set) => engine.offer(set),
            Answer::Impossible => engine.tighten_ceiling(formula.clique_count() as Weight - 1),
            Answer::Unknown => {}
        }
    }

    fn anneal(&mut self) {
        let engine = self.engine;
        let annealing = self.annealing.get_or_insert_with(|| {
            Annealing::new(
                engine.graph,
                &engine.weights,
                &engine.best(),
                self.sweeps,
                engine.next_seed(),
            )
        });
        if annealing.run(TURN) {
            return;
        }
        self.past_annealing_work += annealing.work + 20 * engine.graph.entry_count() as u64;
        recombine_with_best(engine, &annealing.best);
        // A large graph has time for only a few runs.
        let growth = if engine.is_large() { 2 * self.sweeps } else { self.sweeps / 2 };
        (self.annealing, self.sweeps) = (None, self.sweeps + growth);
    }

    fn search_neighbourhoods(&mut self) {
        let engine = self.engine;
        let search = self.neighbourhoods.get_or_insert_with(|| {
            LargeNeighbourhoodSearch::new(engine.graph, &engine.weights, engine.next_seed())
        });
        // An exchange takes linear time, so it waits until several times that has been spent.
        let (weight, work) = self.last_exchange;
        let is_due = work == 0 || search.work > work + 20 * engine.graph.entry_count() as u64;
        let is_stuck = search.fruitless_passes > MOST_FRUITLESS_PASSES;
        if is_stuck
            || is_due
                && !self.is_exploring
                && (search.weight > weight || engine.best_weight() > weight)
        {
            let before = engine.best_weight();
            recombine_with_best(engine, &search.set());
            self.is_exploring = is_stuck && engine.best_weight() == before;
            self.fresh_start = self.is_exploring.then(|| {
                Annealing::new(
                    engine.graph,
                    &engine.weights,
                    &engine.best(),
                    FIRST_SWEEPS,
                    engine.next_seed(),
                )
            });
            search.move_to(&engine.best());
            self.last_exchange = (search.weight, search.work);
        }
        if let Some(annealing) = &mut self.fresh_start {
            search.work += TURN;
            if !annealing.run(TURN) {
                search.move_to(&annealing.best);
                search.relax();
                self.fresh_start = None;
            }
            return;
        }
        let until = search.work + TURN;
        while search.work < until {
            search.step(engine.settings.stop, |graph, weights, needed, work| {
                repair(graph, weights, needed, work, engine.settings)
            });
        }
    }
}

fn recombine_with_best(engine: &SparseEngine<'_>, set: &[Vertex]) {
    let better =
        recombine(engine.graph, &engine.weights, [&engine.best(), set], engine.settings.stop);
    engine.offer(better.unwrap_or_else(|| set.to_vec()));
}

fn repair(
    graph: &CompressedRows,
    weights: &[Weight],
    mut needed: Weight,
    work: u64,
    settings: Settings<'_>,
) -> Repair {
    // None of this search is handed on, so its rules may make vertices.
    let rules = Rules {
        struction: true,
        critical_set: false,
        unconfined: false,
        twins: false,
        ..settings.rules
    };
    let (mut search, mut set) = (Search::new(graph, weights, Settings { rules, ..settings }), None);
    search.top.reduce_first();
    while search.work() < work && !settings.stop.has_stopped() {
        match search.step(needed) {
            Pause::Found => {
                needed =
                    Weights::Given(weights).sum(set.insert(std::mem::take(&mut search.found))) + 1
            }
            Pause::BudgetSpent => {}
            Pause::Exhausted => return Repair { set, is_finished: true, work: search.work() },
        }
    }
    Repair { set, is_finished: false, work: search.work() }
}
