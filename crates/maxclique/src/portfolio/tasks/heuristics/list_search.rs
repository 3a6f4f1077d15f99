//! Runs of a local search on lists or groups, each from the best set and longer than the last. What
//! each ends with joins the elite, and is recombined with the best set.

use crate::local_search::ListSearch;
use crate::local_search::exchanges::Exchanges;
use crate::local_search::recombination::recombine;
use crate::lock;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::tasks::Task;
use crate::schedule::threads::Next;

/// The work of the first run for each vertex, and the factor for each later one.
const FIRST_WORK_PER_VERTEX: f64 = 400.0;
const GROWTH: f64 = 1.5;

/// The work of recombining, for each member and for each of its arcs.
const RECOMBINATION_WORK: [usize; 2] = [200, 10];

pub fn start<'a, Search: ListSearch + Default + Send + 'static>(
    blackboard: &Blackboard<'a>,
    seed: u64,
) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (graph, weights) = (component.lists_or_groups()?, component.listed_weights());
    let (mut set, mut search) = (Exchanges::new(graph, weights, seed), Search::default());
    let (mut run_work, mut run_end) = (FIRST_WORK_PER_VERTEX * graph.len() as f64, 0);
    let work_per_member =
        RECOMBINATION_WORK[0] + RECOMBINATION_WORK[1] * component.conflict_arcs / graph.len();
    Some(Box::new(move |blackboard, turn| {
        let before = set.work;
        if set.work >= run_end {
            let start = component.some_set();
            turn.offer(&start);
            set.move_to(&start);
            search.start(&mut set, start.len());
            run_work *= GROWTH;
            run_end = set.work + run_work as u64;
        }
        // Offering a set takes linear time, so a turn is far longer than that.
        let until = run_end.min(set.work + turn.length.max(10 * graph.len() as u64));
        while set.work < until {
            let part_left = (run_end - set.work) as f64 / run_work;
            search.step(&mut set, part_left);
        }
        turn.spend(set.work - before);
        if set.best_weight > component.incumbent.best() {
            turn.offer(&set.best());
            turn.spend(2 * graph.len() as u64);
        }
        if set.work >= run_end {
            let (own, best) = (set.members(), component.some_set());
            let better = recombine(graph, weights, [&best, &own], component.resources.stop);
            better.inspect(|better| turn.offer(better));
            turn.spend((work_per_member * own.len()) as u64);
            lock(&blackboard.elite).add(set.weight, own);
        }
        Next::Ready
    }))
}
