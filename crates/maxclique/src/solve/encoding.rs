//! Graphs that encode a formula. Folds and structions would blur its clauses, so such a graph is searched
//! with those left out.

use super::probe::{Probe, Tools};
use crate::bound::clique_partition;
use crate::graph::{Adjacency, Weights};
use crate::reduce::Rules;
use crate::reduce::kernel::{Component, Reduction};
use crate::reduce::reducer::Reducer;
use crate::stop::StopCondition;
use crate::transversal::{self, Answer, TransversalSearch};
use crate::{Error, Vertex, Weight};

/// The work that the formula gets before the graph is reduced further.
const WORK_PER_ARC: u64 = 1000;

/// A graph whose largest component may have a set that meets every clique of a partition.
pub struct Encoding {
    pub reduction: Reduction,
    /// The best set of that component, and the partition's bound.
    pub best: Vec<Vertex>,
    pub bound: Weight,
    pub is_solved: bool,
}

impl Encoding {
    /// Whether `kernel`, another reduction of the same `len` vertices, is far smaller and has as tight a partition.
    pub fn is_kept_by(&self, kernel: &Reduction, len: usize, stop: &StopCondition) -> bool {
        let bound = |reduction: &Reduction| {
            let cliques = |component: &Component| {
                clique_partition::find(&component.graph, &mut stop.poller())
                    .map(|cliques| cliques.len())
            };
            Some(
                reduction.lifting.lift(len, []).len()
                    + reduction.components.iter().map(cliques).sum::<Option<usize>>()?,
            )
        };
        2 * kernel.kernel_arcs() <= self.reduction.kernel_arcs()
            && bound(kernel) <= bound(&self.reduction)
    }
}

/// For equal weights. `None` if there is no such set, or none is in sight.
pub fn find(
    graph: &Adjacency,
    weights: Weights<'_>,
    tools: &mut Tools<'_>,
) -> Result<Option<Encoding>, Error> {
    let Some(mut reducer) = Reducer::new(graph, weights, tools.stop) else { return Ok(None) };
    Ok(reducer.reduction(Rules::REMOVING)?.and_then(|reduction| examine(reduction, tools)))
}

fn examine(reduction: Reduction, tools: &mut Tools<'_>) -> Option<Encoding> {
    let Component { graph, weights, .. } = reduction.components.last()?;
    let formula = transversal::formula_of(graph, tools.stop)?;
    if 2 * formula.variable_count > graph.len() {
        return None;
    }
    let mut probe =
        Probe::new(graph, weights, Vec::new(), formula.clique_count() as Weight * weights[0]);
    let mut search = TransversalSearch::new(&formula, 0);
    while probe.is_open()
        && search.work() < WORK_PER_ARC * graph.entry_count() as u64
        && tools.goes_on()
    {
        match search.take_turn() {
            Answer::Found(set) => probe.improve(set),
            Answer::Impossible => return None,
            Answer::Unknown => {}
        }
    }
    probe.anneal(64, tools);
    let (is_solved, best, bound) = (!probe.is_open(), probe.known.members, probe.known.bound);
    transversal::is_promising(formula.clique_count(), best.len()).then_some(Encoding {
        reduction,
        best,
        bound,
        is_solved,
    })
}
