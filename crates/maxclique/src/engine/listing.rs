//! Counts and shows every clique that beats the floor, where a search would raise the floor.
//!
//! The engine must have been prepared for this, so that it reaches each clique exactly once.

use std::sync::atomic::AtomicU64;

use super::intercept::{Intercepted, Interceptor};
use super::traits::{Engine, Pause, Searcher};
use crate::Vertex;

/// Is shown each clique, on the thread that found it.
pub type Visitor<'a> = &'a (dyn Fn(&[Vertex]) + Sync);

struct Lister<'a> {
    visitor: Option<Visitor<'a>>,
    listed: u64,
}

pub fn listing<'a>(engine: &'a dyn Engine, visitor: Option<Visitor<'a>>) -> impl Engine {
    Intercepted { engine, new_interceptor: move || Lister { visitor, listed: 0 } }
}

impl Interceptor for Lister<'_> {
    fn advance(&mut self, searcher: &mut dyn Searcher, floor: &AtomicU64, budget: u64) -> Pause {
        let pause = searcher.advance(floor, budget);
        if pause != Pause::Found {
            return pause;
        }
        self.listed += 1;
        self.visitor.inspect(|visit| visit(searcher.clique()));
        Pause::BudgetSpent
    }

    fn listed(&self) -> u64 {
        self.listed
    }
}
