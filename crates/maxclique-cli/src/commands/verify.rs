use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::{fs, io};

use anyhow::{Context, bail, ensure};
use maxclique::Problem;
use maxclique_formats::GraphFile;
use serde::Deserialize;
use serde_json::Value;

use crate::input;
use crate::output::{self, UsageError, counted};
use crate::values::{self, PROBLEMS};

#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 0 if the solution is valid, and 1 if not. \
                        It does not check that the solution is a best one.")]
pub struct Arguments {
    /// The graph; - for standard input
    graph: PathBuf,

    /// The output of `solve`, with or without --json, or a list of vertices; - for standard input
    solution: PathBuf,

    /// What the solution should be [default: what it says it is, or else clique]
    #[arg(long, value_parser = values::problem())]
    problem: Option<Problem>,

    #[command(flatten)]
    reading: input::Reading,
}

/// What a solution file says.
#[derive(Debug, Default, Deserialize)]
struct Claim {
    vertices: Vec<Value>,
    size: Option<usize>,
    weight: Option<f64>,
    problem: Option<String>,
    #[serde(skip)]
    listed: Vec<Claim>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let Arguments { graph, solution, .. } = arguments;
    if input::is_standard_stream(graph) && input::is_standard_stream(solution) {
        bail!(UsageError("only one of GRAPH and SOLUTION can be standard input".to_owned()));
    }
    let file = arguments.reading.read(graph)?;
    let verdict = read_claim(solution)
        .and_then(|claim| check(&file, &arguments.reading, &claim, arguments.problem));
    output::print(
        &(output::printable(&verdict.with_context(|| input::name_of(solution))?) + "\n"),
    )?;
    Ok(0)
}

fn read_claim(path: &Path) -> anyhow::Result<Claim> {
    let source: Box<dyn io::Read> = if input::is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        Box::new(fs::File::open(path)?)
    };
    let text = input::read_text(source)?;
    let text = text.trim();
    ensure!(!text.is_empty(), "the file is empty");
    if text.starts_with('{') {
        // The lines of `--all` come before the answer, which says what they are.
        let objects = serde_json::Deserializer::from_str(text).into_iter();
        let mut listed: Vec<Claim> = objects.collect::<Result<_, _>>()?;
        let answer = listed.pop().unwrap_or_default();
        return Ok(Claim { listed, ..answer });
    }
    if text.starts_with('[') {
        return Ok(Claim { vertices: serde_json::from_str(text)?, ..Claim::default() });
    }
    let Some((heading, rest)) = text.split_once("Vertices:") else {
        return Ok(Claim { vertices: split_labels(text)?, ..Claim::default() });
    };
    let problem = PROBLEMS.into_iter().find(|&problem| heading.contains(values::noun(problem)));
    let vertices = split_labels(rest.split(['\n', '\r']).next().unwrap_or_default())?;
    Ok(Claim { vertices, problem: problem.map(|problem| problem.to_string()), ..Claim::default() })
}

/// Labels between spaces, commas or semicolons. One that has any of those is a JSON string.
fn split_labels(mut text: &str) -> anyhow::Result<Vec<Value>> {
    let mut labels = Vec::new();
    loop {
        text = text.trim_start_matches(output::separates_labels);
        let length = if text.starts_with('"') {
            let mut strings = serde_json::Deserializer::from_str(text).into_iter::<Value>();
            labels.extend(strings.next().transpose()?);
            strings.byte_offset()
        } else if text.is_empty() {
            return Ok(labels);
        } else {
            let length = text.find(output::separates_labels).unwrap_or(text.len());
            labels.push(text[..length].into());
            length
        };
        text = &text[length..];
    }
}

fn check(
    file: &GraphFile,
    reading: &input::Reading,
    claim: &Claim,
    problem: Option<Problem>,
) -> anyhow::Result<String> {
    let (mut members, mut set) = (Vec::new(), HashSet::new());
    for value in &claim.vertices {
        let label = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let vertex = file
            .labels
            .vertex(&label)
            .with_context(|| format!("the graph has no vertex {label}"))?;
        ensure!(set.insert(vertex), "vertex {label} is listed twice");
        members.push(vertex);
    }
    let named = |name: &String| {
        let problem = PROBLEMS.into_iter().find(|problem| problem.to_string() == *name);
        problem.with_context(|| format!("{name} is not a known problem"))
    };
    let problem =
        problem.map(Ok).or(claim.problem.as_ref().map(named)).transpose()?.unwrap_or_default();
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
    let member_next_to = |vertex| graph.neighbours(vertex).find(|other| set.contains(other));
    if let Some((u, v)) = members.iter().find_map(|&vertex| Some((vertex, member_next_to(vertex)?)))
    {
        bail!("not an independent set: {} and {} are adjacent", labels.label(u), labels.label(v));
    }
    let joins = |&vertex: &usize| {
        !set.contains(&vertex)
            && barred.binary_search(&vertex).is_err()
            && member_next_to(vertex).is_none()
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
    if let Some((u, v)) = graph.edges().find(|(u, v)| !set.contains(u) && !set.contains(v)) {
        bail!(
            "not a vertex cover: it misses the edge between {} and {}",
            labels.label(u),
            labels.label(v)
        );
    }
    let spare = members.iter().find(|&&vertex| {
        barred.binary_search(&vertex).is_err()
            && graph.neighbours(vertex).all(|other| set.contains(&other))
    });
    Ok(spare.map_or("which needs every one".to_owned(), |&vertex| {
        format!("which does not need vertex {}", labels.label(vertex))
    }))
}

fn extension_remark(file: &GraphFile, extension: Option<usize>) -> String {
    extension.map_or("which no vertex extends".to_owned(), |vertex| {
        format!("which vertex {} would extend", file.labels.label(vertex))
    })
}
