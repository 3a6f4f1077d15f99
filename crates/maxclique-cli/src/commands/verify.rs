use std::collections::HashSet;
use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use maxclique::{Problem, internals};
use maxclique_formats::GraphFile;

use crate::input::{self, claim::Claim};
use crate::output::{self, UsageError, counted};
use crate::values;

#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 0 if the solution is valid, and 1 if not. \
                        It does not check that the solution is a best one.")]
pub struct Arguments {
    /// The graph; - for standard input
    graph: PathBuf,

    /// The output of `solve`, with or without --json, or a list of vertices; - for standard input
    solution: PathBuf,

    /// What the solution should be [default: what it says it is, or else as for solve]
    #[arg(long, value_parser = values::problem())]
    problem: Option<Problem>,

    #[command(flatten)]
    reading: input::Reading,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let Arguments { graph, solution, .. } = arguments;
    if input::is_standard_stream(graph) && input::is_standard_stream(solution) {
        bail!(UsageError("only one of GRAPH and SOLUTION can be standard input".to_owned()));
    }
    let file = arguments.reading.read(graph)?;
    let verdict = Claim::read(solution)
        .and_then(|claim| check(&file, &arguments.reading, &claim, arguments.problem));
    output::print(
        &(output::printable(&verdict.with_context(|| input::name_of(solution))?) + "\n"),
    )?;
    Ok(0)
}

fn check(
    file: &GraphFile,
    reading: &input::Reading,
    claim: &Claim,
    problem: Option<Problem>,
) -> anyhow::Result<String> {
    let members = claim.members(&file.labels, |label| bail!("the graph has no vertex {label}"))?;
    let mut set = HashSet::new();
    if let Some(&vertex) = members.iter().find(|&&vertex| !set.insert(vertex)) {
        bail!("vertex {} is listed twice", file.labels.label(vertex));
    }
    let problem = input::problem(
        problem.map(Ok).or_else(|| claim.problem().transpose()).transpose()?,
        Some(file),
    );
    for (other, number) in claim.listed.iter().zip(1..) {
        check(file, reading, other, Some(problem)).with_context(|| format!("solution {number}"))?;
    }
    let barred = reading.barred(file, problem);
    let is_cover = problem == Problem::VertexCover;
    if let Some(&vertex) = barred.iter().find(|vertex| set.contains(vertex) != is_cover) {
        let fault =
            if is_cover { "a vertex cover: it misses" } else { "an independent set: it has" };
        bail!("not {fault} the loop at {}", file.labels.label(vertex));
    }
    let remark = match problem {
        Problem::Clique => check_clique(file, &members),
        Problem::IndependentSet => check_independent_set(file, &members, &set, barred),
        _ => check_vertex_cover(file, &members, &set, barred),
    }?;
    let listed = counted(members.len() as u64, "vertex", "vertices");
    if let Some(size) = claim.size.filter(|&size| size != members.len()) {
        bail!("the size is given as {size}, but the list has {listed}");
    }
    let weight = file.graph.weight_of(&members);
    let is_off = |given: &f64| (given - weight.to_f64()).abs() > 1e-12 * given.abs();
    if let Some(given) = claim.weight.filter(is_off) {
        bail!("the weight is given as {given}, but the vertices weigh {weight}");
    }
    let weighing = file.graph.weights().map_or(String::new(), |_| format!(" of weight {weight}"));
    Ok(format!("Valid: {} of {listed}{weighing}, {remark}", values::noun_with_article(problem)))
}

fn check_clique(file: &GraphFile, members: &[usize]) -> anyhow::Result<String> {
    let GraphFile { graph, labels, .. } = file;
    for (index, &vertex) in members.iter().enumerate() {
        if let Some(&other) = members[..index].iter().find(|&&other| !graph.has_edge(other, vertex))
        {
            bail!(
                "not a clique: {} and {} are not adjacent",
                labels.label(other),
                labels.label(vertex)
            );
        }
    }
    let joins = |vertex: &usize| members.iter().all(|&member| graph.has_edge(member, *vertex));
    Ok(extension_remark(
        file,
        match members.first() {
            Some(&first) => graph.neighbours(first).find(joins),
            None => (0..graph.vertex_count()).next(),
        },
    ))
}

fn check_independent_set(
    file: &GraphFile,
    members: &[usize],
    set: &HashSet<usize>,
    barred: &[usize],
) -> anyhow::Result<String> {
    let GraphFile { graph, labels, .. } = file;
    let mut beside = HashSet::new();
    for &u in members {
        for v in graph.neighbours(u) {
            ensure!(
                !set.contains(&v),
                "not an independent set: {} and {} are adjacent",
                labels.label(u),
                labels.label(v)
            );
            beside.insert(v);
        }
    }
    let joins = |vertex: &usize| {
        !set.contains(vertex) && barred.binary_search(vertex).is_err() && !beside.contains(vertex)
    };
    Ok(extension_remark(file, (0..graph.vertex_count()).find(joins)))
}

fn check_vertex_cover(
    file: &GraphFile,
    members: &[usize],
    set: &HashSet<usize>,
    barred: &[usize],
) -> anyhow::Result<String> {
    let GraphFile { graph, labels, .. } = file;
    // Only the edges of the vertices outside it matter, and with groups those are far fewer.
    let mut needed = HashSet::new();
    for u in internals::vertices_with_edges(graph).filter(|vertex| !set.contains(vertex)) {
        for v in graph.neighbours(u) {
            ensure!(
                set.contains(&v),
                "not a vertex cover: it misses the edge between {} and {}",
                labels.label(u),
                labels.label(v)
            );
            needed.insert(v);
        }
    }
    let spare = members
        .iter()
        .find(|vertex| barred.binary_search(vertex).is_err() && !needed.contains(vertex));
    Ok(spare.map_or("which needs every one".to_owned(), |&vertex| {
        format!("which does not need vertex {}", labels.label(vertex))
    }))
}

fn extension_remark(file: &GraphFile, extension: Option<usize>) -> String {
    extension.map_or("which no vertex extends".to_owned(), |vertex| {
        format!("which vertex {} would extend", file.labels.label(vertex))
    })
}
