use std::path::PathBuf;

use indicatif::HumanCount;
use maxclique::internals;
use maxclique_formats::GraphFile;
use serde_json::json;

use crate::members::Members;
use crate::output::GraphCounts;
use crate::{input, output};

const FIRST_EDGES: usize = 5;

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graph; - for standard input
    file: PathBuf,

    /// Print one JSON object
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    reading: input::Reading,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let GraphFile {
        graph, format, compression, loops, duplicates, warnings, labels, reading, ..
    } = arguments.reading.read(&arguments.file)?;
    let GraphCounts { edges, groups, .. } = GraphCounts::of(&graph);
    let vertices = graph.vertex_count();
    let degeneracy =
        edges.map(|_| internals::with_edges(&graph)).transpose()?.map(|graph| graph.degeneracy());
    let density = edges
        .map(|edges| 2.0 * edges as f64 / (vertices as f64 * (vertices as f64 - 1.0)).max(1.0));
    let first_edges: Vec<[usize; 2]> = graph.edges().take(FIRST_EDGES).map(Into::into).collect();
    if arguments.json {
        let mut facts = json!({
            "format": format.to_string(), "compression": compression, "vertices": vertices,
            "edges": edges, "density": density, "degeneracy": degeneracy, "loops": loops,
            "duplicates": duplicates, "weighted": graph.weights().is_some(), "warnings": warnings,
            "reading": reading, "first_edges": first_edges.iter().map(|ends| Members::new(ends, &labels)).collect::<Vec<_>>(),
        });
        groups.into_iter().for_each(|groups| facts["groups"] = groups.into());
        output::print_json(&facts)?;
        return Ok(0);
    }
    let layers = compression.iter().rev().map(|layer| format!(" in {layer}"));
    let count = |count: usize| HumanCount(count as u64).to_string();
    let rows = [
        ("Format", std::iter::once(format.to_string()).chain(layers).collect()),
        ("Read as", reading.unwrap_or_default()),
        ("Vertices", count(vertices)),
        ("Groups", groups.map(count).unwrap_or_default()),
        ("Edges", edges.map(count).unwrap_or_default()),
        (
            "Density",
            match density {
                Some(density) if density > 0.0 && density < 0.01 => format!("{density:.2e}"),
                Some(density) => format!("{density:.3}"),
                None => String::new(),
            },
        ),
        ("Degeneracy", degeneracy.map(count).unwrap_or_default()),
        ("Vertex weights", if graph.weights().is_some() { "yes" } else { "no" }.to_owned()),
        ("Loops dropped", HumanCount(loops).to_string()),
        ("Duplicates dropped", HumanCount(duplicates).to_string()),
        (
            "First edges",
            first_edges
                .iter()
                .map(|ends| Members::new(ends, &labels).to_string())
                .collect::<Vec<_>>()
                .join(", "),
        ),
    ];
    let filled = rows.iter().filter(|(_, value)| !value.is_empty());
    output::print(&filled.map(|(name, value)| format!("{name:19} {value}\n")).collect::<String>())?;
    Ok(0)
}
