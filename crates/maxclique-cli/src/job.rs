//! One search with its checkpoint and its proof, for the command and for the Python package.

use std::ops::ControlFlow;
use std::path::Path;
use std::time::{Duration, Instant};

use maxclique::internals::{self, Cluster, Journal, Tally};
use maxclique::{Options, Solution};
use maxclique_proof::{Error as ProofError, Proof, Prover};

use crate::checkpoint::{Checkpoint, Claim, Question};

pub type Visit<'a> = &'a mut (dyn FnMut(&[usize]) -> ControlFlow<()> + Send);

pub struct Job<'a> {
    pub question: Question<'a>,
    /// They ask the same question.
    pub options: &'a Options,
    pub wanted: Wanted<'a>,
    /// With the time between saves.
    pub checkpoint: Option<(Claim, Duration)>,
    /// The stem of the proof's files.
    pub proof: Option<&'a Path>,
    pub cluster: Option<&'a Cluster>,
}

pub enum Wanted<'a> {
    One,
    /// The count of the optima, and a visit to each if there is a visitor.
    Optima(Option<Visit<'a>>),
}

pub struct Finished {
    pub solution: Solution,
    /// Only if optima were wanted.
    pub tally: Option<Tally>,
    /// It has yet to be closed, which tells whether the last save was made.
    pub checkpoint: Option<Checkpoint>,
    /// The proof and the time that it took, or why there is none though the solution is good.
    pub proof: Option<Result<(Proof, Duration), ProofError>>,
}

pub enum Failure {
    Checkpoint(anyhow::Error),
    /// The proof is refused before the search.
    Unprovable(ProofError),
    Solver(maxclique::Error),
    /// The prover has found the solution to be wrong.
    Disproven(ProofError),
}

impl<'a> Job<'a> {
    /// `before_proof` is shown the solution, and may have the prover report its progress.
    pub fn run(
        self,
        before_proof: impl FnOnce(Prover<'a>, &Solution) -> Prover<'a>,
    ) -> Result<Finished, Failure> {
        let Self { question, options, wanted, cluster, .. } = self;
        let (mut checkpoint, mut saved) = (None, None);
        if let Some((claim, interval)) = self.checkpoint {
            let (begun, record) = claim.begin(&question).map_err(Failure::Checkpoint)?;
            (checkpoint, saved) = (Some(begun), Some((record, interval)));
        }
        let write = |record: &_| checkpoint.iter().for_each(|checkpoint| checkpoint.write(record));
        let journal = saved.map(|(record, interval)| Journal::new(record, interval, &write));
        let new_prover = |stem| Prover::new(question.graph, options, stem);
        let prover = self.proof.map(new_prover).transpose().map_err(Failure::Unprovable)?;

        let (graph, journal) = (question.graph, journal.as_ref());
        let (solution, tally) = match wanted {
            Wanted::One => {
                internals::solve_with(graph, options, journal, cluster).map(|one| (one, None))
            }
            Wanted::Optima(visit) => internals::list_with(graph, options, journal, cluster, visit)
                .map(|(first, tally)| (first, Some(tally))),
        }
        .map_err(Failure::Solver)?;

        let started = Instant::now();
        let proof = match prover.map(|prover| before_proof(prover, &solution).prove(&solution)) {
            Some(Err(fault @ ProofError::SolverFault)) => return Err(Failure::Disproven(fault)),
            proof => proof.map(|proof| proof.map(|proof| (proof, started.elapsed()))),
        };
        Ok(Finished { solution, tally, checkpoint, proof })
    }
}
