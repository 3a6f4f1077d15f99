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
    let Progress { best, bound, .. } = progress;
    let proof = progress
        .estimated_seconds
        .map_or(String::new(), |seconds| format!("proof after about {}, ", rough_time(seconds)));
    format!("best {best}, bound {bound}, {proof}{}", describe_branches(progress))
}

pub fn describe_branches(progress: &Progress) -> String {
    let Progress { branches_done, branches, nodes, elapsed, .. } = progress;
    let rate = with_prefix(*nodes as f64 / elapsed.as_secs_f64());
    format!("branches {branches_done}/{branches}, {rate} nodes/s")
}

/// A guess at a time, to two digits at most, in the largest unit that it has two of.
pub fn rough_time(seconds: f64) -> String {
    let units = [(31_557_600.0, "years"), (86_400.0, "days"), (3600.0, "hours"), (60.0, "minutes")];
    let (unit, name) =
        units.into_iter().find(|&(unit, _)| seconds >= 2.0 * unit).unwrap_or((1.0, "s"));
    match seconds / unit {
        count @ ..2.0 => format!("{:.1} {name}", count.max(0.1)),
        count @ ..1e6 => {
            let step = 10_f64.powf((count.log10().floor() - 1.0).max(0.0));
            format!("{:.0} {name}", (count / step).round() * step)
        }
        count => format!("10^{:.0} {name}", count.log10()),
    }
}

pub fn with_prefix(value: f64) -> String {
    let prefixes = [(1e9, "G"), (1e6, "M"), (1e3, "k")];
    match prefixes.into_iter().find(|&(scale, _)| value >= scale) {
        Some((scale, prefix)) => format!("{:.1}{prefix}", value / scale),
        None => format!("{value:.0}"),
    }
}

#[cfg(test)]
mod tests {
    use super::rough_time;

    #[test]
    fn a_rough_time_has_few_digits_and_a_unit_that_suits_it() {
        let times = [0.01, 1.24, 7.4, 114.0, 600.0, 1e4, 1e6, 1e11, 1e30].map(rough_time);
        let expected =
            "0.1 s, 1.2 s, 7 s, 110 s, 10 minutes, 3 hours, 12 days, 3200 years, 10^23 years";
        assert_eq!(times.join(", "), expected);
    }
}
