//! Applies the rules for independent sets until none does.

use super::graph::ReducibleGraph;
use super::kernel::Component;
use super::{crown, domination, folding, neighbourhood_removal};
use crate::graph::{Adjacency, CompressedRows, Weights, components};
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// A rule looks at one vertex, and returns whether it has changed the graph.
type Rule = fn(&mut ReducibleGraph, Vertex) -> bool;

/// Cheapest first.
const RULES: [Rule; 3] = [neighbourhood_removal::apply, domination::apply, folding::apply];

pub struct Reducer {
    pub graph: ReducibleGraph,
    /// Whether the vertices left weigh the same, and no set has more than half of any component.
    is_half_integral: bool,
}

impl Reducer {
    /// `None` if `stop` is met first.
    pub fn new(adjacency: &Adjacency, weights: Weights<'_>, stop: &StopCondition) -> Option<Self> {
        Some(Self {
            graph: ReducibleGraph::new(adjacency, weights, stop)?,
            is_half_integral: false,
        })
    }

    /// Returns the components of what no rule removes, smallest first. `None` if `stop` is met first.
    pub fn reduce(&mut self, stop: &StopCondition) -> Result<Option<Vec<Component>>, Error> {
        let (graph, mut poll) = (&mut self.graph, stop.poller());
        loop {
            while let Some(vertex) = graph.next_unchecked() {
                if poll.has_stopped_after(std::mem::take(&mut graph.steps)) {
                    return Ok(None);
                }
                apply_first_rule(graph, vertex);
            }
            let vertices = graph.remaining();
            let neighbours = |vertex, list: &mut Vec<Vertex>| list.extend(graph.lists.of(vertex));
            let rows =
                CompressedRows::induced_unless(graph.is_gone.len(), &vertices, stop, neighbours)?;
            let Some(rows) = rows else { return Ok(None) };
            let is_uniform = vertices.is_sorted_by(|&a, &b| graph.weight(a) == graph.weight(b));
            let crown = is_uniform.then(|| crown::find(&rows, stop)).flatten();
            if crown.as_ref().is_none_or(Vec::is_empty) {
                self.is_half_integral = crown.is_some();
                return self.split(rows, &vertices, stop);
            }
            for vertex in crown.unwrap_or_default() {
                if poll.has_stopped_after(std::mem::take(&mut graph.steps)) {
                    return Ok(None);
                }
                graph.take(vertices[vertex as usize]);
            }
        }
    }

    /// A bound for `vertices`, which are whole components of what is left.
    pub fn bound(&self, vertices: &[Vertex]) -> Weight {
        match vertices.first() {
            Some(&any) if self.is_half_integral => {
                self.graph.weight(any) * (vertices.len() / 2) as Weight
            }
            _ => Weights::Given(&self.graph.weights).sum(vertices),
        }
    }

    fn split(
        &self,
        rows: CompressedRows,
        names: &[Vertex],
        stop: &StopCondition,
    ) -> Result<Option<Vec<Component>>, Error> {
        let component = |(mut vertices, graph): (Vec<Vertex>, _)| {
            vertices.iter_mut().for_each(|vertex| *vertex = names[*vertex as usize]);
            let weights = vertices.iter().map(|&vertex| self.graph.weight(vertex)).collect();
            Component { vertices, weights, graph }
        };
        Ok(components::split(rows, stop)?.map(|pieces| pieces.into_iter().map(component).collect()))
    }
}

fn apply_first_rule(graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
    if graph.is_gone[vertex as usize] {
        return false;
    }
    // Domination may try every pair of neighbours.
    graph.steps += graph.lists.of(vertex).len().min(1 << 15).pow(2);
    graph.lists.retain(vertex, |other| !graph.is_gone[other as usize]);
    RULES.iter().any(|rule| rule(graph, vertex))
}
