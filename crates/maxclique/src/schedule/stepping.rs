//! An engine wrapper for tests: it polls at every node, and calls a hook before each step.

use std::sync::atomic::AtomicU64;

use crate::engine::{Engine, Intercepted, Interceptor, Pause, Searcher};

struct Stepper<'a>(&'a (dyn Fn() + Sync));

pub fn stepped<'a>(engine: &'a dyn Engine, hook: &'a (dyn Fn() + Sync)) -> impl Engine {
    Intercepted { engine, new_interceptor: move || Stepper(hook) }
}

impl Interceptor for Stepper<'_> {
    const MAX_POLL_INTERVAL: u64 = 1;

    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause {
        self.0();
        searcher.advance(floor, budget)
    }

    fn listed(&self) -> u64 {
        0
    }
}
