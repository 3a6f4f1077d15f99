//! The HTML report.

mod chart;
mod plots;

use maud::{DOCTYPE, Markup, PreEscaped, html};
pub use plots::Plot;

use crate::results::shorten;
use crate::{Error, Simulation, Tree};

/// What a report shows of one graph.
#[derive(Debug, Clone)]
pub struct Section {
    name: String,
    tree: Tree,
    simulations: Vec<Simulation>,
}

impl Section {
    /// `name` is shown as text, whatever it holds.
    pub fn new(name: impl Into<String>, tree: Tree, simulations: Vec<Simulation>) -> Self {
        Self { name: name.into(), tree, simulations }
    }

    fn markup(&self) -> Result<Markup, Error> {
        let tree = &self.tree;
        Ok(html! {
            section {
                h2 { (self.name) }
                table {
                    tr {
                        th { "Omega" } th { "Total nodes" } th { "Prove nodes" } th { "Avoidable" }
                        th.location { "Location of the optimum" }
                    }
                    tr {
                        td { (tree.omega) } td { (tree.total_nodes) } td { (tree.prove_nodes) }
                        td { (format!("{:.1} %", tree.avoidable_percent())) }
                        td.location { (tree.short_location()) }
                    }
                }
                div.plots {
                    @for plot in self.plots()? {
                        figure {
                            div role="img" aria-label=(plot.name) { (PreEscaped(plot.svg)) }
                            figcaption { (plot.caption) }
                        }
                    }
                }
                details {
                    summary { "Simulated speedups" }
                    (speedup_table(&self.simulations))
                }
                details {
                    summary { "Incumbents of " (self.most_workers()) " simulated workers" }
                    @for run in self.largest_runs() { (incumbent_table(run)) }
                }
            }
        })
    }
}

fn speedup_table(simulations: &[Simulation]) -> Markup {
    html! {
        table {
            tr { th { "Split" } th { "Workers" } th { "Speedup" } th { "Time" } th { "Nodes" } }
            @for run in simulations {
                tr {
                    td { (run.trial.split) } td { (run.trial.workers) }
                    td { (format!("{:.2}", run.speedup)) } td { (run.time) } td { (run.nodes) }
                }
            }
        }
    }
}

fn incumbent_table(run: &Simulation) -> Markup {
    html! {
        table {
            caption { (run.trial.split) }
            tr { th { "Size" } th { "Time" } th { "Worker" } th.location { "Location" } }
            @for finding in &run.incumbents {
                tr {
                    td { (finding.size) } td { (finding.at) } td { (finding.worker) }
                    td.location { (shorten(&finding.location)) }
                }
            }
        }
    }
}

/// One self-contained HTML page, with no script and no use of the network.
///
/// # Errors
///
/// Fails if the plotting library does.
pub fn page(sections: &[Section]) -> Result<String, Error> {
    let markup = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'";
                title { "maxclique study" }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { "The search tree, and how it splits" }
                p {
                    "Every parallel figure here is simulated. The real engine and schedulers run in "
                    "virtual time, where a node takes one unit and scheduling takes none; stealing "
                    "picks its victims from a seed. Speedups are over the sequential search. A location "
                    "lists the branch taken at each level, and 1x3 stands for 1 1 1."
                }
                @for section in sections { (section.markup()?) }
            }
        }
    };
    Ok(markup.into_string())
}
