//! The caller's hand on a search: where it starts, when it is close enough, and who hears of each
//! better solution. Values here are the search's own whole numbers.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::problem::{Instance, Measure};
use crate::schedule::Incumbent;
use crate::stop::StopCondition;
use crate::{Options, Vertex, Weight, lock};

/// Is shown a set, its weight, a bound and the nodes so far. Returns whether the search is to stop.
pub type Listener<'a> = &'a (dyn Fn(&[Vertex], Weight, Weight, u64) -> bool + Sync);

pub struct Control<'a> {
    pub start: Vec<Vertex>,
    /// Only sets that are better than this are of interest.
    pub floor: Weight,
    gap: Option<f64>,
    /// Whether the search may skip the sets that are within the gap. A checkpoint must not, since a
    /// later run may ask for more.
    prunes_by_gap: bool,
    /// The most that a bound may be. Rounding must not take back what the search has relied on.
    allowed_bound: AtomicU64,
    measure: Measure,
    stop: &'a StopCondition,
    listener: Option<Listener<'a>>,
    heard: Mutex<Heard>,
}

#[derive(Default)]
struct Heard {
    weight: Option<Weight>,
    /// The set at which the listener has stopped the search.
    kept: Option<Vec<Vertex>>,
}

impl<'a> Control<'a> {
    pub fn new(
        instance: &Instance<'_>,
        measure: Measure,
        options: &Options,
        is_saved: bool,
        stop: &'a StopCondition,
        listener: Option<Listener<'a>>,
    ) -> Self {
        let start = options.start.as_ref().map(|start| instance.repaired(options.problem, start));
        Self {
            start: start.unwrap_or_default(),
            floor: options
                .cutoff
                .map_or(0, |cutoff| measure.least_meeting(cutoff).saturating_sub(1)),
            gap: options.gap.filter(|_| options.target.is_none()),
            prunes_by_gap: !is_saved,
            allowed_bound: AtomicU64::new(0),
            measure,
            stop,
            listener,
            heard: Mutex::default(),
        }
    }

    /// Whether a search that has come to `value` and `bound` may end.
    pub fn is_close_enough(&self, value: Weight, bound: Weight) -> bool {
        self.gap.is_some_and(|gap| bound <= self.allow(value, gap))
    }

    pub fn has_gap(&self) -> bool {
        self.gap.is_some()
    }

    fn allow(&self, value: Weight, gap: f64) -> Weight {
        let allowed = self.measure.most_within(value, gap);
        self.allowed_bound.fetch_max(allowed, Relaxed).max(allowed)
    }

    /// Has the search skip what is within the gap, and returns whether it may end. The incumbent
    /// counts in `unit`s.
    pub fn apply_gap(&self, incumbent: &Incumbent, unit: Weight) -> bool {
        let Some(gap) = self.gap else { return false };
        let enough = self.allow(incumbent.best() * unit, gap) / unit;
        if self.prunes_by_gap {
            incumbent.raise_floor(enough);
        }
        incumbent.ceiling() <= enough
    }

    /// Tells the listener of the incumbent, if that is news.
    pub fn watch(&self, incumbent: &Incumbent, unit: Weight, nodes: impl FnOnce() -> u64) {
        if self.listener.is_some()
            && incumbent.best() * unit > lock(&self.heard).weight.unwrap_or(0)
        {
            let (bound, (set, value)) = (incumbent.ceiling(), incumbent.clique());
            self.tell(&set, value * unit, bound.max(value).saturating_mul(unit), nodes());
        }
    }

    /// Likewise for any set.
    pub fn tell(&self, set: &[Vertex], weight: Weight, bound: Weight, nodes: u64) {
        let Some(listener) = self.listener else { return };
        let heard = &mut *lock(&self.heard);
        if heard.kept.is_none() && Some(weight) > heard.weight {
            heard.weight = Some(weight);
            if listener(set, weight, bound, nodes) {
                heard.kept = Some(set.to_vec());
                self.stop.halt();
            }
        }
    }

    /// The set at which the listener has stopped the search, if it has.
    pub fn kept(&self) -> Option<Vec<Vertex>> {
        lock(&self.heard).kept.clone()
    }
}
