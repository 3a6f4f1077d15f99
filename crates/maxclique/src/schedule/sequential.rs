//! The search on one thread, with no scheduler in the way.

use std::time::Duration;

use super::reporter::Reporter;
use super::run::{Counts, Outcome, Run, Snapshot};
use crate::engine::Searcher;

/// Searches until the work is done, `run` says to stop, or its clock shows `until`.
pub fn search(
    run: Run<'_>,
    searcher: &mut dyn Searcher,
    reporter: &mut Reporter<'_>,
    until: Duration,
) -> Outcome {
    let budget = run.engine.poll_interval();
    // It always takes one step, in which an engine reports what it found while preparing.
    while run.advance(searcher, budget) && !run.should_stop() && run.stop.elapsed() < until {
        reporter.report_if_due(|| (searcher.summary(run.incumbent.floor()), Counts::of(searcher)));
        reporter.snapshot_if_due(|| {
            Some(Snapshot { open: searcher.open_work(), listed: searcher.listed() })
        });
    }
    let open_bound = searcher.summary(run.incumbent.floor()).bound;
    let open = if reporter.is_recorded() { searcher.open_work() } else { Vec::new() };
    Outcome { open_bound, open, counts: Counts::of(searcher), threads: 1 }
}
