use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use maxclique_study::{Section, Tree};

use super::{Common, DEFAULT_WORKERS, Plan, speedup, tree};
use crate::{input, output};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graphs
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Where to write the page
    #[arg(short, long, value_name = "PAGE", default_value = "report.html")]
    output: PathBuf,

    /// Also write each plot to this folder, as SVG
    #[arg(long, value_name = "FOLDER")]
    plots: Option<PathBuf>,

    #[command(flatten)]
    plan: Plan,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let Arguments { files, output: page_path, plots, plan, common } = arguments;
    check_paths(arguments)?;
    let mut sections = Vec::new();
    for path in files {
        let section = common.study(path, plan.split_depth, |study, screen| {
            screen.expect(1);
            let (name, shape) = (input::name_of(path), study.tree()?);
            let width = name.chars().count().max(4);
            if !common.json {
                screen.print(&tree::header(width))?;
            }
            screen.result(&tree::line(path, &shape, width, common.json))?;
            let (trials, mut runs) = (plan.trials(&workers_around_the_jump(&shape)), Vec::new());
            speedup::simulate(study, screen, &trials, common.json, |run| runs.push(run))?;
            Ok(Section::new(name, shape, runs))
        })?;
        if let Some(folder) = plots {
            for plot in section.plots()? {
                let name = format!("{}-{}.svg", sections.len() + 1, plot.name);
                write(&folder.join(name), &plot.svg)?;
            }
        }
        // Written after each graph, so that an interrupted study keeps what it has.
        sections.push(section);
        write(page_path, &maxclique_study::page(&sections)?)?;
    }
    Ok(())
}

/// Finds mistakes in the paths before hours of searching, not after.
fn check_paths(arguments: &Arguments) -> anyhow::Result<()> {
    let page = &arguments.output;
    let same_as_page =
        |path: &Path| path.canonicalize().is_ok_and(|real| page.canonicalize().ok() == Some(real));
    for path in arguments.files.iter().filter(|path| !input::is_standard_stream(path)) {
        path.metadata().with_context(|| input::name_of(path))?;
        ensure!(!same_as_page(path), "{}: the page would overwrite the graph", page.display());
    }
    if let Some(folder) = &arguments.plots {
        fs::create_dir_all(folder).with_context(|| folder.display().to_string())?;
    }
    let is_writable = output::folder_of(page).is_dir() && !page.is_dir();
    ensure!(is_writable, "{}: not a file in an existing folder", page.display());
    Ok(())
}

/// The default counts, and the two between which the optimum's location predicts a jump.
fn workers_around_the_jump(tree: &Tree) -> Vec<usize> {
    let branch = tree.location.first().map_or(1, |&branch| branch as usize);
    let mut workers = [&DEFAULT_WORKERS[..], &[branch - 1, branch]].concat();
    workers.retain(|count| (1..=DEFAULT_WORKERS[DEFAULT_WORKERS.len() - 1]).contains(count));
    workers.sort_unstable();
    workers.dedup();
    workers
}

fn write(path: &Path, text: &str) -> anyhow::Result<()> {
    output::write_file(path, |file| file.write_all(text.as_bytes()))
}
