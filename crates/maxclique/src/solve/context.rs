//! What every step of one call shares.

use crate::bitset::Detected;
use crate::resume::{SavedSearch, SavedState, Slot};
use crate::schedule::Cluster;
use crate::stop::StopCondition;
use crate::{Error, Options, Progress, Split, Value, Weight};

/// What a long run has besides its options. With either, [`Split::Stealing`] gives way to resplitting.
#[derive(Clone, Copy, Default)]
pub struct Environment<'a> {
    pub saved: Option<&'a dyn SavedState>,
    pub cluster: Option<&'a Cluster>,
}

#[derive(Clone)]
pub struct Context<'a> {
    pub options: Options,
    pub stop: &'a StopCondition,
    pub backend: Detected,
    pub environment: Environment<'a>,
    pub slot: Slot,
    /// For a search that has to repeat exactly, the work after which it may give up.
    pub repeatable_work: Option<u64>,
}

impl<'a> Context<'a> {
    pub fn new(
        options: &Options,
        stop: &'a StopCondition,
        mut environment: Environment<'a>,
    ) -> Result<Self, Error> {
        environment.cluster = environment.cluster.filter(|cluster| cluster.remote_threads() > 0);
        let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
        let mut options = options.clone();
        // Rayon's queues can be neither copied nor sent.
        if options.split == Split::Stealing
            && (environment.saved.is_some() || environment.cluster.is_some())
        {
            options.split = Split::Resplit;
        }
        Ok(Self {
            options,
            stop,
            backend,
            environment,
            slot: Slot::Search(0),
            repeatable_work: None,
        })
    }

    /// The context for a part of the problem. `to_whole` turns the part's best value and bound into
    /// those of the whole, for the observer.
    pub fn reporting<Shown: Into<Value>>(
        &self,
        to_whole: impl Fn(Weight, Weight) -> (Shown, Shown) + Send + Sync + 'static,
    ) -> Self {
        let Some(observer) = self.options.observer.clone() else { return self.clone() };
        let options = self.options.clone().on_progress(move |progress| {
            // Until the outermost of these, the values are the search's own whole numbers.
            let (Value::Integer(best), Value::Integer(bound)) = (progress.best, progress.bound)
            else {
                return;
            };
            let (best, bound) = to_whole(best as Weight, bound as Weight);
            let (best, bound) = (best.into(), bound.into());
            (observer.0)(&Progress { best, bound, ..progress.clone() });
        });
        Self { options, ..*self }
    }

    pub fn for_slot(&self, slot: Slot) -> Self {
        Self { slot, ..self.clone() }
    }

    /// Where earlier runs have left this context's search.
    pub fn saved_search(&self) -> SavedSearch {
        self.environment
            .saved
            .and_then(|saved| saved.search(self.slot))
            .unwrap_or(SavedSearch::UNSTARTED)
    }
}
