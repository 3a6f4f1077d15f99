//! Proves a limit from the prices of a linear programme, whose rows are cliques and cuts.
//!
//! The solver's programme suggests the rows and their prices. Only the rows that get a price are derived.

mod rows;
mod tree;

use maxclique::internals::{Fixing, LinearProgramme, PRICE_DENOMINATOR, StopCondition};

use crate::derivation::Derivation;
use crate::inequality::Inequality;
use crate::part::Part;
use crate::writer::{check, stopped};
use crate::{Error, Weight};
use rows::{Prove, Rows};

/// A programme with more rows is solved roughly at first.
const MOST_EXACT_ROWS: usize = 200;

/// About a millisecond.
const WORK_PER_POLL: u64 = 1 << 20;

/// Cuts go on while so many rounds close this share of the gap. A node of the tree costs the checker far more than
/// a round does, so they go on longer than the solver's.
const ROOT_PROGRESS: (usize, f64) = (8, 0.02);
const NODE_PROGRESS: (usize, f64) = (1, 0.1);

/// A gap of more typical vertices is not worth the simplex method.
const NARROW_GAP: f64 = 20.0;

/// The ways to prove a limit for a part of its own.
#[derive(Clone, Copy)]
pub struct Methods<'a> {
    /// For a cut, which is small and has weights of 1.
    pub for_cut: Prove<'a>,
    /// For what is left free at a node, which may be in many pieces.
    pub for_rest: Prove<'a>,
}

pub struct Relaxation<'a> {
    part: &'a Part,
    limit: Weight,
    programme: LinearProgramme,
    rows: Rows,
    methods: Methods<'a>,
    stop: &'a StopCondition,
}

impl<'a> Relaxation<'a> {
    pub fn new(
        part: &'a Part,
        limit: Weight,
        methods: Methods<'a>,
        stop: &'a StopCondition,
    ) -> Result<Self, Error> {
        let programme = LinearProgramme::new(&part.conflicts, &part.weights, MOST_EXACT_ROWS, stop)
            .ok_or_else(|| stopped(stop))?;
        Ok(Self { part, limit, rows: Rows::new(&programme), programme, methods, stop })
    }

    /// Returns the root's bound. Without `cuts`, it has only the cliques that it started with.
    pub fn solve_root(&mut self, uses_cuts: bool) -> Result<Weight, Error> {
        let free = vec![Fixing::Free; self.part.len()];
        let progress = uses_cuts.then_some(ROOT_PROGRESS);
        let bound = self.solve(&free, progress)?;
        let is_narrow =
            bound.saturating_sub(self.limit) as f64 <= NARROW_GAP * self.typical_weight();
        if bound > self.limit && is_narrow && self.programme.make_exact(&self.part.weights) {
            self.rows.follow(&mut self.programme);
            return self.solve(&free, progress);
        }
        Ok(bound)
    }

    /// That of a vertex in the programme's last solution.
    fn typical_weight(&self) -> f64 {
        self.programme.exact.estimate() / self.programme.values.iter().sum::<f64>()
    }

    /// It comes after [`Self::solve_root`].
    pub fn prove(mut self, proof: &mut Derivation<'_>) -> Result<(), Error> {
        let (sum, weights) = (self.priced_sum(), &self.part.weights);
        if sum.limit_for(weights, PRICE_DENOMINATOR) <= self.limit.into() {
            self.push_priced_sum(proof)?;
            sum.adjust_to(weights, PRICE_DENOMINATOR, self.part, proof)?;
        } else {
            tree::prove(&mut self, proof)?;
        }
        // The entry names rows, so it gets a line before they go.
        proof.pop().into_iter().for_each(|id| proof.push_once(id));
        self.rows.delete_all(proof);
        Ok(())
    }

    /// Adds cuts for as long as they make `progress`, and returns the programme's own bound.
    fn solve(
        &mut self,
        fixings: &[Fixing],
        progress: Option<(usize, f64)>,
    ) -> Result<Weight, Error> {
        let (Part { conflicts, weights, .. }, needed) = (self.part, self.limit + 1);
        let mut rounds = Vec::new();
        loop {
            self.programme.restart(fixings);
            while !self.programme.solve(fixings, needed, WORK_PER_POLL) {
                check(self.stop)?;
            }
            check(self.stop)?;
            let (bound, now) =
                (self.programme.prove(weights, fixings, needed), self.programme.exact.estimate());
            let do_cuts_pay = |(span, share): (usize, f64)| {
                rounds
                    .iter()
                    .rev()
                    .nth(span - 1)
                    .is_none_or(|before| before - now > share * (now - needed as f64 + 0.01))
            };
            if bound < needed || !progress.is_some_and(do_cuts_pay) {
                return Ok(bound);
            }
            rounds.push(now);
            self.programme.start_separation(conflicts);
            let has_cuts = loop {
                match self.programme.separate(conflicts, WORK_PER_POLL) {
                    Some(has_cuts) => break has_cuts,
                    None => check(self.stop)?,
                }
            };
            if !has_cuts {
                return Ok(bound);
            }
            self.rows.follow(&mut self.programme);
        }
    }

    fn priced_sum(&self) -> Inequality {
        self.rows.sum(&self.programme.exact_prices().collect::<Vec<_>>(), self.part)
    }

    fn push_priced_sum(&self, proof: &mut Derivation<'_>) -> Result<(), Error> {
        self.rows.push_sum(
            &self.programme.exact_prices().collect::<Vec<_>>(),
            self.part,
            self.methods.for_cut,
            proof,
        )
    }
}
