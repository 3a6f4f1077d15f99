//! McCreesh and Prosser's Algorithm 1, node for node.
//!
//! Vertices are in non-increasing degree order, with ties to the lower number. Each node colours
//! its candidates, and branches from the last vertex coloured to the first until the colour bound
//! fails. Compaction keeps the order of the vertices, so it leaves the tree as it is.

use std::cmp::Reverse;
use std::sync::atomic::{AtomicU64, Ordering};

use super::path::{Path, Step};
use super::subproblem::{Fork, Subproblem, WorkSummary};
use super::traits::{Engine, Pause, Searcher};
use crate::bitset::{Backend, BitMatrix, Scratch, vectorised, words};
use crate::bound::colouring::{colour_narrow, colour_wide};
use crate::graph::{Adjacency, Renumbering, Submatrix, SubmatrixStack};
use crate::stop::StopCondition;
use crate::{Error, Vertex, Weight};

/// Word operations between polls, at worst: about a third of a millisecond.
const WORK_PER_POLL: usize = 1 << 20;

/// A node with fewer branches than this does not repay the cost of a narrower matrix.
const BRANCHES_TO_COMPACT: usize = 4;

/// Stands for a width that is known only at run time.
const ANY_WIDTH: usize = 0;

pub struct Paper<'a, B> {
    backend: B,
    adjacency: &'a Adjacency,
    whole: Submatrix,
    rows: Renumbering,
}

impl<'a, B: Backend> Paper<'a, B> {
    pub fn new(
        backend: B,
        adjacency: &'a Adjacency,
        stop: &StopCondition,
    ) -> Result<Option<Self>, Error> {
        let mut order: Vec<Vertex> = adjacency.vertices().collect();
        order.sort_by_key(|&vertex| Reverse(adjacency.degree(vertex)));
        let mut rows = Renumbering::default();
        rows.set(order.len(), &order);
        let whole = Submatrix::of_graph(backend, adjacency, order, stop)?;
        Ok(whole.map(|whole| Self { backend, adjacency, whole, rows }))
    }
}

impl<B: Backend> Engine for Paper<'_, B> {
    fn root(&self) -> Subproblem {
        Subproblem::root(self.adjacency)
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        fork.child(index, self.adjacency)
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        Box::new(PaperSearcher {
            engine: self,
            matrices: SubmatrixStack::new(&self.whole),
            path: Path::default(),
            nodes: 0,
            scratch: Scratch::default(),
            order: Vec::new(),
        })
    }

    fn first_clique(&self) -> &[Vertex] {
        &[]
    }

    fn has_binary_tree(&self) -> bool {
        false
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        clique.len() as Weight
    }

    fn poll_interval(&self) -> u64 {
        (WORK_PER_POLL / self.whole.conflicts.words().len().max(256)).max(1) as u64
    }
}

struct PaperSearcher<'a, B> {
    engine: &'a Paper<'a, B>,
    matrices: SubmatrixStack<'a>,
    path: Path,
    nodes: u64,
    scratch: Scratch,
    order: Vec<u32>,
}

impl<B: Backend> PaperSearcher<'_, B> {
    fn search_matrix<const WIDTH: usize>(
        &mut self,
        floor: &AtomicU64,
        until: u64,
    ) -> Option<Pause> {
        vectorised!(self.engine.backend, self.expand_nodes::<WIDTH>(floor, until))
    }

    /// Searches until there is a reason to pause, or the path moves to another matrix.
    #[inline(always)]
    fn expand_nodes<const WIDTH: usize>(&mut self, floor: &AtomicU64, until: u64) -> Option<Pause> {
        let index = self.path.matrix();
        let matrix = self.matrices.get(index);
        let conflicts = matrix.conflicts.words();
        let width = if WIDTH == ANY_WIDTH { matrix.width() } else { WIDTH };
        while self.nodes < until {
            let floor = floor.load(Ordering::Relaxed);
            match self.path.step(index, matrix, width, floor) {
                Step::Node => {}
                Step::OtherMatrix => return None,
                Step::Exhausted => return Some(Pause::Exhausted),
            }
            let size = self.path.chosen().len() as Weight;
            let (candidates, branches) = self.path.candidates_and_room(width);
            if words::is_empty(candidates) {
                if size > floor {
                    return Some(Pause::Found);
                }
                continue;
            }

            self.nodes += 1;
            let needed = floor.saturating_sub(size).min(64 * width as Weight) as u32;
            let count = if matches!(WIDTH, 1..=4) {
                colour_narrow::<WIDTH>(conflicts, candidates, needed, branches)
            } else {
                colour_wide(conflicts, candidates, needed, branches, self.scratch.resize(2 * width))
            };
            self.path.branch(count);

            let candidates = self.path.candidates(width);
            if WIDTH != 1
                && count >= BRANCHES_TO_COMPACT
                && 2 * BitMatrix::width_for(words::count(candidates)) <= width
            {
                self.order.clear();
                self.order.extend(words::elements(candidates).map(|row| row as u32));
                self.path.compact(self.engine.backend, &mut self.matrices, &self.order);
                return None;
            }
        }
        Some(Pause::BudgetSpent)
    }
}

impl<B: Backend> Searcher for PaperSearcher<'_, B> {
    fn start(&mut self, subproblem: &Subproblem) {
        let rows = subproblem.candidates.iter().map(|&vertex| self.engine.rows.new_number(vertex));
        self.path.start(subproblem, self.engine.whole.width(), rows);
    }

    fn advance(&mut self, floor: &AtomicU64, budget: u64) -> Pause {
        let until = self.nodes.saturating_add(budget);
        loop {
            let pause = match self.matrices.get(self.path.matrix()).width() {
                1 => self.search_matrix::<1>(floor, until),
                2 => self.search_matrix::<2>(floor, until),
                4 => self.search_matrix::<4>(floor, until),
                8 => self.search_matrix::<8>(floor, until),
                16 => self.search_matrix::<16>(floor, until),
                _ => self.search_matrix::<ANY_WIDTH>(floor, until),
            };
            if let Some(pause) = pause {
                return pause;
            }
        }
    }

    fn nodes(&self) -> u64 {
        self.nodes
    }

    fn work(&self) -> u64 {
        self.nodes
    }

    fn guess_work_left(&self) -> Option<f64> {
        None
    }

    fn clique(&self) -> &[Vertex] {
        self.path.chosen()
    }

    fn location(&self) -> Vec<u32> {
        self.path.location()
    }

    fn nearest_branches(&self) -> Option<u32> {
        self.path.nearest_branches()
    }

    fn split(&mut self) -> Option<Fork> {
        self.path.split(&self.matrices)
    }

    fn open_work(&self) -> Vec<Fork> {
        self.path.open_work(&self.matrices)
    }

    fn summary(&self, floor: Weight) -> WorkSummary {
        self.path.summary(floor)
    }
}
