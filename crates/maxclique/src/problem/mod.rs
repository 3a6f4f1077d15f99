//! Brings each problem down to searches for cliques.

pub mod clique;
pub mod independent;

use crate::bitset::Detected;
use crate::watch::Watch;
use crate::{Options, Progress, Vertex, Weight};

/// What every step of one call shares.
#[derive(Clone)]
pub struct Context<'a> {
    pub options: Options,
    pub watch: &'a Watch,
    pub backend: Detected,
}

impl Context<'_> {
    /// The context for a part of the problem. `to_whole` turns the part's best size and bound into
    /// those of the whole, for the observer.
    pub fn reporting(
        &self,
        to_whole: impl Fn(Weight, Weight) -> (Weight, Weight) + Send + Sync + 'static,
    ) -> Self {
        let Some(observer) = self.options.observer.clone() else { return self.clone() };
        let options = self.options.clone().on_progress(move |progress| {
            let (best, bound) = to_whole(progress.best, progress.bound);
            (observer.0)(&Progress { best, bound, ..progress.clone() });
        });
        Self { options, ..*self }
    }
}

/// The largest set found.
#[derive(Debug)]
pub struct Finding {
    pub members: Vec<Vertex>,
    /// No set is larger.
    pub bound: Weight,
    pub nodes: u64,
    pub threads: usize,
}

impl Finding {
    pub fn size(&self) -> Weight {
        self.members.len() as Weight
    }
}
