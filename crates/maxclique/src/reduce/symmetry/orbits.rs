//! Finds automorphisms, and joins the vertices that they map to each other.
//!
//! Singling out vertices until all marks differ gives a labelling. Any other sequence of choices that
//! yields the same marks suggests a mapping. Random choices give random automorphisms, and a few of
//! those are nearly always enough to join every orbit. Missing one costs only speed.

use super::refinement::{Marks, Subgraph};
use crate::bitset::words;
use crate::graph::Submatrix;

/// It stops after this many automorphisms in a row that join nothing.
const MAX_FRUITLESS: u32 = 3;

/// The most vertices to single out.
const MAX_DEPTH: usize = 64;

/// For each vertex of `graph`, the least one known to be in its orbit. `keep` is shown each automorphism.
pub fn find(
    graph: &mut Subgraph,
    matrix: &Submatrix,
    work_limit: u64,
    keep: &mut dyn FnMut(&[u32]),
) -> Vec<u32> {
    let len = graph.rows.len();
    let mut leaders: Vec<u32> = (0..len as u32).collect();
    let mut reference = vec![graph.first_marks(matrix)];
    let mut cells = Vec::new();
    while let Some(vertex) = reference.last().and_then(member_of_smallest_cell) {
        if graph.work > work_limit || cells.len() == MAX_DEPTH {
            return leaders;
        }
        let marks = &reference[cells.len()];
        cells.push(marks.of[vertex]);
        reference.push(graph.single_out(marks, vertex));
    }

    let random = fastrand::Rng::with_seed(0);
    let mut matcher =
        Matcher { graph, matrix, reference: &reference, cells: &cells, random, work_limit };
    let (mut orbits, mut idle) = (len, 0);
    while orbits > reference[0].distinct && idle < MAX_FRUITLESS {
        let Some(images) = matcher.extend(&reference[0].of, 0) else { break };
        idle += 1;
        keep(&images);
        for (vertex, &image) in images.iter().enumerate() {
            let (a, b) = (leader_of(&mut leaders, vertex as u32), leader_of(&mut leaders, image));
            if a != b {
                leaders[a.max(b) as usize] = a.min(b);
                (orbits, idle) = (orbits - 1, 0);
            }
        }
    }
    (0..len as u32).map(|vertex| leader_of(&mut leaders, vertex)).collect()
}

fn leader_of(leaders: &mut [u32], mut vertex: u32) -> u32 {
    while leaders[vertex as usize] != vertex {
        leaders[vertex as usize] = leaders[leaders[vertex as usize] as usize];
        vertex = leaders[vertex as usize];
    }
    vertex
}

fn by_mark(marks: &[u64]) -> Vec<(u64, u32)> {
    let mut sorted: Vec<_> = marks.iter().copied().zip(0..).collect();
    sorted.sort_unstable();
    sorted
}

fn member_of_smallest_cell(marks: &Marks) -> Option<usize> {
    let sorted = (marks.distinct < marks.of.len()).then(|| by_mark(&marks.of))?;
    let cell = sorted
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|cell| cell.len() > 1)
        .min_by_key(|cell| cell.len())?;
    Some(cell[0].1 as usize)
}

struct Matcher<'a> {
    graph: &'a mut Subgraph,
    matrix: &'a Submatrix,
    /// The marks after each choice of the first labelling, and the mark of each vertex chosen.
    reference: &'a [Marks],
    cells: &'a [u64],
    random: fastrand::Rng,
    work_limit: u64,
}

impl Matcher<'_> {
    /// Makes the choices from `depth` on, and returns each vertex's image under an automorphism.
    fn extend(&mut self, marks: &[u64], depth: usize) -> Option<Vec<u32>> {
        let Some(&cell) = self.cells.get(depth) else { return self.checked_mapping(marks) };
        let mut choices: Vec<usize> = (0..marks.len()).filter(|&v| marks[v] == cell).collect();
        self.random.shuffle(&mut choices);
        for vertex in choices {
            if self.graph.work > self.work_limit {
                return None;
            }
            if let Some(next) =
                self.graph.single_out_like(&self.reference[depth + 1], marks, vertex)
                && let Some(images) = self.extend(&next, depth + 1)
            {
                return Some(images);
            }
        }
        None
    }

    /// Both lists hold each vertex once, so the mapping is a permutation. One that takes every
    /// linked pair to a pair of its own kind, and keeps weights, is an automorphism.
    fn checked_mapping(&mut self, marks: &[u64]) -> Option<Vec<u32>> {
        let mut images = vec![0; marks.len()];
        for (from, to) in by_mark(&self.reference.last()?.of).into_iter().zip(by_mark(marks)) {
            images[from.1 as usize] = to.1;
        }
        self.graph.work += 6 * self.graph.round_work();
        let row_of = |vertex: u32| self.graph.rows[vertex as usize] as usize;
        let conflict =
            |a: u32, b: u32| words::contains(self.matrix.conflicts.row(row_of(a)), row_of(b));
        let keeps_links = |vertex: u32| {
            let image = images[vertex as usize];
            let mut linked = self.graph.linked_to(vertex as usize).iter();
            self.matrix.weight(row_of(vertex)) == self.matrix.weight(row_of(image))
                && linked.all(|&other| {
                    conflict(vertex, other) == conflict(image, images[other as usize])
                })
        };
        (0..images.len() as u32).all(keeps_links).then_some(images)
    }
}
