//! probSAT (Balint and Schöning, 2012): flip a variable of a random false clause, with a chance that falls
//! with the number of clauses that the flip would make false.

use super::formula::{Formula, Literal};
use crate::graph::CompressedRows;

/// Flips that break more clauses than this are all as unlikely.
const MAX_BREAKS: usize = 31;

pub struct ProbSat<'a> {
    formula: &'a Formula,
    /// For each literal, its clauses.
    occurrences: CompressedRows,
    /// For each variable, its true literal, and the clauses in which no other is true.
    true_literals: Vec<Literal>,
    breaks: Vec<u32>,
    clauses: Vec<ClauseState>,
    false_clauses: Vec<u32>,
    chances: [f32; MAX_BREAKS + 1],
    random: fastrand::Rng,
    pub work: u64,
}

#[derive(Clone, Copy, Default)]
struct ClauseState {
    true_count: u32,
    /// The exclusive or of its true variables.
    true_variables: u32,
    /// Its place in `false_clauses`, while it is there.
    place: u32,
}

impl<'a> ProbSat<'a> {
    pub fn new(formula: &'a Formula, seed: u64) -> Self {
        let (mut random, len) = (fastrand::Rng::with_seed(seed), formula.clauses.len() as u32);
        let mean_length = formula.clauses.entry_count() as f32 / len.max(1) as f32;
        // The best of the published functions for clauses of each length.
        let chance = |breaks: usize| match mean_length {
            ..=3.5 => (0.9 + breaks as f32).powf(-2.06),
            _ => (mean_length.min(7.0) * 0.85 - 0.55).powi(-(breaks as i32)),
        };
        let mut search = Self {
            formula,
            occurrences: formula.clauses.transposed(2 * formula.variable_count),
            true_literals: (0..formula.variable_count as u32)
                .map(|variable| 2 * variable + random.u32(..2))
                .collect(),
            breaks: vec![0; formula.variable_count],
            clauses: (0..len)
                .map(|place| ClauseState { place, ..ClauseState::default() })
                .collect(),
            false_clauses: (0..len).collect(),
            chances: std::array::from_fn(chance),
            random,
            work: 0,
        };
        (0..formula.variable_count)
            .for_each(|variable| search.make_true(search.true_literals[variable]));
        search
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        self.true_literals[literal as usize / 2] == literal
    }

    /// Goes on for about `work`, and returns whether the formula is satisfied.
    pub fn run(&mut self, work: u64) -> bool {
        let until = self.work + work;
        while self.work < until && !self.false_clauses.is_empty() {
            let clause = self
                .formula
                .clauses
                .row(self.false_clauses[self.random.usize(..self.false_clauses.len())]);
            let chance = |literal: Literal| {
                self.chances[MAX_BREAKS.min(self.breaks[literal as usize / 2] as usize)]
            };
            let mut left =
                self.random.f32() * clause.iter().map(|&literal| chance(literal)).sum::<f32>();
            let is_reached = |&literal: &Literal| {
                left -= chance(literal);
                left <= 0.0
            };
            let literal = clause.iter().copied().find(is_reached).unwrap_or(clause[0]);
            self.make_true(literal);
            self.make_false(literal ^ 1);
            self.work += 40 + 4 * clause.len() as u64;
        }
        self.false_clauses.is_empty()
    }

    fn make_true(&mut self, literal: Literal) {
        let variable = literal / 2;
        self.true_literals[variable as usize] = literal;
        for &clause in self.occurrences.row(literal) {
            let state = &mut self.clauses[clause as usize];
            let ClauseState { true_count, true_variables, place } = *state;
            (state.true_count, state.true_variables) = (true_count + 1, true_variables ^ variable);
            if true_count == 0 {
                self.breaks[variable as usize] += 1;
                self.false_clauses.swap_remove(place as usize);
                if let Some(&moved) = self.false_clauses.get(place as usize) {
                    self.clauses[moved as usize].place = place;
                }
            } else if true_count == 1 {
                self.breaks[true_variables as usize] -= 1;
            }
        }
        self.work += 12 * self.occurrences.row(literal).len() as u64;
    }

    fn make_false(&mut self, literal: Literal) {
        for &clause in self.occurrences.row(literal) {
            let state = &mut self.clauses[clause as usize];
            state.true_count -= 1;
            state.true_variables ^= literal / 2;
            if state.true_count == 0 {
                self.breaks[literal as usize / 2] -= 1;
                state.place = self.false_clauses.len() as u32;
                self.false_clauses.push(clause);
            } else if state.true_count == 1 {
                self.breaks[state.true_variables as usize] += 1;
            }
        }
    }
}
