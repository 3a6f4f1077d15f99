//! The free vertices of one node, reduced and split into components. Those are solved one after
//! another, smallest first, each by a tree of its own.

use std::borrow::Cow;

use super::tree::{Tree, TreeGraph};
use crate::bound::clique_cover::clique_cover_bound;
use crate::graph::Weights;
use crate::reduce::Rules;
use crate::reduce::kernel::{KernelComponent, Reduction};
use crate::reduce::lifting::Lifting;
use crate::reduce::reducer::Reducer;
use crate::stop::StopCondition;
use crate::{Vertex, Weight};

pub struct Decomposition {
    /// The node's free vertices, which the lifting numbers from 0.
    free: Vec<Vertex>,
    lifting: Lifting,
    /// The components yet to start, each with a bound. The last is next.
    waiting: Vec<(KernelComponent, Weight)>,
    /// The best sets of the finished components.
    members: Vec<Vertex>,
    /// The most that the node's set can weigh outside the current component.
    pub outside: Weight,
    /// The current component's tree, its vertices in the lifting's numbers, and its best set so
    /// far.
    pub tree: Tree<'static>,
    vertices: Vec<Vertex>,
    best: Option<(Vec<Vertex>, Weight)>,
    /// The work and the nodes of all but the current tree.
    pub work: u64,
    pub nodes: u64,
}

impl Decomposition {
    /// It starts on a component of no vertices. `None` if `stop` is met first, or there is no
    /// memory for it.
    pub fn new(parent: &Tree<'_>, rules: Rules, stop: &StopCondition) -> Option<Self> {
        let free: Vec<Vertex> = parent.fixings.free().collect();
        let weights: Vec<Weight> =
            free.iter().map(|&vertex| parent.weights[vertex as usize]).collect();
        let mut reducer =
            Reducer::of_rows(&parent.graph.conflicts().subgraph(&free, stop)?, &weights, stop)?;
        let Ok(Some(Reduction { lifting, components })) = reducer.reduction(rules) else {
            return None;
        };
        let bounded = |component: KernelComponent| {
            let bound = clique_cover_bound(&component.graph, &component.weights, stop)?;
            Some((component, bound))
        };
        let waiting: Vec<_> = components.into_iter().rev().map(bounded).collect::<Option<_>>()?;
        let gain = Weights::Given(&weights).sum(&lifting.lift(free.len(), []));
        Some(Self {
            outside: parent.fixings.value
                + gain
                + waiting.iter().map(|(_, bound)| bound).sum::<Weight>(),
            work: reducer.work() + 100 * free.len() as u64 + 5000,
            free,
            lifting,
            waiting,
            members: Vec::new(),
            tree: Tree::new(TreeGraph::Component(Default::default()), Cow::default(), 0),
            vertices: Vec::new(),
            best: None,
            nodes: 0,
        })
    }

    /// Whether a set of the current component completes one of the node.
    pub fn is_at_last_component(&self) -> bool {
        self.waiting.is_empty()
    }

    /// What the current component has to weigh, if the node's set has to weigh `needed`.
    pub fn needed(&self, needed: Weight) -> Weight {
        needed
            .saturating_sub(self.outside)
            .max(self.best.as_ref().map_or(0, |(_, weight)| weight + 1))
    }

    /// The parent's vertex for one of the current tree. No rule may have made it.
    pub fn parent_vertex(&self, vertex: Vertex) -> Vertex {
        self.free[self.vertices[vertex as usize] as usize]
    }

    /// Takes a better set of the current component. If that is the last, it returns the node's free
    /// part.
    pub fn accept(&mut self, set: Vec<Vertex>) -> Option<Vec<Vertex>> {
        let weight = Weights::Given(&self.tree.weights).sum(&set);
        let (set, _) = self
            .best
            .insert((set.iter().map(|&vertex| self.vertices[vertex as usize]).collect(), weight));
        self.waiting.is_empty().then(|| {
            let lifted =
                self.lifting.lift(self.free.len(), self.members.iter().chain(&*set).copied());
            lifted.into_iter().map(|index| self.free[index as usize]).collect()
        })
    }

    /// Moves on from an exhausted tree. Returns false if the node is finished.
    pub fn start_next_component(&mut self) -> bool {
        let Some((set, weight)) = self.best.take() else { return false };
        let Some((KernelComponent { vertices, weights, graph }, bound)) = self.waiting.pop() else {
            return false;
        };
        self.members.extend(set);
        self.outside = self.outside - bound + weight;
        self.work += self.tree.work();
        self.nodes += self.tree.nodes;
        (self.tree, self.vertices) =
            (Tree::new(TreeGraph::Component(graph), Cow::Owned(weights), bound), vertices);
        true
    }
}
