//! Measures the search tree of [`maxclique`], and how well each way of splitting it would do.
//!
//! ```
//! use maxclique::{Algorithm, Graph, Options, Split};
//! use maxclique_study::{Study, Trial};
//!
//! let pairs = (0..40).flat_map(|u| (0..u).map(move |v| (u, v)));
//! let graph = Graph::from_edges(40, pairs.filter(|(u, v)| (u * u * v + u + v * v) % 7 > 1))?;
//! let study = Study::new(&graph, &Options::new().algorithm(Algorithm::Paper))?;
//!
//! let tree = study.tree()?;
//! let simulation = study.simulate(Trial::new(Split::Resplit, 64))?;
//! assert_eq!(simulation.omega, tree.omega);
//! println!("{:.1} times as fast, simulated", simulation.speedup);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod post;
mod real;
mod recorder;
mod report;
mod results;
mod simulator;
mod study;
mod tree;
mod trials;

pub use report::{Plot, Section, page};
pub use results::{BranchSize, Clock, Finding, Measurement, Simulation, Spread, Tree, Trial};
pub use study::{MAX_WORKERS, Study};

/// Why a study has no result.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The solver cannot take the graph or the options.
    #[error(transparent)]
    Solver(#[from] maxclique::Error),
    /// The options' time limit passed, or their token was cancelled.
    #[error("the study was stopped")]
    Stopped,
    /// A trial has no workers, or more than [`MAX_WORKERS`].
    #[error("a study takes 1 to {MAX_WORKERS} workers, not {0}")]
    Workers(usize),
    /// The plotting library failed.
    #[error("cannot draw a plot: {0}")]
    Plot(String),
}
