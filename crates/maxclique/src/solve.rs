use crate::bitset::Detected;
use crate::schedule::{self, Incumbent, Outcome, Run};
use crate::watch::Watch;
use crate::{Error, Graph, Options, Solution, Statistics, Status, Weight, engine};

/// Finds a maximum clique of `graph`, within the limits in `options`.
///
/// # Errors
///
/// Fails when the CPU lacks the requested back end, or the graph is too large to search.
///
/// # Panics
///
/// A panic in the progress observer stops every thread and then reaches the caller.
pub fn solve(graph: &Graph, options: &Options) -> Result<Solution, Error> {
    let watch = Watch::start(options);
    let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
    let adjacency = graph.adjacency();

    let incumbent = Incumbent::new(options.target);
    let sought = engine::Sought::new(options.target);
    let outcome = match engine::prepare(adjacency, options.algorithm, backend, sought, &watch)? {
        Some(engine) => {
            let run = Run { engine: engine.as_ref(), incumbent: &incumbent, watch: &watch };
            schedule::search(run, options)
        }
        None => Outcome { open_bound: adjacency.degree_bound(), nodes: 0, threads: 1 },
    };

    let searched_bound = outcome.open_bound.max(incumbent.floor());
    let vertices = graph.lift(&adjacency.extend_clique(incumbent.into_clique()));
    if !graph.is_clique(&vertices) {
        return Err(Error::VerificationFailed);
    }
    let size = vertices.len() as Weight;
    let bound = searched_bound.min(adjacency.degree_bound()).max(size);

    let status = match options.target {
        Some(target) if size >= target => Status::TargetReached,
        Some(target) if bound < target => Status::TargetImpossible,
        None if size == bound => Status::Optimal,
        _ => watch.stop_reason().ok_or(Error::VerificationFailed)?,
    };
    let statistics = Statistics {
        nodes: outcome.nodes,
        elapsed: watch.elapsed(),
        threads: outcome.threads,
        simd: backend.simd(),
    };
    Ok(Solution { vertices, status, bound, statistics })
}
