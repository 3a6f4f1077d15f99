//! An interceptor for tests: it polls at every node, and calls a hook before each step.

use std::sync::atomic::AtomicU64;

use super::{Incumbent, SharedSearch};
use crate::engine::{Engine, Pause, Searcher};
use crate::stop::StopCondition;

pub fn stepper(
    hook: impl Fn() + Sync,
) -> impl Fn(usize, &mut dyn Searcher, &AtomicU64, u64) -> Pause + Sync {
    move |_, searcher, floor, _| {
        hook();
        searcher.advance(floor, 1)
    }
}

pub fn stepped<'a>(
    engine: &'a dyn Engine,
    incumbent: &'a Incumbent,
    stop: &'a StopCondition,
    stepper: super::shared_search::Interceptor<'a>,
) -> SharedSearch<'a> {
    SharedSearch { interceptor: Some(stepper), ..SharedSearch::new(engine, incumbent, stop) }
}
