//! Nodes as sets of bits. The small subtrees, which have nearly all nodes, go to [`SingleWord`].

use super::collector::Collector;
use super::neighbourhood::{Neighbourhood, NeighbourhoodBuilder, OrderedGraph, Sets};
use super::searcher::Nodes;
use super::single_word::SingleWord;
use crate::Vertex;
use crate::bitset::{Backend, vectorised, words};
use crate::bound::Branch;
use crate::bound::unit_propagation::ColourClasses;
use crate::engine::subproblem::Subproblem;

/// A node with fewer candidates does not repay a matrix of its own.
const LEAST_GATHERED: usize = 4;

enum Source<'a> {
    Whole(&'a Neighbourhood),
    Own(NeighbourhoodBuilder<'a>, Box<Neighbourhood>),
}

impl Source<'_> {
    #[inline(always)]
    fn get(&self) -> &Neighbourhood {
        match self {
            Self::Whole(whole) => whole,
            Self::Own(_, own) => own,
        }
    }
}

pub struct MatrixNodes<'a, B> {
    backend: B,
    source: Source<'a>,
    min_size: usize,
    /// The [`Sets`] of each node, end to end.
    sets: Vec<u64>,
    single_word: SingleWord,
    /// The rows that conflict with no candidate.
    universal: Vec<usize>,
    classes: ColourClasses,
    left_over: Vec<Branch>,
    nodes: u64,
    work: u64,
}

/// The vertex that leaves the fewest branches.
#[derive(Clone, Copy)]
struct Pivot<'a> {
    branches: usize,
    conflicts: &'a [u64],
    /// Its row, if it is a candidate.
    row: Option<usize>,
}

impl<'a, B: Backend> MatrixNodes<'a, B> {
    pub fn of_whole(backend: B, whole: &'a Neighbourhood, min_size: usize) -> Self {
        Self::new(backend, Source::Whole(whole), min_size)
    }

    pub fn of_neighbourhoods(backend: B, graph: &'a OrderedGraph<'a>, min_size: usize) -> Self {
        Self::new(backend, Source::Own(NeighbourhoodBuilder::new(graph), Box::default()), min_size)
    }

    fn new(backend: B, source: Source<'a>, min_size: usize) -> Self {
        Self {
            backend,
            source,
            min_size,
            sets: Vec::new(),
            single_word: SingleWord::default(),
            universal: Vec::new(),
            classes: ColourClasses::default(),
            left_over: Vec::new(),
            nodes: 0,
            work: 0,
        }
    }

    #[inline(always)]
    fn expand_with<const LINE: usize>(
        &mut self,
        depth: usize,
        chosen: &mut Vec<Vertex>,
        branches: &mut Vec<u32>,
        collector: &mut Collector<'_>,
    ) {
        let neighbourhood = self.source.get();
        let matrix = &neighbourhood.candidates;
        let width = words::known_width::<LINE>(matrix.width());
        let mut sets = Sets::at(&mut self.sets, depth, width, neighbourhood.outer_width());
        self.nodes += 1;
        let pivot = loop {
            let count = words::count(sets.candidates);
            let excluded = words::count(sets.excluded) + words::count(sets.outer);
            let needed = self.min_size.saturating_sub(chosen.len());
            self.work += (20 + (count + excluded) * (2 + width / 4)) as u64;
            if count == 0 && excluded == 0 && needed == 0 {
                collector.add(chosen, std::iter::empty());
            }
            if count < needed.max(1) {
                return;
            }
            if count >= LEAST_GATHERED && SingleWord::can_take(count, excluded) {
                self.single_word.gather::<LINE>(self.backend, neighbourhood, &sets);
                let nodes = self.single_word.search(self.backend, chosen, needed, collector);
                self.nodes += nodes;
                self.work += 100 + 15 * nodes;
                return;
            }
            let pivot = best_pivot(neighbourhood, &mut sets, count, &mut self.universal);
            if pivot.branches == 0 {
                return;
            }
            if self.universal.is_empty() {
                break pivot;
            }
            for &row in &self.universal {
                chosen.push(matrix.vertices[row]);
                sets.choose(row, neighbourhood);
            }
        };

        // A clique that is large enough has a vertex that too few classes leave over, so those can be the
        // branches instead.
        if let Some(classes @ 1..) = self.min_size.checked_sub(chosen.len() + 1) {
            if self.classes.colour::<LINE>(matrix, sets.candidates, classes as u32) == 0 {
                return;
            }
            self.classes.propagate::<LINE>(matrix);
            if self.classes.left_over() < pivot.branches {
                self.classes.list_branches(matrix, classes as u32, &mut self.left_over);
                branches.extend(self.left_over.iter().rev().map(|branch| branch.row));
                return;
            }
        }
        let first = branches.len();
        branches.extend(pivot.row.map(|row| row as u32));
        for (index, (candidates, conflicts)) in
            sets.candidates.iter().zip(pivot.conflicts).enumerate()
        {
            branches.extend(
                words::elements(&[candidates & conflicts]).map(|bit| (64 * index + bit) as u32),
            );
        }
        branches[first..].reverse();
    }
}

/// It also drops the excluded vertices that go with no candidate, and lists the `universal` candidates.
#[inline(always)]
fn best_pivot<'a>(
    neighbourhood: &'a Neighbourhood,
    sets: &mut Sets<'_>,
    count: usize,
    universal: &mut Vec<usize>,
) -> Pivot<'a> {
    let (candidates, width) = (&*sets.candidates, sets.candidates.len());
    let mut best = Pivot { branches: usize::MAX, conflicts: &[], row: None };
    for (set, is_outer) in [(&mut *sets.outer, true), (&mut *sets.excluded, false)] {
        for (index, word) in set.iter_mut().enumerate() {
            for bit in words::elements(&[*word]) {
                let conflicts = if is_outer {
                    neighbourhood.outer_conflicts(64 * index + bit, width)
                } else {
                    neighbourhood.conflicts(64 * index + bit, width)
                };
                let branches = words::count_common(conflicts, candidates);
                *word ^= u64::from(branches == count) << bit;
                if branches < best.branches {
                    best = Pivot { branches, conflicts, row: None };
                }
            }
        }
        if best.branches == 0 {
            return best;
        }
    }
    universal.clear();
    for row in words::elements(candidates) {
        let conflicts = neighbourhood.conflicts(row, width);
        let branches = words::count_common(conflicts, candidates) + 1;
        if branches == 1 {
            universal.push(row);
        }
        if branches < best.branches {
            best = Pivot { branches, conflicts, row: Some(row) };
        }
    }
    best
}

impl<B: Backend> Nodes for MatrixNodes<'_, B> {
    fn load(&mut self, Subproblem { chosen, candidates, .. }: &Subproblem) -> bool {
        let (backend, mut chosen) = (self.backend, &chosen[..]);
        if let (Source::Own(builder, own), [first, rest @ ..]) = (&mut self.source, chosen) {
            if !vectorised!(backend, builder.build(backend, *first, self.min_size, own)) {
                return false;
            }
            chosen = rest;
        }
        let neighbourhood = self.source.get();
        let (width, outer_width) = (neighbourhood.candidates.width(), neighbourhood.outer_width());
        self.sets.resize(self.sets.len().max(2 * width + outer_width), 0);
        let mut sets = Sets::at(&mut self.sets, 0, width, outer_width);
        let len = neighbourhood.candidates.vertices.len();
        words::fill(sets.candidates, len);
        sets.excluded.fill(0);
        words::fill(sets.outer, neighbourhood.outer_count);
        if candidates.len() < len {
            chosen
                .iter()
                .for_each(|&vertex| sets.choose(neighbourhood.row_of(vertex), neighbourhood));
            sets.excluded.copy_from_slice(sets.candidates);
            candidates
                .iter()
                .for_each(|&vertex| words::remove(sets.excluded, neighbourhood.row_of(vertex)));
            words::subtract(sets.candidates, sets.excluded);
        }
        true
    }

    fn expand(
        &mut self,
        depth: usize,
        chosen: &mut Vec<Vertex>,
        branches: &mut Vec<u32>,
        collector: &mut Collector<'_>,
    ) {
        vectorised!(self.backend, self.source.get().candidates.width(), |LINE| {
            self.expand_with::<LINE>(depth, chosen, branches, collector)
        })
    }

    fn descend(&mut self, depth: usize, row: u32) {
        let (neighbourhood, row) = (self.source.get(), row as usize);
        let (width, outer_width) = (neighbourhood.candidates.width(), neighbourhood.outer_width());
        let len = 2 * width + outer_width;
        self.sets.truncate((depth + 1) * len);
        self.sets.extend_from_within(depth * len..);
        Sets::at(&mut self.sets, depth + 1, width, outer_width).choose(row, neighbourhood);
        let parent = Sets::at(&mut self.sets, depth, width, outer_width);
        words::remove(parent.candidates, row);
        words::insert(parent.excluded, row);
    }

    fn candidates(&self, depth: usize) -> Vec<u32> {
        let neighbourhood = self.source.get();
        let width = neighbourhood.candidates.width();
        let candidates = &self.sets[depth * (2 * width + neighbourhood.outer_width())..][..width];
        words::elements(candidates).map(|row| row as u32).collect()
    }

    fn vertex(&self, row: u32) -> Vertex {
        self.source.get().candidates.vertices[row as usize]
    }

    fn nodes(&self) -> u64 {
        self.nodes
    }

    fn work(&self) -> u64 {
        let building = if let Source::Own(builder, _) = &self.source { builder.work } else { 0 };
        self.work + self.classes.work + building
    }
}
