//! An engine whose root has, for branches, the work that an earlier search left open.

use std::collections::HashMap;

use super::record::OpenWork;
use crate::engine::{Engine, Fork, Input, RootSearcher, Searcher, Subproblem};
use crate::graph::Adjacency;
use crate::{Vertex, Weight};

/// With more candidates than this, a sparse graph's child is found sooner from its own neighbours.
const MANY_CANDIDATES: usize = 24;

pub struct Resumed<'a> {
    engine: Box<dyn Engine + 'a>,
    input: Input<'a>,
    /// Their branches are numbered through, as if they were one node's.
    forks: Vec<Fork>,
    /// For each fork, the position of each candidate, or nothing where that would not pay.
    positions: Vec<HashMap<Vertex, u32>>,
}

impl<'a> Resumed<'a> {
    /// `engine` itself, if no work has been saved. Its weights are in `unit`s of the saved ones.
    pub fn wrap(
        engine: Box<dyn Engine + 'a>,
        input: Input<'a>,
        saved: Option<&[OpenWork]>,
        unit: Weight,
    ) -> Box<dyn Engine + 'a> {
        let Some(saved) = saved else { return engine };
        let mut forks: Vec<Fork> = saved.iter().map(|work| work.fork(unit)).collect();
        let (most, mut started) = (engine.root().bound, 0);
        for fork in &mut forks {
            fork.parent.location.clear();
            fork.bounds.iter_mut().for_each(|bound| *bound = most.min(*bound));
            fork.started = started;
            started += fork.bounds.len() as u32;
        }
        let positions = forks.iter().map(|Fork { parent, .. }| match input {
            Input::Compatibility(Adjacency::Sparse(_))
                if parent.candidates.len() > MANY_CANDIDATES =>
            {
                parent.candidates.iter().copied().zip(0..).collect()
            }
            _ => HashMap::new(),
        });
        Box::new(Self { engine, input, positions: positions.collect(), forks })
    }
}

impl Engine for Resumed<'_> {
    fn root(&self) -> Subproblem {
        Subproblem::NOTHING
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        let (Input::Compatibility(adjacency), 1) = (self.input, fork.distance()) else {
            return self.engine.child(fork, index);
        };
        let positions =
            &self.positions[self.forks.partition_point(|own| own.started <= fork.started) - 1];
        if positions.is_empty() {
            return fork.child(index, adjacency);
        }
        fork.child_by(index, |vertex, earlier| {
            let is_earlier = |other: &Vertex| {
                positions.get(other).is_some_and(|&at| (at as usize) < earlier.len())
            };
            adjacency.neighbours(vertex).filter(is_earlier).collect()
        })
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(RootSearcher::new(self, &self.forks, self.engine.searcher(), vec![1]))
    }

    fn poll_interval(&self) -> u64 {
        self.engine.poll_interval()
    }

    fn has_binary_tree(&self) -> bool {
        self.engine.has_binary_tree()
    }

    fn first_clique(&self) -> &[Vertex] {
        self.engine.first_clique()
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.engine.value_of(clique)
    }
}
