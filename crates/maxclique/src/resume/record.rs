//! The progress of a run, as data that any engine can take up.
//!
//! It says which sets are still to be looked at, and nothing of how they were reached. Its vertices
//! and weights are those of the [`Instance`].

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::bound::linear_programme::Cut;
use crate::engine::{Choice, Fork, Subproblem};
use crate::graph::components;
use crate::problem::{Instance, Scope};
use crate::reduce::division::Division;
use crate::reduce::kernel::is_set_below;
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Vertex, Weight};

#[derive(Debug, Clone, Default)]
pub struct SavedRun {
    pub root: SavedComponent,
    /// The count of the optimal solutions.
    pub count: Option<SavedSearch>,
    /// Or those of components of the conflict graph, by their first vertices.
    pub component_counts: BTreeMap<Vertex, SavedSearch>,
}

/// The progress of the whole graph, or of one of its parts.
#[derive(Debug, Clone, Default)]
pub struct SavedComponent {
    /// Its open work is that of the matrix engine, or of the paper's.
    pub search: SavedSearch,
    /// That of the sparse engine. Either is complete by itself.
    pub sparse_open: Option<Vec<OpenWork>>,
    pub cuts: Vec<Cut>,
    pub division: Option<SavedDivision>,
}

#[derive(Debug, Clone)]
pub struct SavedDivision {
    pub division: Arc<Division>,
    pub parts: Vec<SavedComponent>,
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
    /// If there are any, it has only the sets whose last candidate is at one of these positions.
    /// Each comes with a bound.
    pub branches: Vec<(u32, Weight)>,
}

impl Default for SavedSearch {
    fn default() -> Self {
        Self { best: Vec::new(), floor: 0, bound: Weight::MAX, open: None, listed: 0 }
    }
}

impl From<SavedSearch> for SavedComponent {
    fn from(search: SavedSearch) -> Self {
        Self { search, ..Self::default() }
    }
}

impl SavedSearch {
    fn fits(&self, len: usize) -> bool {
        is_set_below(self.best.clone(), len)
            && self.listed <= i64::MAX as u64
            && self.open.iter().flatten().all(|work| work.fits(len))
    }
}

impl SavedComponent {
    fn fits(&self, len: usize) -> bool {
        let is_cut = |Cut { vertices, .. }: &Cut| {
            vertices.is_sorted() && vertices.last().is_some_and(|&last| (last as usize) < len)
        };
        let is_division = |SavedDivision { division, parts }: &SavedDivision| {
            let vertices = division.parts();
            division.fits(len)
                && vertices.len() == parts.len()
                && parts.iter().zip(vertices).all(|(part, vertices)| part.fits(vertices.len()))
        };
        self.search.fits(len)
            && self.sparse_open.iter().flatten().all(|work| work.fits(len))
            && self.cuts.iter().all(is_cut)
            && self.division.iter().all(is_division)
    }
}

impl OpenWork {
    /// What could beat `floor` in `forks`, in the order of the search. Their values are in `unit`s.
    pub(crate) fn of_forks(mut forks: Vec<Fork>, floor: Weight, unit: Weight) -> Vec<Self> {
        forks.sort_by_cached_key(Fork::location);
        forks.into_iter().flat_map(|fork| Self::of(fork, floor, unit)).collect()
    }

    fn fits(&self, len: usize) -> bool {
        is_set_below([&self.chosen[..], &self.candidates].concat(), len)
            && is_set_below(
                self.branches.iter().map(|&(at, _)| at).collect(),
                self.candidates.len(),
            )
    }

    fn of(Fork { parent, choices, bounds, .. }: Fork, floor: Weight, unit: Weight) -> Vec<Self> {
        let (mut all, mut branches) = (Vec::new(), Vec::new());
        let mut add = |floor: Weight, bound: Weight, branches: Vec<(u32, Weight)>| {
            all.push(Self {
                chosen: parent.chosen.clone(),
                candidates: parent.candidates.clone(),
                floor: floor.saturating_mul(unit),
                bound: bound.saturating_mul(unit),
                branches: branches
                    .into_iter()
                    .map(|(at, bound)| (at, bound.saturating_mul(unit)))
                    .collect(),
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

    /// Its values are in `unit`s.
    pub(crate) fn fork(&self, unit: Weight) -> Fork {
        let (chosen, candidates) = (self.chosen.clone(), self.candidates.clone());
        let parent = Subproblem {
            chosen,
            candidates,
            bound: self.bound / unit,
            floor: self.floor / unit,
            location: Vec::new(),
        };
        if self.branches.is_empty() {
            return Fork::whole(parent);
        }
        let (choices, mut bounds): (_, Vec<Weight>) =
            self.branches.iter().map(|&(at, bound)| (Choice::Take(at), bound / unit)).unzip();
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
        let count_fits = match &self.count {
            Some(count) => {
                count.best.is_empty()
                    && count.fits(Instance::new(graph, options, Scope::Ties)?.adjacency.len())
            }
            None => true,
        };
        Ok(count_fits && self.do_component_counts_fit(graph, options)? && self.root.fits(len))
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
