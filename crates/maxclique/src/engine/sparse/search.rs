//! Branch and reduce: a tree, and below its current node a stack of decompositions, each with a
//! tree.

use std::borrow::Cow;

use super::decomposition::Decomposition;
use super::growth::Growth;
use super::settings::Settings;
use super::tree::{Step, Tree, TreeGraph};
use crate::engine::matrix::Trial;
use crate::engine::traits::Pause;
use crate::graph::Conflicts;
use crate::{Vertex, Weight};

const FIRST_MATRIX_LIMIT: usize = 64;

/// The matrix engine gives a component back after this much work for each of its vertices.
const MATRIX_WORK_PER_VERTEX: u64 = 10_000;

pub struct Search<'a> {
    pub top: Tree<'a>,
    pub nested: Vec<Decomposition>,
    settings: Settings<'a>,
    /// The set of the last [`Pause::Found`].
    pub found: Vec<Vertex>,
    /// Components of up to this many vertices go to the matrix engine. It follows how that has
    /// fared.
    matrix_limit: usize,
    growth: Growth,
    /// Whether the deepest tree has yet to take a step.
    is_fresh: bool,
    /// Those of the matrix engine and of finished decompositions.
    past_work: u64,
    past_nodes: u64,
}

impl<'a> Search<'a> {
    pub fn new(graph: Conflicts<'a>, weights: &'a [Weight], settings: Settings<'a>) -> Self {
        Self {
            top: Tree::new(TreeGraph::Whole(graph), Cow::Borrowed(weights), weights.iter().sum()),
            nested: Vec::new(),
            settings,
            found: Vec::new(),
            matrix_limit: if settings.uses_matrix { FIRST_MATRIX_LIMIT } else { 0 },
            growth: Growth::default(),
            is_fresh: false,
            past_work: 0,
            past_nodes: 0,
        }
    }

    pub fn start(&mut self, chosen: &[Vertex], candidates: &[Vertex], bound: Weight) {
        while !self.nested.is_empty() {
            self.pop();
        }
        self.top.start(chosen, candidates, bound);
        self.growth.restart();
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.past_work
            + self.top.work()
            + self.nested.iter().map(|level| level.work + level.tree.work()).sum::<u64>()
    }

    pub fn nodes(&self) -> u64 {
        self.past_nodes
            + self.top.nodes
            + self.nested.iter().map(|level| level.nodes + level.tree.nodes).sum::<u64>()
    }

    pub fn guess_work_left(&self) -> Option<f64> {
        self.growth.work_left(self.trees().flat_map(|tree| &tree.frames), self.work())
    }

    /// Takes a short step in the search for a set that weighs `needed` or more.
    pub fn step(&mut self, needed: Weight) -> Pause {
        let Some(needed) = self.needed_at_deepest(needed) else {
            self.pop();
            return Pause::BudgetSpent;
        };
        if std::mem::take(&mut self.is_fresh) {
            return self.try_matrix(needed);
        }
        let step = match self.nested.last_mut() {
            Some(level) => level.tree.step(needed, &self.settings),
            None => self.top.step(needed, &self.settings),
        };
        self.observe_growth();
        match step {
            Step::Working => {}
            Step::Found(set) => return self.pass_up(set),
            Step::Shrunk => {
                let level = Decomposition::new(
                    self.tree(self.nested.len()),
                    self.settings.rules,
                    self.settings.stop,
                );
                self.nested.extend(level);
            }
            Step::Exhausted => {
                match self.nested.last_mut().map(Decomposition::start_next_component) {
                    Some(true) => self.is_fresh = true,
                    Some(false) => self.pop(),
                    None => return Pause::Exhausted,
                }
            }
        }
        Pause::BudgetSpent
    }

    fn observe_growth(&mut self) {
        let depth = self.trees().map(|tree| tree.frames.len()).sum();
        let mut deepest_first =
            self.trees().flat_map(|tree| &tree.frames).rev().map(|frame| (frame.gap, frame.second));
        let (last, parent) = (deepest_first.next(), deepest_first.next());
        drop(deepest_first);
        self.growth.observe(depth, [parent, last], self.work());
    }

    /// Those that can complete a set. The others' gaps rest on the bounds of components yet to
    /// come.
    fn trees(&self) -> impl DoubleEndedIterator<Item = &Tree<'a>> {
        (0..=self.deepest_shared()).map(|level| self.tree(level))
    }

    /// The top tree is at level 0.
    pub fn tree(&self, level: usize) -> &Tree<'a> {
        level.checked_sub(1).map_or(&self.top, |index| &self.nested[index].tree)
    }

    /// `None` if the node of some decomposition can no longer reach what it needs.
    fn needed_at_deepest(&self, mut needed: Weight) -> Option<Weight> {
        for (level, below) in self.nested.iter().enumerate() {
            if self.tree(level).bound < needed {
                return None;
            }
            needed = below.needed(needed);
        }
        Some(needed)
    }

    /// Drops the deepest decomposition, and closes its node.
    fn pop(&mut self) {
        let Some(level) = self.nested.pop() else { return };
        self.is_fresh = false;
        self.past_work += level.work + level.tree.work();
        self.past_nodes += level.nodes + level.tree.nodes;
        self.close_deepest_node();
    }

    fn close_deepest_node(&mut self) {
        match self.nested.last_mut() {
            Some(level) => level.tree.close_node(),
            None => self.top.close_node(),
        }
    }

    /// Lifts a set of the deepest tree as far as it is complete.
    fn pass_up(&mut self, mut set: Vec<Vertex>) -> Pause {
        for level in (0..self.nested.len()).rev() {
            let Some(lifted) = self.nested[level].accept(set) else { return Pause::BudgetSpent };
            set = lifted;
            set.extend(self.tree(level).fixings.chosen());
        }
        self.found = set;
        Pause::Found
    }

    /// Gives the deepest tree's graph to the matrix engine for a while, if it is small.
    fn try_matrix(&mut self, needed: Weight) -> Pause {
        let Tree { graph: TreeGraph::Component(graph), weights, bound, .. } =
            self.tree(self.nested.len())
        else {
            return Pause::BudgetSpent;
        };
        let (len, Settings { backend, stop, .. }) = (graph.len(), self.settings);
        if len > self.matrix_limit || *bound < needed {
            return Pause::BudgetSpent;
        }
        let most_work = MATRIX_WORK_PER_VERTEX * len as u64;
        let Some(trial) =
            Trial::of_independent_set(graph, weights, needed, most_work, backend, stop)
        else {
            return Pause::BudgetSpent;
        };
        self.past_work += trial.work;
        self.past_nodes += trial.nodes;
        if trial.is_finished {
            self.matrix_limit = self.matrix_limit.max(len + 2);
            self.close_deepest_node();
        } else {
            self.matrix_limit -= self.matrix_limit / 8;
        }
        trial.set.map_or(Pause::BudgetSpent, |set| self.pass_up(set))
    }
}
