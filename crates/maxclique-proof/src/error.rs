use std::io;
use std::path::PathBuf;

use maxclique::Status;

/// Why there is no proof.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The checker works in integers.
    #[error(
        "a proof needs whole numbers as weights, and large ones have to be written as integers"
    )]
    FractionalWeights,
    /// The model has no constraints but conflicts.
    #[error("a proof cannot include or exclude vertices, nor let loops conflict")]
    FixedVertices,
    /// The model would be past [`Prover::MAX_MODEL_SIZE`](crate::Prover::MAX_MODEL_SIZE).
    #[error(
        "a proof's model would have {size} vertices and conflicting pairs, and its limit is {limit}"
    )]
    #[non_exhaustive]
    ModelTooLarge {
        /// How many it would have.
        size: u64,
        /// The most allowed.
        limit: u64,
    },
    /// A time limit or a cancel stopped the search or the prover. The status says which.
    #[error("{}", if *.0 == Status::TimeLimit { "the time limit passed first" } else { "the run was interrupted" })]
    Stopped(Status),
    /// The solution only claims to reach a target.
    #[error("the target was reached, and the solution itself shows that")]
    TargetReached,
    /// The solution is only within a gap of its bound.
    #[error("the search stopped at its gap, and only an optimum is proven")]
    GapReached,
    /// A file could not be written.
    #[error("{}: {cause}", path.display())]
    #[non_exhaustive]
    Io {
        /// Which.
        path: PathBuf,
        /// Why.
        cause: io::Error,
    },
    /// The solution is not valid, or the prover has found a better one. Unless the solution was for another
    /// graph or problem, this is a bug in the solver.
    #[error(
        "THE SOLVER HAS A FAULT: its answer is wrong, since the prover finds it invalid or finds a better one; \
         please report this, with the graph"
    )]
    SolverFault,
    /// The graph is past a limit of the solver, or memory ran out.
    #[error(transparent)]
    Solver(#[from] maxclique::Error),
}
