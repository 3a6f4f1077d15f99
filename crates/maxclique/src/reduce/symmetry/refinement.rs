//! Tells vertices apart by their surroundings.
//!
//! A vertex's mark is a hash of its last mark and its neighbours', so an automorphism keeps marks.
//! A collision can only make the search for one fail, since each is checked edge by edge.

use crate::bitset::words;
use crate::graph::Submatrix;

/// A long path takes a round for each step, which is not worth it.
const MAX_ROUNDS: usize = 24;

/// The candidates of a node as lists, of conflicts or of neighbours, whichever are fewer.
#[derive(Debug, Default)]
pub struct Subgraph {
    /// The matrix's row for each vertex.
    pub rows: Vec<u32>,
    starts: Vec<usize>,
    linked: Vec<u32>,
    /// An open-addressed set of marks.
    seen: Vec<u64>,
    pub work: u64,
}

#[derive(Debug, Clone)]
pub struct Marks {
    pub of: Vec<u64>,
    /// How many differ.
    pub distinct: usize,
    /// A hash of each round, which is the same for vertices that an automorphism maps to each other.
    digests: Vec<u64>,
}

impl Subgraph {
    pub fn new(matrix: &Submatrix, candidates: &[u64]) -> Self {
        let rows: Vec<u32> = words::elements(candidates).map(|row| row as u32).collect();
        let mut vertex_of = vec![0; matrix.vertices.len()];
        rows.iter().zip(0..).for_each(|(&row, vertex)| vertex_of[row as usize] = vertex);
        let conflicts_of = |&row: &u32| matrix.conflicts.row(row as usize);
        let conflicts: usize =
            rows.iter().map(|row| words::count_common(conflicts_of(row), candidates)).sum();
        let flip = if 2 * conflicts > rows.len().pow(2) { u64::MAX } else { 0 };

        let (mut starts, mut linked) = (vec![0], Vec::new());
        for row in &rows {
            for (index, (conflicts, candidates)) in
                conflicts_of(row).iter().zip(candidates).enumerate()
            {
                let word = [(conflicts ^ flip) & candidates];
                linked.extend(words::elements(&word).map(|bit| vertex_of[64 * index + bit]));
            }
            starts.push(linked.len());
        }
        let (seen, work) = (vec![0; (4 * rows.len()).next_power_of_two()], 2 * linked.len() as u64);
        Self { rows, starts, linked, seen, work }
    }

    pub fn linked_to(&self, vertex: usize) -> &[u32] {
        &self.linked[self.starts[vertex]..self.starts[vertex + 1]]
    }

    /// The work of one round of refinement.
    pub fn round_work(&self) -> u64 {
        (self.linked.len() / 2 + 3 * self.rows.len()) as u64
    }

    pub fn first_marks(&mut self, matrix: &Submatrix) -> Marks {
        self.refine(self.rows.iter().map(|&row| matrix.weight(row as usize)).collect(), 1)
    }

    /// The marks once `vertex` has been singled out.
    pub fn single_out(&mut self, marks: &Marks, vertex: usize) -> Marks {
        self.refine(with_own_mark(&marks.of, vertex), marks.distinct + 1)
    }

    /// Like [`Self::single_out`], but it gives up once the marks differ from those of `model`.
    pub fn single_out_like(
        &mut self,
        model: &Marks,
        marks: &[u64],
        vertex: usize,
    ) -> Option<Vec<u64>> {
        let mut marks = with_own_mark(marks, vertex);
        model.digests.iter().all(|&digest| self.run_round(&mut marks) == digest).then_some(marks)
    }

    fn refine(&mut self, mut of: Vec<u64>, mut distinct: usize) -> Marks {
        let mut digests = Vec::new();
        while digests.len() < MAX_ROUNDS {
            digests.push(self.run_round(&mut of));
            let before = std::mem::replace(&mut distinct, self.count_distinct(&of));
            if distinct == before || distinct == of.len() {
                break;
            }
        }
        Marks { of, distinct, digests }
    }

    /// Returns the round's digest.
    fn run_round(&mut self, marks: &mut Vec<u64>) -> u64 {
        let next = (0..marks.len()).map(|vertex| {
            let around = self.linked_to(vertex).iter().map(|&other| marks[other as usize]);
            mix(around.fold(marks[vertex].rotate_left(17), u64::wrapping_add))
        });
        *marks = next.collect();
        self.work += self.round_work();
        marks.iter().copied().fold(0, u64::wrapping_add)
    }

    fn count_distinct(&mut self, marks: &[u64]) -> usize {
        self.seen.fill(0);
        let (mask, mut distinct) = (self.seen.len() - 1, 0);
        for &mark in marks {
            let mut slot = (mark >> 32) as usize & mask;
            while self.seen[slot] != 0 && self.seen[slot] != mark {
                slot = (slot + 1) & mask;
            }
            distinct += usize::from(std::mem::replace(&mut self.seen[slot], mark) == 0);
        }
        distinct
    }
}

fn with_own_mark(marks: &[u64], vertex: usize) -> Vec<u64> {
    let mut marks = marks.to_vec();
    marks[vertex] = mix(!marks[vertex]);
    marks
}

/// Never zero, which stands for an empty slot.
pub fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x9e37_79b9_7f4a_7c15) * 0xd6e8_feb8_6659_fd93;
    (product as u64 ^ (product >> 64) as u64) | 1
}
