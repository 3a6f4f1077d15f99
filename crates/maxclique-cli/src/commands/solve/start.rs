//! `--start`: a solution to start from, which may be that of an earlier graph.

use std::path::Path;

use anyhow::{Context, bail, ensure};
use maxclique::{Options, Problem, internals};
use maxclique_formats::GraphFile;

use crate::input::{self, claim::Claim};
use crate::output::{self, UsageError, counted};
use crate::values;

pub struct Start {
    name: String,
    claim: Claim,
}

impl Start {
    pub fn read(path: &Path, graph: &Path) -> anyhow::Result<Self> {
        if input::is_standard_stream(path) && input::is_standard_stream(graph) {
            bail!(UsageError("only one of the graph and --start can be standard input".to_owned()));
        }
        let name = input::name_of(path);
        Ok(Self { claim: Claim::read(path).with_context(|| name.clone())?, name })
    }

    /// Warns of any repair, and adds that to the file's warnings.
    pub fn apply_to(
        &self,
        options: Options,
        problem: Problem,
        file: &mut GraphFile,
    ) -> anyhow::Result<Options> {
        let Self { name, claim } = self;
        if let Some(other) =
            claim.problem().with_context(|| name.clone())?.filter(|&other| other != problem)
        {
            bail!(
                "{name}: it is {}, and not {}",
                values::noun_with_article(other),
                values::noun_with_article(problem)
            );
        }
        let mut unknown = Vec::new();
        let members = claim.members(&file.labels, |label| {
            unknown.push(output::listed_label(label).into_owned());
            Ok(())
        })?;
        ensure!(
            unknown.is_empty() || !members.is_empty(),
            "{name}: the graph has none of its vertices"
        );
        let options = options.start(members);
        let of_unknown = unknown.first().map(|first| {
            format!(
                "the start has {} that the graph lacks, such as {first}",
                counted(unknown.len() as u64, "vertex", "vertices")
            )
        });
        let of_repair = (!internals::is_start_valid(&file.graph, &options)?).then(|| {
            format!("the start is not a valid {}, and was repaired", values::noun(problem))
        });
        for warning in of_unknown.into_iter().chain(of_repair) {
            output::warn(&format!("{name}: {warning}"));
            file.warnings.push(warning);
        }
        Ok(options)
    }
}
