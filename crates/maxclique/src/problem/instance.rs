//! The part of a graph that a search has to look at.
//!
//! A vertex of weight zero or less adds nothing to a clique or an independent set, so it is left
//! out, and so falls to the vertex cover. Without weights, isolated vertices may be left out too.

use std::borrow::Cow;

use super::fixed_vertices::FixedVertices;
use crate::graph::{Adjacency, CompressedRows, Scale, Weights};
use crate::stop::StopCondition;
use crate::{Error, Graph, Options, Problem, Value, Vertex, Weight};

/// Which vertices an instance has. They keep their order. Checkpoints rest on the last two, so
/// those can never change.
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
    pub fixed: FixedVertices,
    pub adjacency: Cow<'a, Adjacency>,
    /// How the graph's weights become the search's.
    pub scale: Scale,
    /// The graph's vertex for each of the adjacency's, unless it is the graph's own.
    vertices: Option<Vec<Vertex>>,
    weights: Option<Vec<Weight>>,
    /// The weights with their signs, if any is negative. To the search, those weigh nothing.
    signed_weights: Option<Vec<i64>>,
}

impl<'a> Instance<'a> {
    /// It has only vertices that the options leave free.
    pub fn new(graph: &'a Graph, options: &Options, scope: Scope) -> Result<Self, Error> {
        let whole = Self::whole(graph, options)?;
        match graph.weights() {
            Some(weights) => whole.with_weights(weights, scope),
            None => whole.without_weights(options.problem, scope),
        }
    }

    /// It has every free vertex that can be in a set at most `distance` from the best.
    pub fn near_optimum(
        graph: &'a Graph,
        options: &Options,
        distance: Value,
    ) -> Result<Self, Error> {
        let whole = Self::whole(graph, options)?;
        // The factor leaves room for the rounding of real weights.
        let is_near = |&vertex: &usize| {
            graph.weight_of(&[vertex]).to_f64() >= -(1.0 + 1e-9) * distance.to_f64()
        };
        let (free, mut vertices) = (whole.fixed.free(graph.vertex_count()), Vec::<Vertex>::new());
        let most = free.size_hint().1.unwrap_or(0);
        vertices
            .try_reserve(most)
            .map_err(|_| Error::OutOfMemory { bytes: size_of::<Vertex>() * most })?;
        vertices.extend(free.filter(is_near).map(|vertex| vertex as Vertex));
        let adjacency = Cow::Owned(graph.induced(&vertices)?);
        let Some(given) = graph.weights() else {
            return Ok(Self { adjacency, vertices: Some(vertices), ..whole });
        };
        let (own, mut scale) = (vertices.iter().map(|&vertex| given[vertex as usize]), whole.scale);
        if scale != Scale::Integer {
            let magnitudes = own.clone().map(|weight| weight.to_f64().abs()).chain([0.0]);
            scale = Scale::of(&magnitudes.map(Value::Real).collect::<Vec<_>>())?;
        }
        let signed: Vec<i64> = own.map(|weight| scale.weight(weight)).collect();
        let weights = Some(signed.iter().map(|&weight| weight.max(0) as Weight).collect());
        let signed_weights = Some(signed).filter(|signed| signed.iter().any(|&weight| weight < 0));
        Ok(Self { adjacency, scale, vertices: Some(vertices), weights, signed_weights, ..whole })
    }

    fn whole(graph: &'a Graph, options: &Options) -> Result<Self, Error> {
        Ok(Self {
            graph,
            fixed: FixedVertices::new(graph, options)?,
            adjacency: Cow::Borrowed(graph.adjacency()),
            scale: graph.scale(),
            vertices: None,
            weights: None,
            signed_weights: None,
        })
    }

    /// With edges in place of any groups, unless `stop` is met first.
    pub fn with_edges(self, stop: &StopCondition) -> Result<Self, Error> {
        Ok(Self { adjacency: Adjacency::into_edges(self.adjacency, stop)?, ..self })
    }

    fn without_weights(self, problem: Problem, scope: Scope) -> Result<Self, Error> {
        let (graph, own, fixed) = (self.graph, self.graph.adjacency(), &self.fixed);
        let has_edge = |&row: &Vertex| !own.is_isolated(row);
        let keeps_all =
            || scope == Scope::Quick || own.len() <= 1 || own.vertices().all(|row| has_edge(&row));
        if fixed.is_empty() && keeps_all() {
            return Ok(self);
        }
        let mut rows: Vec<Vertex>;
        if fixed.is_narrowed() {
            rows = fixed
                .free(graph.vertex_count())
                .filter_map(|vertex| graph.row_of(vertex))
                .collect();
        } else {
            rows = own.vertices().filter(has_edge).collect();
            rows.resize(rows.len().max(own.len().min(1)), 0);
            rows.retain(|&row| fixed.is_free(graph.vertex_of(row)));
        }
        let mut adjacency = own.restricted(&rows)?;
        let mut vertices: Vec<Vertex> =
            rows.iter().map(|&row| graph.vertex_of(row) as Vertex).collect();
        if problem == Problem::Clique
            && fixed.has_named_vertices
            && adjacency.conflict_arcs(false) == 0
        {
            // With no edge left, an isolated vertex is as good as any.
            let free = fixed.free(graph.vertex_count());
            let wanted = if scope == Scope::Ties { usize::MAX } else { 1 };
            vertices = free.take(wanted).map(|vertex| vertex as Vertex).collect();
            adjacency = Adjacency::Sparse(CompressedRows::from_parts(
                vec![0; vertices.len() + 1],
                Vec::new(),
            ));
        }
        Ok(Self { adjacency: Cow::Owned(adjacency), vertices: Some(vertices), ..self })
    }

    fn with_weights(self, given: &[Value], scope: Scope) -> Result<Self, Error> {
        let (graph, own, len) = (self.graph, self.graph.adjacency(), given.len());
        let free = self.fixed.free(len).map(|vertex| (given[vertex], vertex as Vertex));
        let mut scale = self.scale;
        if scale != Scale::Integer && self.fixed.has_named_vertices {
            // A huge fixed weight would round the others away. The zero keeps the scale a real one.
            let weights = free.clone().map(|(weight, _)| weight).chain([Value::Real(0.0)]);
            scale = Scale::of(&weights.collect::<Vec<_>>())?;
        }
        let least = i64::from(scope != Scope::Ties);
        let kept = free
            .map(|(weight, vertex)| (scale.weight(weight), vertex))
            .filter(|&(w, _)| w >= least);
        let (weights, vertices): (_, Vec<Vertex>) = kept.map(|(w, v)| (w as Weight, v)).unzip();
        let is_whole = own.len() == len && vertices.len() == len;
        let adjacency =
            if is_whole { Cow::Borrowed(own) } else { Cow::Owned(graph.induced(&vertices)?) };
        Ok(Self { adjacency, scale, vertices: Some(vertices), weights: Some(weights), ..self })
    }

    pub fn weights(&self) -> Weights<'_> {
        self.weights.as_deref().map_or(Weights::Unit, Weights::Given)
    }

    pub fn has_negative_weights(&self) -> bool {
        self.signed_weights.is_some()
    }

    pub fn signed_weight(&self, vertex: Vertex) -> i64 {
        match &self.signed_weights {
            Some(signed) => signed[vertex as usize],
            None => self.weights().of(vertex) as i64,
        }
    }

    /// The isolated vertices that belong in an independent set, but are not in the adjacency.
    pub fn isolated(&self) -> Weight {
        let fixed = self.fixed.barred.len() + self.fixed.chosen.len();
        let left_out = self.graph.vertex_count() - self.adjacency.len() - fixed;
        if self.weights.is_some() { 0 } else { left_out as Weight }
    }

    /// The solution that a clique or an independent set stands for, checked against the graph.
    pub fn verified(&self, problem: Problem, members: &[Vertex]) -> Result<Vec<usize>, Error> {
        let (graph, adjacency, chosen) = (self.graph, &*self.adjacency, &self.fixed.chosen);
        let mut set = self.lift(members);
        set.extend(chosen);
        set.sort();
        let is_valid = set.is_sorted_by(|a, b| a < b)
            && if problem == Problem::Clique {
                graph.is_clique(&set)
            } else {
                let mut beside_chosen = chosen.iter().flat_map(|&vertex| graph.neighbours(vertex));
                adjacency.is_independent(members)
                    && beside_chosen.all(|other| set.binary_search(&other).is_err())
            };
        let outsiders = || {
            let is_member = adjacency.flags(members);
            let mut all = self.lift(
                &adjacency.vertices().filter(|&v| !is_member[v as usize]).collect::<Vec<_>>(),
            );
            all.extend(&self.fixed.barred);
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
