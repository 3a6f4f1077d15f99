//! One call of the solver: its options, and what it runs with.

use super::control::Control;
use crate::bitset::Detected;
use crate::resume::Journal;
use crate::schedule::Cluster;
use crate::stop::StopCondition;
use crate::{Error, Options, Progress, Value, Weight};

#[derive(Clone)]
pub struct Call<'a> {
    pub options: Options,
    pub stop: &'a StopCondition,
    pub backend: Detected,
    pub journal: Option<&'a Journal<'a>>,
    pub cluster: Option<&'a Cluster>,
    /// Only the search for the caller's own question has one.
    pub control: Option<&'a Control<'a>>,
    /// The work after which a search may give up.
    pub most_work: Option<u64>,
    /// As in [`Resources`](crate::portfolio::Resources).
    pub only_tasks: Option<&'a [&'a str]>,
}

impl<'a> Call<'a> {
    /// It saves nothing, and runs in this process alone.
    pub fn new(options: &Options, stop: &'a StopCondition) -> Result<Self, Error> {
        let backend = Detected::new(options.simd).ok_or(Error::UnsupportedSimd(options.simd))?;
        let options = options.clone();
        Ok(Self {
            options,
            stop,
            backend,
            journal: None,
            cluster: None,
            control: None,
            most_work: None,
            only_tasks: None,
        })
    }

    pub fn with(self, journal: Option<&'a Journal<'a>>, cluster: Option<&'a Cluster>) -> Self {
        Self { journal, cluster: cluster.filter(|cluster| cluster.remote_threads() > 0), ..self }
    }

    /// The call for a part of the problem. `to_whole` turns the part's best value and bound into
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
}
