//! The live progress line.

use std::io::{self, IsTerminal};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use maxclique::Progress;

/// A line on standard error that clears itself when dropped. `None` unless that is a terminal.
pub fn line() -> Option<ProgressBar> {
    on_terminal(ProgressBar::new_spinner, "{spinner} {elapsed_precise}  {wide_msg}")
}

/// Like [`line`], for reading a file of `size` bytes, if that is known.
pub fn reading_bar(size: Option<u64>) -> Option<ProgressBar> {
    match size {
        Some(size) => {
            on_terminal(|| ProgressBar::new(size), "reading {wide_bar} {bytes}/{total_bytes}")
        }
        None => on_terminal(ProgressBar::new_spinner, "{spinner} reading, {bytes} so far"),
    }
}

fn on_terminal(bar: impl FnOnce() -> ProgressBar, template: &str) -> Option<ProgressBar> {
    let style = io::stderr().is_terminal().then(|| ProgressStyle::with_template(template))?.ok()?;
    Some(bar().with_style(style).with_finish(ProgressFinish::AndClear))
}

pub fn describe(progress: &Progress) -> String {
    let Progress { best, bound, branches_done, branches, nodes, elapsed, .. } = progress;
    let rate = with_prefix(*nodes as f64 / elapsed.as_secs_f64());
    format!("best {best}, bound {bound}, branches {branches_done}/{branches}, {rate} nodes/s")
}

pub fn with_prefix(value: f64) -> String {
    let prefixes = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    match prefixes.into_iter().find(|&(scale, _)| value >= scale) {
        Some((scale, prefix)) => format!("{:.1}{prefix}", value / scale),
        None => format!("{value:.0}"),
    }
}
