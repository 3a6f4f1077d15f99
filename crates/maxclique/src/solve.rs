use crate::bitset::Detected;
use crate::problem::{Context, Finding, clique, independent};
use crate::watch::Watch;
use crate::{Error, Graph, Options, Problem, Solution, Statistics, Status, Weight};

/// Finds a maximum clique of `graph`, or solves another [`Problem`], within the limits in `options`.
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
    let context = Context { options: options.clone(), watch: &watch, backend };

    // A vertex cover is what an independent set leaves, so every search is for a largest set.
    let all = graph.vertex_count() as Weight;
    let is_cover = options.problem == Problem::VertexCover;
    let target = options.target.map(|size| if is_cover { all.saturating_sub(size) } else { size });
    let (finding, left_out) = match options.problem {
        Problem::Clique => (clique::find(graph.adjacency(), &context, target)?, 0),
        _ => find_independent_set(graph, context, target)?,
    };
    let (size, bound) = (finding.size() + left_out, finding.bound + left_out);
    let status = match target {
        Some(target) if size >= target => Status::TargetReached,
        Some(target) if bound < target => Status::TargetImpossible,
        None if size == bound => Status::Optimal,
        _ => watch.stop_reason().ok_or(Error::VerificationFailed)?,
    };

    let vertices = verified_vertices(graph, options.problem, &finding)?;
    let statistics = Statistics {
        nodes: finding.nodes,
        elapsed: watch.elapsed(),
        threads: finding.threads,
        simd: backend.simd(),
    };
    Ok(Solution { vertices, status, bound: if is_cover { all - bound } else { bound }, statistics })
}

/// Also returns how many isolated vertices belong in the set but are not in the adjacency.
fn find_independent_set(
    graph: &Graph,
    context: Context<'_>,
    target: Option<Weight>,
) -> Result<(Finding, Weight), Error> {
    let all = graph.vertex_count() as Weight;
    let isolated = all - graph.adjacency().len() as Weight;
    let is_cover = context.options.problem == Problem::VertexCover;
    let shown = move |size: Weight| if is_cover { all - isolated - size } else { isolated + size };
    let context = context.reporting(move |best, bound| (shown(best), shown(bound)));
    let target = target.map(|target| target.saturating_sub(isolated));
    Ok((independent::find(graph.adjacency(), &context, target)?, isolated))
}

fn verified_vertices(
    graph: &Graph,
    problem: Problem,
    finding: &Finding,
) -> Result<Vec<usize>, Error> {
    let adjacency = graph.adjacency();
    let vertices = if problem == Problem::Clique {
        Some(graph.lift(&finding.members)).filter(|clique| graph.is_clique(clique))
    } else {
        let is_member = adjacency.flags(&finding.members);
        let outsiders: Vec<_> = adjacency.vertices().filter(|&v| !is_member[v as usize]).collect();
        let is_valid = outsiders.len() + finding.members.len() == adjacency.len()
            && finding
                .members
                .iter()
                .all(|&v| adjacency.neighbours(v).all(|u| !is_member[u as usize]));
        let cover = graph.lift(&outsiders);
        let set =
            if problem == Problem::VertexCover { cover } else { graph.vertices_but(&cover)? };
        is_valid.then_some(set)
    };
    vertices.ok_or(Error::VerificationFailed)
}
