//! Writes a proof that an answer of the [`maxclique`] solver is optimal, for the independent checker
//! [VeriPB](https://gitlab.com/MIAOresearch/software/VeriPB).
//!
//! ```
//! use maxclique::{Graph, Options};
//! use maxclique_proof::Prover;
//!
//! # let folder = tempfile::tempdir()?;
//! # let stem = folder.path().join("triangle");
//! let (graph, options) = (Graph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?, Options::new());
//! let prover = Prover::new(&graph, &options, stem)?;
//! let proof = prover.prove(&maxclique::solve(&graph, &options)?)?;
//! println!("veripb {} {}", proof.model.display(), proof.derivation.display());
//! assert_eq!(proof.bound, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! The prover makes a search of its own, on one thread. It takes the solver's solution as the value to prove, and
//! the solver's heuristics and linear programme only as suggestions.

mod colouring;
mod derivation;
mod error;
mod files;
mod groups;
mod inequality;
mod kernel;
mod linear_programme;
mod model;
mod part;
mod plan;
mod prover;
mod writer;

pub use error::Error;
pub use prover::{Proof, Prover};

/// A vertex of the graph or of a part, from 0.
type Vertex = u32;

type Weight = u64;

/// The checker's number for a constraint, from 1.
type ConstraintId = u64;
