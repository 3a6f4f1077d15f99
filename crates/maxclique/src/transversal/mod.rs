//! The search for an independent set with a vertex from every clique of a partition.
//!
//! Such a set meets the partition's bound, and if there is none, the bound falls by one. The question is one
//! of satisfiability, so focused local search and clause learning take turns at it.

mod clause_learning;
mod formula;
mod probsat;
#[cfg(test)]
mod tests;

use crate::Vertex;
use crate::bound::clique_partition;
use crate::graph::CompressedRows;
use crate::stop::StopCondition;
use clause_learning::ClauseLearning;
pub use formula::Formula;
use probsat::ProbSat;

/// The work of a turn. Clause learning restarts at each, and a longer one delays a stop.
const TURN: u64 = 4_000_000;

/// The formula of a greedy partition. `None` if `stop` is met first.
pub fn formula_of(graph: &CompressedRows, stop: &StopCondition) -> Option<Formula> {
    let poll = &mut stop.poller();
    Formula::new(graph, clique_partition::find(graph, poll)?, poll)
}

/// Whether a set of `size` is near enough to the number of `cliques` for the search to have a chance.
pub fn is_promising(cliques: usize, size: usize) -> bool {
    /// Local search comes this near to the optimum on the graphs of constraint problems.
    const SHORTFALL: f64 = 0.05;
    size as f64 + 2.0 >= cliques as f64 * (1.0 - SHORTFALL)
}

pub enum Answer {
    Found(Vec<Vertex>),
    Impossible,
    Unknown,
}

pub struct TransversalSearch<'a> {
    formula: &'a Formula,
    learning: ClauseLearning<'a>,
    walk: Option<ProbSat<'a>>,
    seed: u64,
}

impl<'a> TransversalSearch<'a> {
    pub fn new(formula: &'a Formula, seed: u64) -> Self {
        Self { formula, learning: ClauseLearning::new(formula, seed), walk: None, seed }
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.learning.work() + self.walk.as_ref().map_or(0, |walk| walk.work)
    }

    pub fn take_turn(&mut self) -> Answer {
        if 2 * self.learning.work() > self.work() {
            let walk = self.walk.get_or_insert_with(|| ProbSat::new(self.formula, self.seed));
            let is_found = walk.run(TURN);
            return if is_found {
                Answer::Found(self.formula.set_of(|literal| walk.is_true(literal)))
            } else {
                Answer::Unknown
            };
        }
        match self.learning.run(TURN) {
            Some(true) => {
                Answer::Found(self.formula.set_of(|literal| self.learning.is_true(literal)))
            }
            Some(false) => Answer::Impossible,
            None => Answer::Unknown,
        }
    }
}
