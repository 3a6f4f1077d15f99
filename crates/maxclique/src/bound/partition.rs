//! A good colouring of the whole graph, for graphs that hide one from greedy colouring. It is found
//! by taking out large independent sets, and improved by Culberson's iterated greedy method (1992).
//!
//! Its classes are independent sets, so a clique has at most one vertex of each. And greedy
//! colouring in an order that keeps each class together never needs more classes than it has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::bitset::words;
use crate::graph::{Submatrix, Weights, in_order};
use crate::{Vertex, Weight};

/// Random graphs get about 80 % of their greedy number of classes; planted partitions far fewer.
const HIDDEN_PERCENT: usize = 72;

#[derive(Debug, Clone)]
pub struct Partition {
    /// The vertices, class by class, with the largest class first.
    pub order: Vec<Vertex>,
    starts: Vec<usize>,
    /// By vertex.
    classes: Vec<u32>,
    /// Whether it has far fewer classes than greedy colouring. A slightly better one does not make
    /// up for losing the order by degree.
    pub is_hidden: bool,
}

impl Partition {
    /// Colours the whole graph in about `work`. It stops improving at `enough` classes.
    #[inline(always)]
    pub fn find(whole: &Submatrix, work: usize, enough: usize) -> Self {
        let mut random = fastrand::Rng::with_seed(0);
        let mut by_degree: Vec<usize> = (0..whole.vertices.len()).collect();
        random.shuffle(&mut by_degree);
        by_degree.sort_by_cached_key(|&row| words::count(whole.conflicts.row(row)));
        let mut classes = recolour(whole, by_degree.into_iter());
        let greedy = classes.len();
        if greedy > enough {
            classes = std::cmp::min_by_key(classes, largest_first(whole, work), Vec::len);
        }
        let rounds = work / (whole.vertices.len() * (classes.len() + 8 + whole.width()));
        let is_hidden = |classes: &[Vec<usize>]| 100 * classes.len() <= HIDDEN_PERCENT * greedy;
        for round in 0..rounds {
            let is_worth_more = round < if is_hidden(&classes) { 200 } else { 6 };
            if classes.len() <= enough || !is_worth_more {
                break;
            }
            match round % 3 {
                0 => classes.sort_by_key(|class| Reverse(class.len())),
                1 => classes.reverse(),
                _ => random.shuffle(&mut classes),
            }
            classes = recolour(whole, classes.into_iter().flatten());
        }
        // A file often lists each variable's values together. A slight gain may be chance, in a
        // poor order.
        let as_numbered = in_order(whole.vertices.iter().copied().zip(0..));
        let as_numbered = recolour(whole, as_numbered.into_iter().map(|row| row as usize));
        if 20 * as_numbered.len() <= 19 * classes.len()
            || classes.len() > enough && as_numbered.len() <= enough
        {
            classes = as_numbered;
        }
        let vertices = |rows: &Vec<usize>| rows.iter().map(|&row| whole.vertices[row]).collect();
        Self { is_hidden: is_hidden(&classes), ..Self::of_classes(classes.iter().map(vertices)) }
    }

    /// Cuts the `len` vertices, in their own order, into runs in which every two `conflict`.
    pub fn of_runs(len: usize, conflict: impl Fn(Vertex, Vertex) -> bool) -> Self {
        let mut runs: Vec<Vec<Vertex>> = Vec::new();
        for vertex in 0..len as Vertex {
            match runs.last_mut() {
                Some(run) if run.iter().all(|&member| conflict(member, vertex)) => run.push(vertex),
                _ => runs.push(vec![vertex]),
            }
        }
        Self::of_classes(runs.into_iter())
    }

    /// Within each of `classes`, every two vertices conflict.
    pub fn of_classes(classes: impl Iterator<Item = Vec<Vertex>>) -> Self {
        let mut classes: Vec<Vec<Vertex>> = classes.collect();
        classes.sort_by_key(|class| Reverse(class.len()));
        let order = classes.concat();
        let len = order.iter().max().map_or(0, |&last| last as usize + 1);
        let mut partition =
            Self { order, starts: vec![0], classes: vec![0; len], is_hidden: false };
        for (class, vertices) in classes.iter().enumerate() {
            vertices.iter().for_each(|&vertex| partition.classes[vertex as usize] = class as u32);
            partition.starts.push(partition.starts[class] + vertices.len());
        }
        partition
    }

    /// The vertices of each class.
    pub fn classes(&self) -> impl Iterator<Item = &[Vertex]> {
        (0..self.len()).map(|class| &self.order[self.rows(class)])
    }

    /// The weight of each class's heaviest vertex. No clique weighs more than their sum.
    pub fn class_weights(&self, weights: Weights<'_>) -> impl Iterator<Item = Weight> {
        self.classes().filter_map(move |class| class.iter().map(|&vertex| weights.of(vertex)).max())
    }

    #[inline(always)]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Where a class stands in `order`.
    #[inline(always)]
    pub fn rows(&self, class: usize) -> Range<usize> {
        self.starts[class]..self.starts[class + 1]
    }

    #[inline(always)]
    pub fn class_of(&self, vertex: Vertex) -> usize {
        self.classes[vertex as usize] as usize
    }

    /// Brings together the `rows` of each class, with the class that has most of them first.
    pub fn group(&self, matrix: &Submatrix, rows: &mut [u32]) {
        let class_of = |row: u32| self.class_of(matrix.vertices[row as usize]);
        let mut sizes = vec![0_u32; self.len()];
        rows.iter().for_each(|&row| sizes[class_of(row)] += 1);
        rows.sort_by_key(|&row| (Reverse(sizes[class_of(row)]), class_of(row)));
    }
}

/// Takes out the largest independent set that it can find, again and again.
#[inline(always)]
fn largest_first(whole: &Submatrix, mut work: usize) -> Vec<Vec<usize>> {
    let len = whole.vertices.len();
    let mut uncoloured = vec![0; whole.width()];
    words::fill(&mut uncoloured, len);
    // Each row waits with the size of its last set, which is about the most that it can get now.
    // A few stand for all at first.
    let sample = (0..len).step_by(len / 8 + 1);
    let largest =
        sample.map(|row| grow_independent_set(whole, &uncoloured, row, &mut work).len()).max();
    let mut seeds: BinaryHeap<_> = (0..len).map(|row| (largest.unwrap_or(0), row)).collect();
    let mut classes = Vec::new();
    while let Some((_, row)) = seeds.pop() {
        if !words::contains(&uncoloured, row) {
            continue;
        }
        let class = grow_independent_set(whole, &uncoloured, row, &mut work);
        if work > 0 && seeds.peek().is_some_and(|&(size, _)| size > class.len()) {
            seeds.push((class.len(), row));
            continue;
        }
        class.iter().for_each(|&row| words::remove(&mut uncoloured, row));
        classes.push(class);
    }
    classes
}

/// Starts from `row`, and keeps adding the vertex that leaves the most to choose from.
#[inline(always)]
fn grow_independent_set(
    whole: &Submatrix,
    among: &[u64],
    mut row: usize,
    work: &mut usize,
) -> Vec<usize> {
    let (mut class, mut fitting) = (Vec::new(), among.to_vec());
    loop {
        class.push(row);
        words::intersect(&mut fitting, whole.conflicts.row(row));
        let mut best = (0, None);
        for other in words::elements(&fitting) {
            let left = 1 + words::count_common(whole.conflicts.row(other), &fitting);
            if left > best.0 {
                best = (left, Some(other));
            }
            *work = work.saturating_sub(2 + fitting.len() / 3);
        }
        let Some(next) = best.1 else { return class };
        row = next;
    }
}

/// Puts each row in the first class that it fits.
#[inline(always)]
fn recolour(whole: &Submatrix, rows: impl Iterator<Item = usize>) -> Vec<Vec<usize>> {
    let (mut classes, mut fitting): (Vec<Vec<usize>>, Vec<u64>) = Default::default();
    for row in rows {
        let conflicts = whole.conflicts.row(row);
        let mut sets = fitting.chunks_exact_mut(whole.width()).zip(&mut classes);
        if let Some((set, class)) = sets.find(|(set, _)| words::contains(set, row)) {
            words::intersect(set, conflicts);
            class.push(row);
        } else {
            fitting.extend_from_slice(conflicts);
            classes.push(vec![row]);
        }
    }
    classes
}
