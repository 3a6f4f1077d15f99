//! Conflict-driven clause learning with restarts, by the `batsat` crate, a little at a time.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use super::formula::{Formula, Literal};

/// The nanoseconds that a propagation, and the adding of a clause, take.
const WORK_PER_PROPAGATION: u64 = 150;
const WORK_PER_CLAUSE: u64 = 100;

/// The solver's own limit starts again at each call, and would keep too few.
const LEARNT_CLAUSES: i32 = 5000;

/// The conflicts and decisions of the first turn. Later turns are sized by what the last one cost.
const FIRST_TURN: u64 = 1000;

#[derive(Default)]
struct Budget(AtomicU64);

impl Callbacks for Budget {
    fn on_new_clause(&mut self, _: &[Lit], _: ClauseKind) {
        self.stop();
    }

    fn stop(&self) -> bool {
        self.0.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_err()
    }
}

pub struct ClauseLearning<'a> {
    formula: &'a Formula,
    solver: Solver<Budget>,
    variable_count: u32,
    clauses_added: u32,
    turn: u64,
}

impl<'a> ClauseLearning<'a> {
    pub fn new(formula: &'a Formula, seed: u64) -> Self {
        let options = SolverOpts {
            min_learnts_lim: LEARNT_CLAUSES,
            random_seed: f64::from(seed as u16) + 1.0,
            rnd_init_act: seed != 0,
            ..SolverOpts::default()
        };
        Self {
            formula,
            solver: Solver::new(options, Budget::default()),
            variable_count: formula.variable_count as u32,
            clauses_added: 0,
            turn: FIRST_TURN,
        }
    }

    pub fn work(&self) -> u64 {
        WORK_PER_PROPAGATION * self.solver.num_propagations()
            + WORK_PER_CLAUSE * u64::from(self.clauses_added)
    }

    pub fn is_true(&self, literal: Literal) -> bool {
        let model = self.solver.get_model();
        (model.get(literal as usize / 2) == Some(&lbool::TRUE)) == literal.is_multiple_of(2)
    }

    /// That of a variable which the formula does not have.
    pub fn new_literal(&mut self) -> Literal {
        self.variable_count += 1;
        2 * (self.variable_count - 1)
    }

    pub fn add_clause(&mut self, literals: impl Iterator<Item = Literal>) {
        let mut clause = literals.map(|literal| self.for_solver(literal)).collect();
        self.solver.add_clause_reuse(&mut clause);
    }

    /// Whether the last refutation rests on this assumption.
    pub fn is_in_core(&mut self, assumption: Literal) -> bool {
        let variable = self.for_solver(assumption).var();
        self.solver.unsat_core_contains_var(variable)
    }

    fn for_solver(&mut self, literal: Literal) -> Lit {
        Lit::new(self.solver.var_of_int(literal / 2), literal.is_multiple_of(2))
    }

    /// Goes on for about `work`. Returns whether the formula can be satisfied along with the
    /// `assumptions`, once that is known.
    pub fn run(&mut self, work: u64, assumptions: &[Literal]) -> Option<bool> {
        let before = self.work();
        while (self.clauses_added as usize) < self.formula.clauses.len() {
            if self.work() > before + work {
                return None;
            }
            self.add_clause(self.formula.clauses.row(self.clauses_added).iter().copied());
            self.clauses_added += 1;
        }
        // A turn has to be long enough to give every variable a value.
        *self.solver.cb_mut().0.get_mut() = self.turn + u64::from(self.variable_count);
        let assumptions: Vec<Lit> =
            assumptions.iter().map(|&literal| self.for_solver(literal)).collect();
        let answer = self.solver.solve_limited(&assumptions);
        self.turn = (self.turn * work / (self.work() - before).max(work / 2)).clamp(1, work);
        (answer != lbool::UNDEF).then_some(answer == lbool::TRUE)
    }
}
