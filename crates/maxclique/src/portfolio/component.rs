//! One graph of a portfolio, with its incumbent, in each form that a task asks for.
//!
//! A form is made when it is first asked for. It is `None` if the run is stopped first, or if there
//! is no memory for it.

use std::borrow::Cow;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::resources::Resources;
use crate::bitset::with_backend;
use crate::bound::partition::Partition;
use crate::engine::Goal;
use crate::engine::matrix::{Layout, Techniques};
use crate::engine::sparse::SharedCuts;
use crate::graph::{Adjacency, CompressedRows, Conflicts, Groups, Submatrix, Weights};
use crate::local_search::greedy;
use crate::resume::{SavedComponent, SavedSearch};
use crate::schedule::Incumbent;
use crate::transversal::Formula;
use crate::{Error, Vertex, Weight};

pub struct Component<'a> {
    pub resources: &'a Resources<'a>,
    /// Its edges are the compatibilities if `is_clique`, and otherwise the conflicts.
    pub given: Cow<'a, Adjacency>,
    pub is_clique: bool,
    /// The groups that `given` was made from, if it is edges and there were any.
    grouped: Option<Cow<'a, Adjacency>>,
    given_weights: Option<Cow<'a, [Weight]>>,
    /// The weight that all vertices have, or else 1. The incumbent and the tasks count in this
    /// unit.
    pub unit: Weight,
    /// Twice the pairs that conflict.
    pub conflict_arcs: usize,
    /// How many divisions lie between it and the whole graph.
    pub depth: usize,
    /// Whether it is what reductions have left.
    pub is_kernel: bool,
    /// Whether it is a shortlist or a part of one, which the run can do without.
    pub is_shortlist: bool,
    pub incumbent: Incumbent,
    pub cuts: SharedCuts,
    /// The best partition into classes of conflicts, once a task has found one.
    pub partition: OnceLock<Partition>,
    /// Why a form could not be made.
    shortage: OnceLock<Error>,
    is_weighted: bool,
    complement: OnceLock<Option<Adjacency>>,
    lists: OnceLock<Option<CompressedRows>>,
    has_lists: AtomicBool,
    listed_weights: OnceLock<Vec<Weight>>,
    matrix: OnceLock<Option<Submatrix>>,
    matrix_by_class: OnceLock<Option<Submatrix>>,
    formula: OnceLock<Option<Formula>>,
    relaxed_formula: OnceLock<Option<Formula>>,
}

impl<'a> Component<'a> {
    pub fn new(
        resources: &'a Resources<'a>,
        given: Cow<'a, Adjacency>,
        is_clique: bool,
        given_weights: Option<Cow<'a, [Weight]>>,
        target: Option<Weight>,
    ) -> Self {
        let all = given_weights.as_deref().map_or(Weights::Unit, Weights::Given);
        let ((unit, weights), len) = (all.in_units(), given.len());
        let incumbent = Incumbent::seeking(Goal::new(target.map(|target| target.div_ceil(unit))));
        incumbent.lower_ceiling(if is_clique {
            given.weight_bound(weights)
        } else {
            weights.total(len)
        });
        Self {
            resources,
            is_clique,
            grouped: None,
            is_weighted: matches!(weights, Weights::Given(_)),
            conflict_arcs: given.conflict_arcs(is_clique),
            given,
            given_weights,
            unit,
            depth: 0,
            is_kernel: false,
            is_shortlist: false,
            incumbent,
            cuts: SharedCuts::default(),
            partition: OnceLock::new(),
            shortage: OnceLock::new(),
            complement: OnceLock::new(),
            lists: OnceLock::new(),
            has_lists: AtomicBool::new(false),
            listed_weights: OnceLock::new(),
            matrix: OnceLock::new(),
            matrix_by_class: OnceLock::new(),
            formula: OnceLock::new(),
            relaxed_formula: OnceLock::new(),
        }
    }

    /// Gives a graph of groups its edges too, if those are few. Every task can then work on it.
    pub fn with_few_edges_made(mut self) -> Self {
        let groups = self.given.groups().filter(|groups| groups.has_few_edges());
        if let Some(edges) =
            groups.and_then(|groups| self.made(Adjacency::of_groups(groups, self.resources.stop)))
        {
            self.conflict_arcs = edges.conflict_arcs(self.is_clique);
            self.grouped = Some(std::mem::replace(&mut self.given, Cow::Owned(edges)));
        }
        self
    }

    /// The graph as groups if there are any, and otherwise as it is given.
    pub fn most_compact(&self) -> &Adjacency {
        self.grouped.as_ref().unwrap_or(&self.given)
    }

    /// Groups of conflicts, if it was given any, or its edges have turned out to come in a few.
    pub fn groups(&self) -> Option<&Groups> {
        let given = self.most_compact().groups().filter(|groups| groups.count() > 0);
        given.or(self.cuts.cover.get())
    }

    /// Whether it has no edges, and so no lists and no matrix.
    pub fn is_only_groups(&self) -> bool {
        self.given.groups().is_some()
    }

    pub fn restore(&mut self, saved: &SavedComponent) {
        let SavedSearch { best, floor, bound, .. } = &saved.search;
        self.cuts = SharedCuts::new(saved.cuts.clone());
        self.incumbent.offer(best, self.weights().sum(best));
        self.incumbent.raise_floor(floor / self.unit);
        self.incumbent.lower_ceiling((bound.max(floor) / self.unit).max(self.incumbent.best()));
    }

    pub fn len(&self) -> usize {
        self.given.len()
    }

    /// In its own unit.
    pub fn weights(&self) -> Weights<'_> {
        if self.is_weighted { self.given_weights() } else { Weights::Unit }
    }

    pub fn given_weights(&self) -> Weights<'_> {
        self.given_weights.as_deref().map_or(Weights::Unit, Weights::Given)
    }

    pub fn conflict(&self, u: Vertex, v: Vertex) -> bool {
        u != v && self.given.has_edge(u, v) != self.is_clique
    }

    pub fn conflict_count(&self, vertex: Vertex) -> usize {
        let degree = self.given.degree(vertex);
        if self.is_clique { self.len() - 1 - degree } else { degree }
    }

    /// The incumbent's set, or a greedy one while it has none.
    pub fn some_set(&self) -> Vec<Vertex> {
        let (best, given) = (self.incumbent.clique().0, &*self.given);
        if self.is_clique {
            return given.extend_clique(best);
        }
        if !best.is_empty() {
            return best;
        }
        if let Some(groups) = given.groups() {
            let all = given.vertices().map(|vertex| (vertex, groups.degree_bound(vertex)));
            return greedy::among(given.len(), all, self.weights(), |vertex| groups.mates(vertex));
        }
        let all = given.vertices().map(|vertex| (vertex, given.degree(vertex)));
        greedy::among(given.len(), all, self.weights(), |vertex| given.neighbours(vertex))
    }

    /// The graph whose cliques are sought.
    pub fn compatibilities(&self) -> Option<&Adjacency> {
        if self.is_clique { Some(&self.given) } else { self.complement() }
    }

    /// The graph whose independent sets are sought.
    pub fn conflicts(&self) -> Option<&Adjacency> {
        if self.is_clique {
            self.complement()
        } else {
            Some(&*self.given).filter(|_| !self.is_only_groups())
        }
    }

    fn complement(&self) -> Option<&Adjacency> {
        let make = || self.made(self.given.complement(self.resources.stop));
        (!self.is_only_groups()).then(|| self.complement.get_or_init(make))?.as_ref()
    }

    /// The conflicts as lists, and the weight of each vertex.
    pub fn lists(&self) -> Option<(&CompressedRows, &[Weight])> {
        let rows = match self.conflicts()? {
            Adjacency::Sparse(rows) => rows,
            matrix => {
                let make = || self.made(matrix.conflict_rows(false, self.resources.stop));
                self.lists.get_or_init(make).as_ref()?
            }
        };
        self.has_lists.store(true, Relaxed);
        Some((rows, self.listed_weights()))
    }

    pub fn has_lists(&self) -> bool {
        self.has_lists.load(Relaxed)
    }

    pub fn listed_weights(&self) -> &[Weight] {
        self.listed_weights.get_or_init(|| self.weights().to_vec(self.len()))
    }

    /// The conflicts as lists, or as groups if it has no edges.
    pub fn lists_or_groups(&self) -> Option<Conflicts<'_>> {
        Some(match self.given.groups() {
            Some(groups) => Conflicts::Groups(groups),
            None => Conflicts::Lists(self.lists()?.0, self.groups()),
        })
    }

    /// A matrix with weights: of the whole graph, or of the densest part of a large sparse one.
    pub fn matrix(&self) -> Option<&Submatrix> {
        let Resources { backend, stop, .. } = *self.resources;
        let make = || {
            let (graph, weights) = (self.compatibilities()?, self.weights());
            let mut layout = self.made(with_backend!(backend, |backend| {
                Layout::new(backend, graph, weights, self.incumbent.floor(), Techniques::ALL, stop)
            }))?;
            layout.whole.weigh(weights);
            Some(layout.whole).filter(|matrix| !matrix.vertices.is_empty())
        };
        self.matrix.get_or_init(make).as_ref()
    }

    /// A matrix that has the rows of each class of the partition together.
    pub fn matrix_by_class(&self) -> Option<&Submatrix> {
        let Resources { backend, stop, .. } = *self.resources;
        let (graph, order) = (self.compatibilities()?, &self.partition.get()?.order);
        let make = || {
            self.made(with_backend!(backend, |backend| Submatrix::of_graph(
                backend,
                graph,
                order.clone(),
                stop
            )))
        };
        self.matrix_by_class.get_or_init(make).as_ref()
    }

    /// A formula that says that a set has a vertex from every class of the partition.
    pub fn formula(&self) -> Option<&Formula> {
        let (graph, partition) = (self.lists()?.0, self.partition.get()?);
        let make = || Formula::new(graph, partition, &mut self.resources.stop.poller());
        self.formula.get_or_init(make).as_ref()
    }

    /// The same, but a class may be missed.
    pub fn relaxed_formula(&self) -> Option<&Formula> {
        let (graph, partition) = (self.lists()?.0, self.partition.get()?);
        let make = || Formula::relaxed(graph, partition, &mut self.resources.stop.poller());
        self.relaxed_formula.get_or_init(make).as_ref()
    }

    /// Whether the first of those has been made, and is far smaller than the graph, as if the graph
    /// came from it.
    pub fn encodes_formula(&self) -> bool {
        matches!(self.formula.get(), Some(Some(formula)) if 2 * formula.variable_count <= self.len())
    }

    /// No task is left that could settle it, so the run has to end, unless it is ending anyway.
    pub fn give_up(&self) {
        if !self.is_shortlist && !self.resources.stop.has_stopped() && !self.incumbent.is_settled()
        {
            let cause = self.shortage.get().cloned().unwrap_or(Error::VerificationFailed);
            _ = self.resources.failure.set(cause);
        }
    }

    /// Other tasks may do without what could not be made, so an error is only noted.
    pub fn made<T>(&self, result: Result<Option<T>, Error>) -> Option<T> {
        result.unwrap_or_else(|error| {
            _ = self.shortage.set(error);
            None
        })
    }
}
