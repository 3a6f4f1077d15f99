//! Three searches for a set with a vertex from every class of the partition. Once one has been
//! found or refuted, the incumbent says so, and the table takes the others' shares away. A fourth
//! then counts the classes that every set misses.

use super::Task;
use super::heuristics::phased_search::task_of;
use crate::Weight;
use crate::local_search::min_conflicts::MinConflicts;
use crate::portfolio::blackboard::Blackboard;
use crate::schedule::threads::Next;
use crate::transversal::{ClauseLearning, CoreGuided, ProbSat};

/// Clause learning restarts at each turn, so its turns are this many times as long.
const LONGER_TURNS: u64 = 2;

pub fn start_min_conflicts<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    task_of(
        component,
        MinConflicts::new(component.matrix_by_class()?, component.partition.get()?, seed),
    )
}

pub fn start_probsat<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let formula = blackboard.component.formula()?;
    let mut walk = ProbSat::new(formula, seed);
    Some(Box::new(move |_, turn| {
        let is_found = walk.run(turn.length);
        turn.spend(turn.length);
        if !is_found {
            return Next::Ready;
        }
        turn.offer(&formula.set_of(|literal| walk.is_true(literal)));
        Next::Done
    }))
}

pub fn start_clause_learning<'a>(blackboard: &Blackboard<'a>, seed: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (formula, partition) = (component.formula()?, component.partition.get()?);
    let mut solver = ClauseLearning::new(formula, seed);
    Some(Box::new(move |_, turn| {
        let before = solver.work();
        let answer = solver.run(LONGER_TURNS * turn.length, &[]);
        turn.spend(solver.work() - before);
        match answer {
            None => return Next::Ready,
            Some(true) => turn.offer(&formula.set_of(|literal| solver.is_true(literal))),
            // Every set then misses some class.
            Some(false) => {
                let classes = || partition.class_weights(component.weights());
                turn.tighten(classes().sum::<Weight>() - classes().min().unwrap_or(0));
            }
        }
        Next::Done
    }))
}

pub fn start_cores<'a>(blackboard: &Blackboard<'a>, _: u64) -> Option<Task<'a>> {
    let component = blackboard.component;
    let (formula, partition) = (component.relaxed_formula()?, component.partition.get()?);
    let mut class_weights: Vec<Weight> = partition.class_weights(component.weights()).collect();
    class_weights.sort_unstable();
    let mut cores = CoreGuided::new(formula);
    Some(Box::new(move |_, turn| {
        let before = cores.solver.work();
        let has_model = cores.run(LONGER_TURNS * turn.length);
        turn.spend(cores.solver.work() - before + 20 * class_weights.len() as u64);
        let bound: Weight = class_weights.iter().skip(cores.misses).sum();
        turn.tighten(bound);
        // It has to prove each miss that another task has, before it can gain anything.
        let misses_behind =
            component.incumbent.in_vertices(bound.saturating_sub(component.incumbent.ceiling()));
        turn.share_factor = (1.0 + misses_behind / 2.0).recip();
        if !has_model {
            return Next::Ready;
        }
        turn.offer(&formula.set_of(|literal| cores.solver.is_true(literal)));
        Next::Done
    }))
}
