use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{fs, io};

use anyhow::{Context, bail, ensure};
use maxclique_formats::{GraphFile, Reader};
use serde::Deserialize;
use serde_json::Value;

use crate::input;
use crate::output::{self, UsageError, counted};

#[derive(Debug, clap::Args)]
#[command(after_help = "Exits with 0 if the solution is a clique, and 1 if not. \
                        It does not check that the clique is a largest one.")]
pub struct Arguments {
    /// The graph; - for standard input
    graph: PathBuf,

    /// The output of `solve`, with or without --json, or a list of vertices; - for standard input
    solution: PathBuf,
}

/// What a solution file says.
#[derive(Debug, Deserialize)]
struct Claim {
    vertices: Vec<Value>,
    size: Option<usize>,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<ExitCode> {
    let Arguments { graph, solution } = arguments;
    if input::is_standard_stream(graph) && input::is_standard_stream(solution) {
        bail!(UsageError("only one of GRAPH and SOLUTION can be standard input".to_owned()));
    }
    let file = input::read(graph, Reader::new())?;
    let verdict = read_claim(solution).and_then(|claim| check(&file, &claim));
    output::print(&verdict.with_context(|| input::name_of(solution))?)?;
    Ok(ExitCode::SUCCESS)
}

fn read_claim(path: &Path) -> anyhow::Result<Claim> {
    let source: Box<dyn io::Read> = if input::is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        Box::new(fs::File::open(path)?)
    };
    // PowerShell saves redirected output as UTF-16.
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let text = io::read_to_string(decoder.strip_bom(true).build(source))?;
    let text = text.trim();
    ensure!(!text.is_empty(), "the file is empty");
    if text.starts_with('{') {
        return Ok(serde_json::from_str(text)?);
    }
    if text.starts_with('[') {
        return Ok(Claim { vertices: serde_json::from_str(text)?, size: None });
    }
    let list =
        text.split(['\n', '\r']).find_map(|line| line.strip_prefix("Vertices:")).unwrap_or(text);
    let labels = list.split(|c: char| c.is_whitespace() || c == ',' || c == ';');
    Ok(Claim {
        vertices: labels.filter(|label| !label.is_empty()).map(Value::from).collect(),
        size: None,
    })
}

fn check(file: &GraphFile, claim: &Claim) -> anyhow::Result<String> {
    let GraphFile { graph, labels, .. } = file;
    let mut members: Vec<usize> = Vec::new();
    let mut seen = HashSet::new();
    for value in &claim.vertices {
        let label = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
        let vertex =
            labels.vertex(&label).with_context(|| format!("the graph has no vertex {label}"))?;
        ensure!(seen.insert(vertex), "vertex {label} is listed twice");
        if let Some(&other) = members.iter().find(|&&other| !graph.has_edge(other, vertex)) {
            bail!("not a clique: {} and {label} are not adjacent", labels.label(other));
        }
        members.push(vertex);
    }
    let listed = counted(members.len() as u64, "vertex", "vertices");
    if let Some(size) = claim.size.filter(|&size| size != members.len()) {
        bail!("the size is given as {size}, but the list has {listed}");
    }
    let joins = |vertex: &usize| members.iter().all(|&member| graph.has_edge(member, *vertex));
    let extension = match members.first() {
        Some(&first) => graph.neighbours(first).find(joins),
        None => (0..graph.vertex_count()).next(),
    };
    Ok(match extension.map(|vertex| labels.label(vertex)) {
        Some(label) => format!("Valid: a clique of {listed}, which vertex {label} would extend\n"),
        None => format!("Valid: a clique of {listed}, which no vertex extends\n"),
    })
}
