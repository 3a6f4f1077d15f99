//! Gives up a search on one thread after a fixed amount of work.

use std::sync::atomic::AtomicU64;

use super::intercept::{Intercepted, Interceptor};
use super::traits::{Engine, Pause, Searcher};
use crate::stop::StopCondition;

struct WorkLimit<'a> {
    limit: u64,
    stop: &'a StopCondition,
}

/// It halts `stop` once a searcher has done `limit` work.
pub fn with_work_limit<'a>(
    engine: &'a dyn Engine,
    limit: u64,
    stop: &'a StopCondition,
) -> impl Engine {
    Intercepted { engine, new_interceptor: move || WorkLimit { limit, stop } }
}

impl Interceptor for WorkLimit<'_> {
    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause {
        let pause = searcher.advance(floor, budget);
        if searcher.work() >= self.limit {
            self.stop.halt();
        }
        pause
    }
}
