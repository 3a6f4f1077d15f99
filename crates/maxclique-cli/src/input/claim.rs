//! A solution in a file: the output of `solve`, or a list of vertices.

use std::path::Path;
use std::{fs, io};

use anyhow::{Context, ensure};
use maxclique::Problem;
use maxclique_formats::Labels;
use serde::Deserialize;
use serde_json::Value;

use crate::output;
use crate::values::{self, PROBLEMS};

/// What a solution file says.
#[derive(Debug, Default, Deserialize)]
pub struct Claim {
    vertices: Vec<Value>,
    pub size: Option<usize>,
    pub weight: Option<f64>,
    problem: Option<String>,
    #[serde(skip)]
    pub listed: Vec<Claim>,
}

impl Claim {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let source: Box<dyn io::Read> = if super::is_standard_stream(path) {
            Box::new(io::stdin())
        } else {
            Box::new(fs::File::open(path)?)
        };
        let text = super::read_text(source)?;
        let text = text.trim();
        ensure!(!text.is_empty(), "the file is empty");
        if text.starts_with('{') {
            // The lines of `--all` come before the answer, which says what they are.
            let objects = serde_json::Deserializer::from_str(text).into_iter();
            let mut listed: Vec<Self> = objects.collect::<Result<_, _>>()?;
            let answer = listed.pop().unwrap_or_default();
            return Ok(Self { listed, ..answer });
        }
        if text.starts_with('[') {
            return Ok(Self { vertices: serde_json::from_str(text)?, ..Self::default() });
        }
        let Some((heading, rest)) = text.split_once("Vertices:") else {
            return Ok(Self { vertices: split_labels(text)?, ..Self::default() });
        };
        let problem = PROBLEMS.into_iter().find(|&problem| heading.contains(values::noun(problem)));
        let vertices = split_labels(rest.split(['\n', '\r']).next().unwrap_or_default())?;
        Ok(Self {
            vertices,
            problem: problem.map(|problem| problem.to_string()),
            ..Self::default()
        })
    }

    /// The problem that it says it solves.
    pub fn problem(&self) -> anyhow::Result<Option<Problem>> {
        let named = |name: &String| {
            let problem = PROBLEMS.into_iter().find(|problem| problem.to_string() == *name);
            problem.with_context(|| format!("{name} is not a known problem"))
        };
        self.problem.as_ref().map(named).transpose()
    }

    /// Its vertices. `on_unknown` is told of each label that the graph lacks.
    pub fn members(
        &self,
        labels: &Labels,
        mut on_unknown: impl FnMut(&str) -> anyhow::Result<()>,
    ) -> anyhow::Result<Vec<usize>> {
        let mut members = Vec::new();
        for value in &self.vertices {
            let label = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            match labels.vertex(&label) {
                Some(vertex) => members.push(vertex),
                None => on_unknown(&label)?,
            }
        }
        Ok(members)
    }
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
