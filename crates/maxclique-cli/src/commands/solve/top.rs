//! `--top`: the best few solutions.

use maxclique::{Options, Solution};
use maxclique_formats::GraphFile;
use serde::Serialize;

use super::answer::{Answer, RunFacts, as_number};
use crate::members::Members;
use crate::output;

#[derive(Serialize)]
struct Line<'a> {
    vertices: Members<'a>,
    size: usize,
    #[serde(serialize_with = "as_number", skip_serializing_if = "Option::is_none")]
    weight: Option<maxclique::Value>,
}

/// Prints a line for each, and then the answer, which has the best. `clear_screen` comes before that.
pub fn run(
    file: &GraphFile,
    count: usize,
    options: &Options,
    facts: &RunFacts,
    as_json: bool,
    clear_screen: impl FnOnce(),
) -> anyhow::Result<()> {
    let top = maxclique::top_solutions(&file.graph, count, options);
    clear_screen();
    let top = top?;
    for Solution { vertices, value, .. } in &top.solutions {
        let (size, weight) = (vertices.len(), file.graph.weights().map(|_| *value));
        let vertices = Members::new(vertices, &file.labels);
        if as_json {
            output::print_json(&Line { vertices, size, weight })?;
        } else {
            output::print(&format!("{vertices}\n"))?;
        }
    }
    let Some(best) = top.solutions.first() else { return Ok(()) };
    let answer = Answer::new(file, best, facts).with_ranking(top.solutions.len(), top.status);
    if as_json { output::print_json(&answer) } else { output::print(&answer) }
}
