//! The maximum independent set problem.
//!
//! The graph is reduced as it is, and what is left falls into components, whose sets add up. Each
//! gets a quick set and a bound first, so that a stop finds them all with an answer. Then each in
//! turn is searched as a clique problem on its complement.

mod annealing;
mod components;
mod matching;
mod reducer;
#[cfg(test)]
mod tests;

use std::time::Duration;

use annealing::Annealing;
use reducer::Reducer;

use super::{Context, Finding, clique};
use crate::engine::Sought;
use crate::graph::{Adjacency, CompressedRows};
use crate::schedule::Heartbeat;
use crate::{Algorithm, Error, Vertex, Weight};

/// Reductions seldom apply to a dense graph with a higher average degree.
const MANY_NEIGHBOURS: usize = 32;

/// A larger component is seldom proven, and annealing finds better sets in it than the engine does.
const MAX_QUICK_COMPONENT: usize = 4096;

/// The matrices of a larger component would take gigabytes, so it is only annealed.
const MAX_SEARCHED_COMPONENT: usize = 1 << 15;

pub fn find(
    adjacency: &Adjacency,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    let (len, degree_sum) = (adjacency.len(), adjacency.degree_sum());
    let is_dense = degree_sum > len * MANY_NEIGHBOURS.max(len / 32);
    if is_dense || context.options.algorithm == Algorithm::Paper {
        clique::search(&adjacency.complement()?, context, Sought::new(target))
    } else {
        find_by_reducing(adjacency, context, target)
    }
}

pub fn find_by_reducing(
    adjacency: &Adjacency,
    context: &Context<'_>,
    target: Option<Weight>,
) -> Result<Finding, Error> {
    if let (Adjacency::Sparse(graph), true) = (adjacency, context.watch.has_stopped()) {
        let (members, bound) = (annealing::greedy(graph), graph.len() as Weight);
        return Ok(Finding { members, bound, nodes: 0, threads: 1 });
    }
    let mut reducer = Reducer::new(adjacency);
    let kernel = reducer.reduce(context.watch)?;
    let mut whole = Whole {
        context,
        heartbeat: Heartbeat::new(context.watch, context.options.observer.as_ref()),
        target,
        size: reducer.gain(),
        bound: reducer.gain(),
        nodes: 0,
        threads: 1,
    };
    let mut parts = Vec::new();
    // After a stop, only what an answer cannot do without is done.
    let is_late = context.watch.has_stopped();
    let components = if is_late {
        vec![((0..kernel.graph.len() as Vertex).collect(), kernel.graph)]
    } else {
        components::split(kernel.graph)?
    };
    for (vertices, graph) in components {
        let vertices = vertices.iter().map(|&vertex| kernel.vertices[vertex as usize]).collect();
        let half = if kernel.is_half_integral { graph.len() / 2 } else { graph.len() };
        let cover = if is_late { half } else { components::clique_cover_size(&graph) };
        let bound = cover.min(half) as Weight;
        let best = annealing::greedy(&graph);
        (whole.size, whole.bound) = (whole.size + best.len() as Weight, whole.bound + bound);
        parts.push(Part { vertices, graph, best, bound });
    }

    for part in &mut parts {
        whole.anneal(part, part.graph.len().min(256) as u64, Duration::MAX);
    }
    for part in &mut parts {
        if part.graph.len() <= MAX_QUICK_COMPONENT {
            whole.search(part)?;
        }
    }
    whole.settle_large(&mut parts)?;

    let chosen = parts.iter().flat_map(|part| part.best.iter().map(|&v| part.vertices[v as usize]));
    let Whole { bound, nodes, threads, .. } = whole;
    Ok(Finding { members: reducer.lift(chosen), bound, nodes, threads })
}

/// A component of the kernel.
struct Part {
    /// What the reducer calls each of its vertices.
    vertices: Vec<Vertex>,
    graph: CompressedRows,
    best: Vec<Vertex>,
    bound: Weight,
}

impl Part {
    fn size(&self) -> Weight {
        self.best.len() as Weight
    }

    fn is_open(&self) -> bool {
        self.size() < self.bound
    }
}

/// The totals over the reductions and all the parts.
struct Whole<'a> {
    context: &'a Context<'a>,
    heartbeat: Heartbeat<'a>,
    target: Option<Weight>,
    size: Weight,
    bound: Weight,
    nodes: u64,
    threads: usize,
}

impl Whole<'_> {
    fn is_over(&self) -> bool {
        self.target.is_some_and(|target| self.size >= target || self.bound < target)
            || self.size == self.bound
            || self.context.watch.has_stopped()
    }

    fn improve(&mut self, part: &mut Part, set: Vec<Vertex>) {
        if set.len() > part.best.len() {
            self.size += (set.len() - part.best.len()) as Weight;
            part.best = set;
        }
    }

    /// Cools once over `sweeps`, unless the watch shows `until` first.
    fn anneal(&mut self, part: &mut Part, sweeps: u64, until: Duration) {
        if !part.is_open() || self.is_over() {
            return;
        }
        let (others, mut best) = (self.size - part.size(), part.best.clone());
        let mut annealing = Annealing::new(&part.graph, &part.best, sweeps);
        while annealing.advance(&mut best) {
            self.size = others + best.len() as Weight;
            self.heartbeat.report_if_due(self.size, self.bound, self.nodes);
            if best.len() as Weight == part.bound
                || self.is_over()
                || self.context.watch.elapsed() >= until
            {
                break;
            }
        }
        self.size = others + part.size();
        self.improve(part, best);
    }

    fn search(&mut self, part: &mut Part) -> Result<(), Error> {
        if !part.is_open() || self.is_over() {
            return Ok(());
        }
        let (size, bound, nodes) = (part.size(), part.bound, self.nodes);
        let (others, others_bound) = (self.size - size, self.bound - bound);
        let context = self.context.reporting(move |best, proven| {
            (others + best.max(size), others_bound + proven.min(bound))
        });
        // With a target, a set that falls short even beside the others' bounds is of no interest.
        let least = self.target.map_or(0, |target| target.saturating_sub(others_bound + 1));
        let enough = self.target.map_or(bound, |target| bound.min(target - others));
        let sought = Sought { floor: size.max(least), enough };
        let complement = Adjacency::Sparse(part.graph.clone()).complement()?;
        let finding = clique::search(&complement, &context, sought)?;

        (self.nodes, self.threads) = (nodes + finding.nodes, self.threads.max(finding.threads));
        self.improve(part, finding.members);
        part.bound = bound.min(finding.bound.max(part.size()));
        self.bound = others_bound + part.bound;
        Ok(())
    }

    /// Anneals the large parts ever more slowly, and then searches those that fit a matrix.
    fn settle_large(&mut self, parts: &mut [Part]) -> Result<(), Error> {
        let options = &self.context.options;
        let open = parts.iter().filter(|part| part.is_open());
        let Some(largest) = open.map(|part| part.graph.len()).max() else { return Ok(()) };
        let is_searchable = largest <= MAX_SEARCHED_COMPONENT;
        let can_be_stopped = options.time_limit.is_some() || options.cancel.is_some();
        let (until, most_sweeps) = match options.time_limit {
            Some(limit) if is_searchable => (limit - limit / 4, u64::MAX),
            None if is_searchable || !can_be_stopped => (Duration::MAX, 1 << 13),
            _ => (Duration::MAX, u64::MAX),
        };
        let mut sweeps = 1 << 9;
        while !self.is_over() && self.context.watch.elapsed() < until && sweeps <= most_sweeps {
            parts.iter_mut().for_each(|part| self.anneal(part, sweeps, until));
            sweeps = sweeps.saturating_mul(2);
        }
        for part in parts {
            if part.graph.len() <= MAX_SEARCHED_COMPONENT {
                self.search(part)?;
            }
        }
        if self.is_over() {
            return Ok(());
        }
        Err(Error::MatrixTooLarge { vertex_count: largest, limit: MAX_SEARCHED_COMPONENT })
    }
}
