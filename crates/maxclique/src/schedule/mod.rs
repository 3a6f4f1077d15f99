//! Shares a search among threads and processes. Nothing here knows of colourings.

pub mod cluster;
mod incumbent;
#[cfg(all(test, loom))]
mod model_check;
mod parallel_search;
pub mod policies;
mod reporter;
mod result;
mod shared_search;
mod state;
#[cfg(test)]
pub mod stepping;
#[cfg(all(test, not(loom)))]
mod tests;
pub mod threads;
mod worker;

use std::time::Duration;

use crate::{Options, Weight};
pub use cluster::{Assignment, Cluster, Relay, Remote};
pub use incumbent::Incumbent;
pub use parallel_search::ParallelSearch;
pub use reporter::{Reporter, Survey};
pub use result::SearchResult;
pub use shared_search::{Counts, SharedSearch, Snapshot, Visitor};
#[cfg(feature = "internals")]
pub use state::Report;
use threads::{Next, SOLO_TIME};

/// How a search ended.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outcome {
    /// A bound on the work left undone; 0 if there is none.
    pub open_bound: Weight,
    pub counts: Counts,
    pub threads: usize,
}

/// Gives every thread to one tree, until it is exhausted or `search` says to stop.
pub fn search_alone(search: SharedSearch<'_>, options: &Options) -> Outcome {
    finish(&ParallelSearch::new(search, options, 0), SOLO_TIME, None, &mut || {})
}

/// Likewise, with the caller's thread working alone for `solo_time`. It calls `between_turns`.
pub fn finish(
    tree: &ParallelSearch<'_>,
    solo_time: Duration,
    remote: Option<Remote<'_>>,
    between_turns: &mut dyn FnMut(),
) -> Outcome {
    let (SharedSearch { incumbent, stop, .. }, options) = (tree.search, tree.options);
    let alone_until = stop.elapsed() + solo_time;
    let take_turn = || {
        let mut until = alone_until;
        if stop.elapsed() >= alone_until {
            tree.share();
            until = stop.elapsed() + 10 * solo_time;
        }
        match tree.take_turn(|_| stop.elapsed() < until) {
            _ if tree.is_over() => Next::Done,
            Some(_) => Next::Ready,
            None => Next::Waiting,
        }
    };
    let mut reporter = Reporter::new(options, stop, incumbent, 1);
    let report = &mut || {
        reporter.report_if_due(|| {
            let (summary, Counts { nodes, .. }) = tree.survey();
            Survey { summary, nodes, estimated_seconds: None }
        });
        between_turns();
    };
    let relay = || remote.into_iter().for_each(|remote| Relay::new(tree, remote).run(|| true));
    let ranks = remote.map(|remote| remote.cluster.ranks(&relay));
    let threads = threads::take_turns(options, stop, solo_time, &take_turn, report, ranks);
    let (summary, counts) = tree.survey();
    Outcome { open_bound: summary.bound, counts, threads }
}
