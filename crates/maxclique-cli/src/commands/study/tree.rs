use std::path::{Path, PathBuf};

use maxclique_study::Tree;
use serde_json::json;

use super::Common;
use crate::output;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graphs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let Arguments { files, common } = arguments;
    let width = files.iter().map(|path| name(path).chars().count()).fold(4, usize::max);
    for (index, path) in files.iter().enumerate() {
        common.study(path, None, |study, screen| {
            screen.expect(1);
            if index == 0 && !common.json {
                screen.print(&header(width))?;
            }
            screen.result(&line(path, &study.tree()?, width, common.json))
        })?;
    }
    Ok(())
}

fn name(path: &Path) -> String {
    output::printable(&path.to_string_lossy())
}

pub fn header(width: usize) -> String {
    format!("{:width$}  omega    total nodes    prove nodes  avoidable  location", "file")
}

pub fn line(path: &Path, tree: &Tree, width: usize, as_json: bool) -> String {
    let Tree { omega, total_nodes, prove_nodes, location, .. } = tree;
    let avoidable = (10.0 * tree.avoidable_percent()).round() / 10.0;
    if as_json {
        return json!({
            "file": path.to_string_lossy(), "omega": omega, "total_nodes": total_nodes,
            "prove_nodes": prove_nodes, "avoidable_percent": avoidable, "location": location,
        })
        .to_string();
    }
    let (name, location) = (name(path), tree.short_location());
    format!(
        "{name:width$} {omega:6} {total_nodes:14} {prove_nodes:14} {avoidable:8.1} %  {location}"
    )
}
