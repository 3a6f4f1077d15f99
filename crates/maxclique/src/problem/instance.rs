//! The part of a graph that a search has to look at.
//!
//! A vertex of weight zero or less adds nothing to a clique or an independent set, so it is left
//! out, and so falls to the vertex cover. Without weights, isolated vertices may be left out too.

use std::borrow::Cow;

use crate::graph::{Adjacency, CompressedRows, Weights};
use crate::{Error, Graph, Problem, Vertex, Weight};

/// Which vertices an instance has. They keep their order. Checkpoints rest on the last two, so those
/// can never change.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// Like `Recorded`, but isolated vertices stay where that saves a copy.
    Quick,
    /// Those of positive weight. Without weights, those with an edge, or else just the first.
    Recorded,
    /// Those and the ones of weight zero.
    Ties,
}

pub struct Instance<'a> {
    graph: &'a Graph,
    pub barred: &'a [usize],
    pub adjacency: Cow<'a, Adjacency>,
    /// The graph's vertex for each of the adjacency's, unless it is the graph's own.
    vertices: Option<Vec<Vertex>>,
    weights: Option<Vec<Weight>>,
}

impl<'a> Instance<'a> {
    /// It leaves out `barred`, which are in order.
    pub fn new(graph: &'a Graph, barred: &'a [usize], scope: Scope) -> Result<Self, Error> {
        let (len, own) = (graph.vertex_count(), graph.adjacency());
        let whole =
            Self { graph, barred, adjacency: Cow::Borrowed(own), vertices: None, weights: None };
        let is_allowed = |vertex: usize| barred.binary_search(&vertex).is_err();
        let Some(weights) = graph.weights() else {
            let keeps_all = scope == Scope::Quick
                || own.len() <= 1
                || own.vertices().all(|row| own.degree(row) > 0);
            if keeps_all && barred.is_empty() {
                return Ok(whole);
            }
            let mut rows: Vec<Vertex> = own.vertices().filter(|&row| own.degree(row) > 0).collect();
            rows.resize(rows.len().max(own.len().min(1)), 0);
            let kept =
                graph.lift(&rows).into_iter().zip(rows).filter(|&(vertex, _)| is_allowed(vertex));
            let (vertices, rows): (_, Vec<Vertex>) =
                kept.map(|(vertex, row)| (vertex as Vertex, row)).unzip();
            return Ok(Self {
                adjacency: Cow::Owned(own.restricted(&rows)?),
                vertices: Some(vertices),
                ..whole
            });
        };
        let scaled = weights.iter().map(|&weight| graph.scale().weight(weight));
        let least = i64::from(scope != Scope::Ties);
        let kept = scaled
            .zip(0..)
            .filter(|&(weight, vertex)| weight >= least && is_allowed(vertex as usize));
        let (weights, vertices): (_, Vec<Vertex>) = kept.map(|(w, v)| (w as Weight, v)).unzip();
        let adjacency = if own.len() != len {
            let list = |vertex, list: &mut Vec<Vertex>| {
                list.extend(graph.neighbours(vertex as usize).map(|other| other as Vertex))
            };
            Cow::Owned(Adjacency::Sparse(CompressedRows::induced(len, &vertices, list)?))
        } else if vertices.len() != len {
            Cow::Owned(own.restricted(&vertices)?)
        } else {
            whole.adjacency
        };
        Ok(Self { graph, barred, adjacency, vertices: Some(vertices), weights: Some(weights) })
    }

    pub fn weights(&self) -> Weights<'_> {
        self.weights.as_deref().map_or(Weights::Unit, Weights::Given)
    }

    /// The isolated vertices that belong in an independent set, but are not in the adjacency.
    pub fn isolated(&self) -> Weight {
        let left_out = self.graph.vertex_count() - self.adjacency.len() - self.barred.len();
        if self.weights.is_some() { 0 } else { left_out as Weight }
    }

    /// The solution that a clique or an independent set stands for, checked against the graph.
    pub fn verified(&self, problem: Problem, members: &[Vertex]) -> Result<Vec<usize>, Error> {
        let (graph, adjacency, set) = (self.graph, &*self.adjacency, self.lift(members));
        let is_valid = set.is_sorted_by(|a, b| a < b)
            && if problem == Problem::Clique {
                graph.is_clique(&set)
            } else {
                adjacency.is_independent(members)
            };
        let outsiders = || {
            let is_member = adjacency.flags(members);
            let mut all = self.lift(
                &adjacency.vertices().filter(|&v| !is_member[v as usize]).collect::<Vec<_>>(),
            );
            all.extend(self.barred);
            all.sort();
            all
        };
        match (problem, self.weights.is_some()) {
            _ if !is_valid => Err(Error::VerificationFailed),
            (Problem::Clique, _) | (Problem::IndependentSet, true) => Ok(set),
            (Problem::IndependentSet, false) => graph.vertices_but(&outsiders()),
            (Problem::VertexCover, true) => graph.vertices_but(&set),
            (Problem::VertexCover, false) => Ok(outsiders()),
        }
    }

    /// The clique or the independent set that `solution` stands for, in order.
    pub fn members(&self, problem: Problem, solution: &[usize]) -> Vec<Vertex> {
        let all = self.lift(&self.adjacency.vertices().collect::<Vec<_>>());
        let is_member = |&vertex: &Vertex| {
            solution.binary_search(&all[vertex as usize]).is_ok()
                != (problem == Problem::VertexCover)
        };
        self.adjacency.vertices().filter(is_member).collect()
    }

    fn lift(&self, set: &[Vertex]) -> Vec<usize> {
        let Some(vertices) = &self.vertices else { return self.graph.lift(set) };
        let mut lifted: Vec<usize> = set.iter().map(|&v| vertices[v as usize] as usize).collect();
        lifted.sort_unstable();
        lifted
    }
}
