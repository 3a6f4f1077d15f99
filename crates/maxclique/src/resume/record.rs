//! The progress of a run, as data that any engine can take up.
//!
//! It says which sets are still to be looked at, and nothing of how they were reached. Its vertices
//! and weights are those of the [`Instance`].

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::engine::{Choice, Fork, Subproblem};
use crate::graph::components;
use crate::problem::{Instance, Scope};
use crate::reduce::kernel::{Reduction, is_set_below};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Vertex, Weight};

#[derive(Debug, Clone, Default)]
pub struct SavedRun {
    pub reduction: Option<Arc<Reduction>>,
    /// One for each component of the reduction, or without one, at most one for the whole graph.
    pub searches: Vec<SavedSearch>,
    /// The count of the optimal solutions.
    pub count: Option<SavedSearch>,
    /// Or those of components of the conflict graph, by their first vertices.
    pub component_counts: BTreeMap<Vertex, SavedSearch>,
}

/// The progress of one search.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct SavedSearch {
    pub best: Vec<Vertex>,
    /// Sets no better than this are of no interest.
    pub floor: Weight,
    /// No set is better than both this and the floor.
    pub bound: Weight,
    /// `None` until the search has started.
    pub open: Option<Vec<OpenWork>>,
    pub listed: u64,
}

/// Some of the sets that hold all of `chosen` and any of `candidates`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct OpenWork {
    pub chosen: Vec<Vertex>,
    pub candidates: Vec<Vertex>,
    /// Sets that are no better than `floor`, or better than `bound`, are not its concern.
    pub floor: Weight,
    pub bound: Weight,
    /// If there are any, it has only the sets whose last candidate is at one of these positions. Each
    /// comes with a bound.
    pub branches: Vec<(u32, Weight)>,
}

impl SavedSearch {
    pub const UNSTARTED: Self =
        Self { best: Vec::new(), floor: 0, bound: Weight::MAX, open: None, listed: 0 };

    pub(crate) fn new(best: Vec<Vertex>, floor: Weight, mut forks: Vec<Fork>, listed: u64) -> Self {
        forks.sort_by_cached_key(Fork::location);
        let open: Vec<OpenWork> =
            forks.into_iter().flat_map(|fork| OpenWork::of(fork, floor)).collect();
        let bound = open.iter().map(|open| open.bound).fold(floor, Weight::max);
        Self { best, floor, bound, open: Some(open), listed }
    }

    pub(crate) fn forks(&self) -> Option<Vec<Fork>> {
        Some(self.open.as_ref()?.iter().map(OpenWork::fork).collect())
    }

    pub(crate) fn map_values(mut self, map: impl Fn(Weight) -> Weight) -> Self {
        (self.floor, self.bound) = (map(self.floor), map(self.bound));
        for open in self.open.iter_mut().flatten() {
            (open.floor, open.bound) = (map(open.floor), map(open.bound));
            open.branches.iter_mut().for_each(|(_, bound)| *bound = map(*bound));
        }
        self
    }

    fn fits(&self, len: usize) -> bool {
        let is_set = |vertices: &[Vertex]| is_set_below(vertices.to_vec(), len);
        let fits = |open: &OpenWork| {
            is_set(&[&open.chosen[..], &open.candidates].concat())
                && is_set_below(
                    open.branches.iter().map(|&(at, _)| at).collect(),
                    open.candidates.len(),
                )
        };
        is_set(&self.best) && self.listed <= i64::MAX as u64 && self.open.iter().flatten().all(fits)
    }
}

impl OpenWork {
    /// The part of `fork` that could beat `floor`.
    fn of(Fork { parent, choices, bounds, .. }: Fork, floor: Weight) -> Vec<Self> {
        let (mut all, mut branches) = (Vec::new(), Vec::new());
        let mut add = |floor, bound, branches| {
            all.push(Self {
                chosen: parent.chosen.clone(),
                candidates: parent.candidates.clone(),
                floor,
                bound,
                branches,
            });
        };
        let bounds = bounds.into_iter().map(|bound| bound.min(parent.bound));
        for (choice, bound) in choices.into_iter().zip(bounds).filter(|&(_, bound)| bound > floor) {
            match choice {
                Choice::Take(position) => branches.push((position, bound)),
                Choice::ReachBound => add(bound - 1, bound, Vec::new()),
                Choice::StayWithinBound => add(parent.floor, bound, Vec::new()),
            }
        }
        if let Some(bound) = branches.iter().map(|&(_, bound)| bound).max() {
            add(parent.floor, bound, branches);
        }
        all
    }

    fn fork(&self) -> Fork {
        let (chosen, candidates) = (self.chosen.clone(), self.candidates.clone());
        let parent = Subproblem {
            chosen,
            candidates,
            bound: self.bound,
            floor: self.floor,
            location: Vec::new(),
        };
        if self.branches.is_empty() {
            return Fork::whole(parent);
        }
        let (choices, mut bounds): (_, Vec<Weight>) =
            self.branches.iter().map(|&(at, bound)| (Choice::Take(at), bound)).unzip();
        // A fork's bound covers the later branches too.
        (1..bounds.len())
            .rev()
            .for_each(|index| bounds[index - 1] = bounds[index - 1].max(bounds[index]));
        Fork { parent, choices, bounds, started: 0 }
    }
}

impl SavedRun {
    /// Whether every vertex and position in it is in range for `graph`, and no set repeats one.
    pub fn fits(&self, graph: &Graph, options: &Options) -> Result<bool, Error> {
        let len = Instance::new(graph, options, Scope::Recorded)?.adjacency.len();
        let lens = match &self.reduction {
            Some(reduction) if !reduction.fits(len) => return Ok(false),
            Some(reduction) => {
                reduction.components.iter().map(|component| component.vertices.len()).collect()
            }
            None => vec![len; self.searches.len().min(1)],
        };
        let count_fits = match &self.count {
            Some(count) => {
                count.best.is_empty()
                    && count.fits(Instance::new(graph, options, Scope::Ties)?.adjacency.len())
            }
            None => true,
        };
        Ok(count_fits
            && self.do_component_counts_fit(graph, options)?
            && lens.len() == self.searches.len()
            && self.searches.iter().zip(lens).all(|(search, len)| search.fits(len)))
    }

    fn do_component_counts_fit(&self, graph: &Graph, options: &Options) -> Result<bool, Error> {
        if self.component_counts.is_empty() {
            return Ok(true);
        }
        let (instance, stop) =
            (Instance::new(graph, options, Scope::Ties)?, &StopCondition::start(&Options::new()));
        let conflicts =
            instance.adjacency.conflict_rows(options.problem == Problem::Clique, stop)?;
        let pieces = components::split(conflicts.unwrap_or_default(), stop)?.unwrap_or_default();
        let fitting = pieces.iter().filter(|(vertices, _)| {
            self.component_counts
                .get(&vertices[0])
                .is_some_and(|count| count.best.is_empty() && count.fits(vertices.len()))
        });
        Ok(fitting.count() == self.component_counts.len())
    }
}
