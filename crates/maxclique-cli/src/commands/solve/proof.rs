//! `--proof`.

use std::fmt::{self, Display};
use std::path::Path;
use std::time::Duration;

use indicatif::DecimalBytes;
use maxclique::Solution;
use maxclique_proof::{Proof, Prover};
use serde::Serialize;

use crate::{output, progress};

/// The files that were written.
#[derive(Debug, Serialize)]
pub struct Written {
    model: String,
    derivation: String,
    bound: i64,
    bytes: u64,
    seconds: f64,
}

pub fn with_progress<'a>(prover: Prover<'a>, solution: &Solution) -> Prover<'a> {
    let (Some(line), value) = (progress::line(), solution.value) else { return prover };
    prover.on_progress(move |bytes| {
        line.set_message(format!("best {value}, writing the proof: {}", DecimalBytes(bytes)))
    })
}

impl From<(Proof, Duration)> for Written {
    fn from((proof, time): (Proof, Duration)) -> Self {
        Self {
            model: proof.model.display().to_string(),
            derivation: proof.derivation.display().to_string(),
            bound: proof.bound,
            bytes: proof.bytes,
            seconds: time.as_secs_f64(),
        }
    }
}

/// For a run that stops before it has a graph. An earlier proof would pass for its own.
pub fn remove_earlier(stem: &Path) {
    for extension in ["pbp", "opb"] {
        // There is usually none.
        let _ = std::fs::remove_file(stem.with_added_extension(extension));
    }
}

impl Display for Written {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { model, derivation, bytes, seconds, .. } = self;
        let [model, derivation] = [model, derivation].map(|path| output::listed_label(path));
        write!(
            out,
            "{} in {seconds:.3} s; check it with: veripb {model} {derivation}",
            DecimalBytes(*bytes)
        )
    }
}
