//! Applies the rules for independent sets in turn, and splits what is left into components.

use super::blow_up;
use super::graph::ReducibleGraph;
use super::kernel::{KernelComponent, Reduction};
use super::local_rules::{LocalRules, Rules};
use super::rules::critical_set;
use super::worklist::TIERS;
use crate::graph::{Adjacency, CompressedRows, Weights, breadth_first, components};
use crate::stop::{Poller, StopCondition};
use crate::{Error, Vertex, Weight};

/// The critical set is sought again only if it has removed one vertex in this many.
const WORTHWHILE_CRITICAL_SET: usize = 20;

/// Structions that keep the size could go on for as long as there is weight, so the rules get at
/// most this many steps for each vertex and arc.
const MAX_STEPS_PER_ENTRY: u64 = 5000;

/// The lists of more vertices than this do not fit the cache.
const CACHED_VERTICES: usize = 1 << 17;

pub struct Reducer<'a> {
    pub graph: ReducibleGraph,
    /// The input's vertex for each of the graph's first ones, unless they are the same.
    order: Vec<Vertex>,
    first_len: usize,
    local: LocalRules,
    stop: &'a StopCondition,
    poll: Poller<'a>,
    /// For the rules that a run with a time limit can do without.
    optional_poll: Poller<'a>,
}

impl<'a> Reducer<'a> {
    /// `None` if `stop` is met first.
    pub fn new(
        adjacency: &Adjacency,
        weights: Weights<'_>,
        stop: &'a StopCondition,
    ) -> Option<Self> {
        if adjacency.len() > CACHED_VERTICES {
            return Self::renumbering(adjacency, weights, stop);
        }
        let weights = adjacency.vertices().map(|vertex| weights.of(vertex)).collect();
        let list = |vertex, list: &mut Vec<Vertex>| adjacency.list_neighbours(vertex, list);
        Some(Self::of(ReducibleGraph::new(weights, adjacency.degree_sum(), list, stop)?, stop))
    }

    /// Numbers the vertices breadth first, so that neighbours lie near each other in memory.
    pub fn renumbering(
        adjacency: &Adjacency,
        weights: Weights<'_>,
        stop: &'a StopCondition,
    ) -> Option<Self> {
        let (order, numbers) = breadth_first(adjacency, &mut stop.poller())?;
        let weights = order.iter().map(|&vertex| weights.of(vertex)).collect();
        let list = |number: Vertex, list: &mut Vec<Vertex>| {
            let (rest, start) = (&order[number as usize..], list.len());
            if (number as usize).is_multiple_of(CompressedRows::BATCH) {
                adjacency.fetch(&rest[..rest.len().min(CompressedRows::BATCH)]);
            }
            list.extend(adjacency.neighbours(rest[0]).map(|other| numbers[other as usize]));
            list[start..].sort_unstable();
        };
        let graph = ReducibleGraph::new(weights, adjacency.degree_sum(), list, stop)?;
        Some(Self { order, ..Self::of(graph, stop) })
    }

    /// The input's number for a vertex of [`Self::graph`].
    pub fn original(&self, vertex: Vertex) -> Vertex {
        self.order.get(vertex as usize).copied().unwrap_or(vertex)
    }

    /// Likewise.
    pub fn of_rows(
        rows: &CompressedRows,
        weights: &[Weight],
        stop: &'a StopCondition,
    ) -> Option<Self> {
        let list = |vertex, list: &mut Vec<Vertex>| list.extend_from_slice(rows.row(vertex));
        Some(Self::of(ReducibleGraph::new(weights.to_vec(), rows.entry_count(), list, stop)?, stop))
    }

    fn of(graph: ReducibleGraph, stop: &'a StopCondition) -> Self {
        let (poll, optional_poll) = (stop.poller(), stop.poller_for_half());
        Self {
            order: Vec::new(),
            first_len: graph.size().vertices,
            graph,
            local: LocalRules::default(),
            stop,
            poll,
            optional_poll,
        }
    }

    /// Applies the cheapest tier of `rules`. Returns false if it is stopped first.
    pub fn reduce_cheaply(&mut self, rules: Rules) -> bool {
        self.exhaust(rules, 1)
    }

    /// Returns false if it is stopped first.
    pub fn reduce(&mut self, rules: Rules) -> Result<bool, Error> {
        if !self.reduce_cheaply(rules) {
            return Ok(false);
        }
        // Structions make triangles, which hide what the critical set would have found.
        let first_tiers = if self.has_few_triangles() { &[1, TIERS][..] } else { &[TIERS] };
        for &tiers in first_tiers {
            loop {
                if !self.exhaust(rules, tiers) {
                    return Ok(false);
                }
                if !(rules.critical_set && self.take_critical_set()?) {
                    break;
                }
            }
        }
        if !self.exhaust(rules, TIERS) {
            return Ok(false);
        }
        if rules.blow_up && !rules.keeps_weights_equal {
            self.graph.worklist.clear();
            blow_up::apply(&mut self.graph, &mut self.local, rules, &mut self.optional_poll);
        }
        Ok(true)
    }

    /// The work so far, in units of about a nanosecond.
    pub fn work(&self) -> u64 {
        3 * (self.poll.total_steps() + self.optional_poll.total_steps())
    }

    /// The components of what is left, smallest first. `None` if it is stopped first.
    pub fn components(&self) -> Result<Option<Vec<KernelComponent>>, Error> {
        let Some((names, rows)) = self.remaining_graph()? else { return Ok(None) };
        let component = |(mut vertices, graph): (Vec<Vertex>, _)| {
            vertices.iter_mut().for_each(|vertex| *vertex = names[*vertex as usize]);
            let weights = self.weights_of(&vertices);
            vertices.iter_mut().for_each(|vertex| *vertex = self.original(*vertex));
            KernelComponent { weights, vertices, graph }
        };
        let pieces = components::split(rows, self.stop)?;
        Ok(pieces.map(|pieces| pieces.into_iter().map(component).collect()))
    }

    /// Reduces, and splits. `None` if it is stopped first.
    pub fn reduction(&mut self, rules: Rules) -> Result<Option<Reduction>, Error> {
        let components = if self.reduce(rules)? { self.components()? } else { None };
        Ok(components.map(|components| {
            let mut lifting = std::mem::take(&mut self.graph.lifting);
            lifting.renumber(|vertex| self.original(vertex));
            Reduction { lifting, components }
        }))
    }

    /// Returns false if it is stopped. It leaves half of a time limit to the search, unless the
    /// graph is shrinking so well that it may need none.
    fn exhaust(&mut self, rules: Rules, tiers: usize) -> bool {
        let Self { graph, local, poll, optional_poll, .. } = self;
        let most_steps = MAX_STEPS_PER_ENTRY * (graph.size().vertices + graph.size().arcs) as u64;
        if local.exhaust(graph, rules, tiers, most_steps, optional_poll).is_some() {
            return true;
        }
        if 2 * graph.size().vertices < self.first_len {
            local.exhaust(graph, rules, tiers, most_steps, poll);
        }
        !self.stop.has_stopped()
    }

    /// Returns whether it has removed enough to try again.
    fn take_critical_set(&mut self) -> Result<bool, Error> {
        if self.optional_poll.has_stopped() {
            return Ok(false);
        }
        let Some((names, rows)) = self.remaining_graph()? else { return Ok(false) };
        let weights = self.weights_of(&names);
        let set = critical_set::find(&rows, &weights, &mut self.optional_poll);
        for vertex in set.unwrap_or_default() {
            if self.poll.has_stopped_after(std::mem::take(&mut self.graph.steps)) {
                return Ok(false);
            }
            self.graph.take(names[vertex as usize]);
        }
        Ok(WORTHWHILE_CRITICAL_SET * (names.len() - self.graph.size().vertices) > names.len())
    }

    /// Whether most of a sample of edges are in no triangle.
    fn has_few_triangles(&self) -> bool {
        const SAMPLES: usize = 64;
        let (graph, vertices) = (&self.graph, self.graph.remaining());
        let neighbours =
            |vertex| graph.list(vertex).iter().copied().filter(|&other| graph.has(other));
        let is_in_triangle = |&vertex: &Vertex| {
            neighbours(vertex)
                .next()
                .is_some_and(|first| neighbours(vertex).any(|other| graph.has_edge(first, other)))
        };
        let sample = vertices.iter().step_by(vertices.len() / SAMPLES + 1);
        2 * sample.clone().filter(|vertex| is_in_triangle(vertex)).count() < sample.count()
    }

    /// The vertices left, and the graph on them, numbered from 0.
    fn remaining_graph(&self) -> Result<Option<(Vec<Vertex>, CompressedRows)>, Error> {
        let (graph, vertices) = (&self.graph, self.graph.remaining());
        let neighbours = |vertex, list: &mut Vec<Vertex>| list.extend(graph.list(vertex));
        let rows = CompressedRows::induced_unless(graph.limit(), &vertices, self.stop, neighbours)?;
        Ok(rows.map(|rows| (vertices, rows)))
    }

    fn weights_of(&self, vertices: &[Vertex]) -> Vec<Weight> {
        vertices.iter().map(|&vertex| self.graph.weight(vertex)).collect()
    }
}
