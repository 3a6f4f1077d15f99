//! `--include` and `--exclude`.

use std::fs::File;
use std::io::{self, ErrorKind};

use anyhow::{Context, anyhow};
use maxclique::{Error, Options, internals};
use maxclique_formats::Labels;

use crate::{input, output};

#[derive(Debug, Clone, clap::Args)]
pub struct Fixing {
    /// Labels that the solution must hold; @FILE reads a label a line
    #[arg(long, value_name = "A,B", allow_negative_numbers = true)]
    include: Vec<String>,

    /// Labels that the solution must not hold; @FILE reads a label a line
    #[arg(long, value_name = "A,B", allow_negative_numbers = true)]
    exclude: Vec<String>,
}

/// The labels of both options, with their files read.
pub struct FixedLabels {
    include: Vec<List>,
    exclude: Vec<List>,
}

enum List {
    Given(String),
    File { name: String, text: String },
}

#[derive(Debug, Default)]
pub struct FixedVertices {
    /// Both are increasing.
    pub include: Vec<usize>,
    pub exclude: Vec<usize>,
}

impl Fixing {
    pub fn read(&self) -> anyhow::Result<FixedLabels> {
        let read = |values: &[String]| {
            values.iter().map(|value| List::read(value)).collect::<anyhow::Result<_>>()
        };
        Ok(FixedLabels { include: read(&self.include)?, exclude: read(&self.exclude)? })
    }
}

impl FixedLabels {
    pub fn vertices(&self, labels: &Labels) -> anyhow::Result<FixedVertices> {
        let find = |lists: &[List]| {
            let mut vertices = Vec::new();
            lists.iter().try_for_each(|list| list.find(labels, &mut vertices))?;
            vertices.sort_unstable();
            vertices.dedup();
            anyhow::Ok(vertices)
        };
        Ok(FixedVertices {
            include: find(&self.include).context("--include")?,
            exclude: find(&self.exclude).context("--exclude")?,
        })
    }
}

impl FixedVertices {
    pub fn apply_to(&self, options: Options) -> Options {
        options.include(self.include.iter().copied()).exclude(self.exclude.iter().copied())
    }
}

impl List {
    fn read(value: &str) -> anyhow::Result<Self> {
        let Some(name) = value.strip_prefix('@') else { return Ok(Self::Given(value.to_owned())) };
        match File::open(name).and_then(input::read_text) {
            Ok(text) => {
                if text.trim().is_empty() {
                    output::warn(&format!("{name}: it has no labels"));
                }
                Ok(Self::File { name: name.to_owned(), text })
            }
            // It may be a label, such as the name of an account.
            Err(error) if is_absent(&error) => Ok(Self::Given(value.to_owned())),
            Err(error) => Err(error).context(name.to_owned()),
        }
    }

    fn find(&self, labels: &Labels, vertices: &mut Vec<usize>) -> anyhow::Result<()> {
        match self {
            // A label can have a comma in it.
            Self::Given(value) if labels.vertex(value).is_some() => {
                vertices.extend(labels.vertex(value))
            }
            Self::Given(value) => {
                for label in value.split(',').filter(|label| !label.trim().is_empty()) {
                    vertices.push(vertex(labels, label).map_err(|error| {
                        match value.strip_prefix('@') {
                            Some(name) => anyhow!("there is no file {name}, and {error}"),
                            None => error,
                        }
                    })?);
                }
            }
            Self::File { name, text } => {
                let lines =
                    text.trim_end_matches('\u{1a}').lines().flat_map(|line| line.split('\r'));
                for (label, number) in lines.zip(1..).filter(|(label, _)| !label.trim().is_empty())
                {
                    vertices.push(
                        vertex(labels, label).with_context(|| format!("{name}: line {number}"))?,
                    );
                }
            }
        }
        Ok(())
    }
}

fn is_absent(error: &io::Error) -> bool {
    matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename)
}

/// Spaces and quotes around a label count only if it has them.
fn vertex(labels: &Labels, label: &str) -> anyhow::Result<usize> {
    let trimmed = label.trim();
    let unquoted = || Some(trimmed.strip_prefix('"')?.strip_suffix('"')?.replace("\"\"", "\""));
    let found = labels
        .vertex(label)
        .or_else(|| labels.vertex(trimmed))
        .or_else(|| labels.vertex(&unquoted()?));
    found.with_context(|| format!("the graph has no vertex {}", output::listed_label(trimmed)))
}

/// The solver's error, with the file's labels in place of its numbers.
pub fn labelled(error: &Error, labels: &Labels) -> anyhow::Error {
    let name = |vertex| output::listed_label(&labels.label(vertex).to_string()).into_owned();
    anyhow!(internals::describe_with_names(error, name))
}
