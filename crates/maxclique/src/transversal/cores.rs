//! How many classes every set has to miss, by the cores of clause learning (Morgado, Dodaro and
//! Marques-Silva, 2014).
//!
//! It assumes that no class is missed. A refutation names a **core** of assumptions that cannot all
//! hold, which proves one more miss. Those give way to the assumption that only one of them fails,
//! and so on.

use std::collections::HashMap;

use super::clause_learning::ClauseLearning;
use super::formula::{Formula, Literal};

/// A counter tells no higher numbers apart. One that would have to is dropped, which only weakens
/// the bound.
const MOST_COUNTED: usize = 12;

pub struct CoreGuided<'a> {
    pub solver: ClauseLearning<'a>,
    assumptions: Vec<Literal>,
    /// For an assumption that a count is below some number, the one that it is below the next.
    next_weaker: HashMap<Literal, Literal>,
    /// Every set misses at least this many classes.
    pub misses: usize,
}

impl<'a> CoreGuided<'a> {
    /// `formula` has to be [relaxed](Formula::relaxed).
    pub fn new(formula: &'a Formula) -> Self {
        let assumptions = formula.misses().map(|miss| miss ^ 1).collect();
        Self {
            solver: ClauseLearning::new(formula, 0),
            assumptions,
            next_weaker: HashMap::new(),
            misses: 0,
        }
    }

    /// Goes on for about `work`. Returns true once the solver has a model, after which no more
    /// misses can be proven.
    pub fn run(&mut self, work: u64) -> bool {
        match self.solver.run(work, &self.assumptions) {
            None => return false,
            Some(true) => return true,
            Some(false) => self.misses += 1,
        }
        let core =
            self.assumptions.extract_if(.., |&mut assumption| self.solver.is_in_core(assumption));
        let failures: Vec<Literal> = core.map(|assumption| assumption ^ 1).collect();
        self.assumptions
            .extend(failures.iter().filter_map(|failure| self.next_weaker.get(&(failure ^ 1))));
        let at_least = self.count(&failures);
        self.assumptions.extend(at_least.get(1).map(|two| two ^ 1));
        self.next_weaker.extend(at_least.windows(2).skip(1).map(|pair| (pair[0] ^ 1, pair[1] ^ 1)));
        false
    }

    /// A totaliser (Bailleux and Boufkhad, 2003): literals that are true if one of `inputs` is, if
    /// two are, and so on.
    fn count(&mut self, inputs: &[Literal]) -> Vec<Literal> {
        if inputs.len() <= 1 {
            return inputs.to_vec();
        }
        let halves = inputs.split_at(inputs.len() / 2);
        let [left, right] = [halves.0, halves.1].map(|half| self.count(half));
        let outputs: Vec<Literal> =
            (0..inputs.len().min(MOST_COUNTED)).map(|_| self.solver.new_literal()).collect();
        let fewer_than = |counter: &[Literal], count: usize| {
            count.checked_sub(1).map(|index| counter[index] ^ 1)
        };
        for (from_left, from_right) in
            (0..=left.len()).flat_map(|a| (0..=right.len()).map(move |b| (a, b)))
        {
            if (1..=outputs.len()).contains(&(from_left + from_right)) {
                let reasons =
                    fewer_than(&left, from_left).into_iter().chain(fewer_than(&right, from_right));
                self.solver.add_clause(reasons.chain([outputs[from_left + from_right - 1]]));
            }
        }
        outputs
    }
}
