//! What every step of one call shares.

use std::sync::Arc;

use super::independent::Reduction;
use super::journal::{Journal, Slot};
use super::record::Stage;
use crate::bitset::Detected;
use crate::schedule::Cluster;
use crate::watch::Watch;
use crate::{Error, Options, Progress, Split, Value, Weight};

/// What a long run has besides its options. With either, [`Split::Stealing`] gives way to resplitting.
#[derive(Clone, Copy, Default)]
pub struct Setting<'a> {
    pub journal: Option<&'a Journal<'a>>,
    pub cluster: Option<&'a Cluster>,
}

#[derive(Clone)]
pub struct Context<'a> {
    pub options: Options,
    pub watch: &'a Watch,
    pub backend: Detected,
    pub setting: Setting<'a>,
    slot: Slot,
}

impl<'a> Context<'a> {
    pub fn new(
        options: &Options,
        watch: &'a Watch,
        mut setting: Setting<'a>,
    ) -> Result<Self, Error> {
        setting.cluster = setting.cluster.filter(|cluster| cluster.remote_threads() > 0);
        let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
        let mut options = options.clone();
        // Rayon's queues can be neither copied nor sent.
        if options.split == Split::Stealing
            && (setting.journal.is_some() || setting.cluster.is_some())
        {
            options.split = Split::Resplit;
        }
        Ok(Self { options, watch, backend, setting, slot: Slot::Stage(0) })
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

    pub fn for_component(&self, index: usize) -> Self {
        Self { slot: Slot::Stage(index), ..self.clone() }
    }

    pub fn for_count(&self) -> Self {
        Self { slot: Slot::Count, ..self.clone() }
    }

    pub fn is_kept(&self) -> bool {
        self.setting.journal.is_some()
    }

    /// Whether an earlier run reduced the graph, if it got far enough to choose. Its choice holds.
    pub fn was_reduced(&self) -> Option<bool> {
        let record = self.setting.journal?.record.borrow();
        (record.reduction.is_some() || !record.stages.is_empty())
            .then_some(record.reduction.is_some())
    }

    pub fn load_reduction(&self) -> Option<Arc<Reduction>> {
        self.setting.journal?.record.borrow().reduction.clone()
    }

    pub fn store_reduction(&self, reduction: &Arc<Reduction>, stages: &[Stage]) {
        if let Some(journal) = self.setting.journal {
            let mut record = journal.record.borrow_mut();
            (record.reduction, record.stages) = (Some(Arc::clone(reduction)), stages.to_vec());
        }
    }

    pub fn load(&self) -> Stage {
        self.setting.journal.and_then(|journal| journal.load(self.slot)).unwrap_or(Stage::UNSTARTED)
    }

    pub fn store(&self, change: impl FnOnce(&mut Stage)) {
        if let Some(journal) = self.setting.journal {
            journal.store(self.slot, change);
        }
    }

    pub fn is_save_due(&self) -> bool {
        self.setting.journal.is_some_and(Journal::is_due)
    }

    pub fn save(&self) {
        self.setting.journal.inspect(|journal| journal.save());
    }
}
