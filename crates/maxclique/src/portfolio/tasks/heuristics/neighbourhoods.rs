//! Large neighbourhood search, which repairs with the sparse engine. It works on the best set until
//! it is stuck there, and then on another of the elite. Its sets are recombined with the best.

use crate::engine::Pause;
use crate::engine::sparse::{Search, Settings};
use crate::graph::{CompressedRows, Weights};
use crate::local_search::large_neighbourhood::{LargeNeighbourhoodSearch, Repair};
use crate::local_search::recombination::recombine;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::tasks::Task;
use crate::reduce::Rules;
use crate::schedule::threads::Next;
use crate::{Weight, lock};

/// It is stuck when its balls have covered the graph this many times in vain.
const MOST_FRUITLESS_PASSES: f64 = 4.0;

/// The work of recombining, for each arc.
const WORK_PER_ARC: u64 = 10;

pub fn start<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let (component, incumbent) = (blackboard.component, &blackboard.component.incumbent);
    let (graph, weights) = component.lists()?;
    let settings = Settings::new(component.resources.backend, component.resources.stop);
    let mut search = LargeNeighbourhoodSearch::new(graph, weights, seed);
    search.move_to(&component.some_set());
    let exchange_work = WORK_PER_ARC * graph.entry_count() as u64;
    let (mut work_at_exchange, mut is_exploring) = (0, false);
    let mut random = fastrand::Rng::with_seed(seed);
    Some(Box::new(move |blackboard, turn| {
        while turn.has_time_left() {
            let before = search.work;
            search.step(settings.stop, |graph, weights, needed, work| {
                repair(graph, weights, needed, work, settings)
            });
            turn.spend(search.work - before);
        }
        // An exchange takes linear time, so it waits until more than that has been spent.
        let is_due = !is_exploring && search.work > work_at_exchange + 2 * exchange_work;
        let is_stuck = search.fruitless_passes > MOST_FRUITLESS_PASSES;
        if is_stuck || is_due && search.weight != incumbent.best() {
            let (own, (best, weight)) = (search.set(), incumbent.clique());
            let better =
                recombine(graph.into(), weights, [&best, &own], settings.stop).unwrap_or(own);
            turn.offer(&better);
            search.move_to(&better);
            work_at_exchange = search.work;
            is_exploring = is_stuck && search.weight <= weight;
            if is_exploring && let Some(other) = random.choice(lock(&blackboard.elite).sets()) {
                search.move_to(other);
                search.relax();
            }
        }
        Next::Ready
    }))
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
    let (mut search, mut set) =
        (Search::new(graph.into(), weights, Settings { rules, ..settings }), None);
    search.top.reduce_first();
    while search.work() < work && !settings.stop.has_stopped() {
        match search.step(needed) {
            Pause::Found => {
                needed = Weights::Given(weights).sum(&search.found) + 1;
                set = Some(std::mem::take(&mut search.found));
            }
            Pause::BudgetSpent => {}
            Pause::Exhausted => return Repair { set, is_finished: true, work: search.work() },
        }
    }
    Repair { set, is_finished: false, work: search.work() }
}
