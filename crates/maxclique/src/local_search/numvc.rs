//! NuMVC, the edge weighting search of Cai, Su, Luo and Sattar (2013). It proves nothing.
//!
//! It holds one vertex more than its best clique, and swaps vertices to be rid of the conflicts
//! among them. A conflict that stays gets heavier, which pushes the search out of the traps that
//! structured graphs set for phased search.

use super::LocalSearch;
use crate::Vertex;
use crate::bitset::{Backend, vectorised, words};
use crate::graph::Submatrix;

/// Added to the cost of a vertex that may not join.
const BARRED: u32 = 1 << 30;

/// Weights are scaled down before they can bring a cost near `BARRED`.
const MAX_WEIGHT_ADDED: u64 = 1 << 28;

#[derive(Debug, Clone, Copy)]
struct Conflict {
    other: u32,
    weight: u32,
}

pub struct NuMvc<'a> {
    vertices: &'a [Vertex],
    /// Row `r` has `conflicts[starts[r]..starts[r + 1]]`, in increasing order.
    starts: Vec<usize>,
    conflicts: Vec<Conflict>,
    /// For each row, the weight of its conflicts with members. Members are barred too.
    costs: Vec<u32>,
    /// Whether a row that it conflicts with has moved since it joined.
    may_leave: Vec<bool>,
    moved_at: Vec<u64>,
    /// The conflicts among members, as positions in `conflicts`: one for each direction.
    broken: Vec<[usize; 2]>,
    last_to_leave: Option<usize>,
    steps: u64,
    weight_added: u64,
    random: fastrand::Rng,
    best: Vec<Vertex>,
    work: u64,
}

impl LocalSearch for NuMvc<'_> {
    fn run(&mut self, backend: impl Backend, work: u64) {
        let until = self.work + work;
        vectorised!(
            backend,
            while self.work < until {
                self.step()
            }
        );
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn best(&self) -> &[Vertex] {
        &self.best
    }
}

impl<'a> NuMvc<'a> {
    pub fn new(matrix: &'a Submatrix, seed: u64) -> Self {
        let len = matrix.vertices.len();
        let (mut starts, mut conflicts) = (vec![0], Vec::new());
        for row in 0..len {
            let others = words::elements(matrix.conflicts.row(row));
            conflicts.extend(others.map(|other| Conflict { other: other as u32, weight: 1 }));
            starts.push(conflicts.len());
        }
        let mut random = fastrand::Rng::with_seed(seed);
        Self {
            vertices: &matrix.vertices,
            work: 4 * conflicts.len() as u64,
            starts,
            conflicts,
            costs: vec![0; len],
            may_leave: vec![true; len],
            moved_at: (0..len).map(|_| random.u64(..len as u64)).collect(),
            broken: Vec::new(),
            last_to_leave: None,
            steps: len as u64,
            weight_added: 0,
            random,
            best: Vec::new(),
        }
    }

    #[inline(always)]
    fn step(&mut self) {
        self.steps += 1;
        self.work += 60 + self.costs.len() as u64 / 5;
        let is_clique = self.broken.is_empty();
        if is_clique {
            let members = self.costs.iter().zip(self.vertices).filter(|(cost, _)| **cost >= BARRED);
            self.best = members.map(|(_, &vertex)| vertex).collect();
            self.last_to_leave = None;
        }
        if let Some(row) = self.cheapest_outsider() {
            self.join(row);
        } else {
            self.last_to_leave = None;
            return;
        }
        if is_clique {
            return;
        }
        let ends = self.broken[self.random.usize(..self.broken.len())];
        let [a, b] = ends.map(|position| self.conflicts[position].other as usize);
        let urge = |row: usize| (self.may_leave[row], self.costs[row], !self.moved_at[row]);
        self.leave(if urge(a) > urge(b) { a } else { b });
        self.make_broken_heavier();
    }

    /// Among equals, the one that has stayed out longest.
    #[inline(always)]
    fn cheapest_outsider(&mut self) -> Option<usize> {
        let banned = self.last_to_leave.inspect(|&row| self.costs[row] += BARRED);
        let least = self.costs.iter().fold(BARRED - 1, |least, &cost| least.min(cost));
        let mut oldest = (u64::MAX, None);
        for (index, costs) in self.costs.chunks(32).enumerate() {
            if costs.iter().fold(false, |any, &cost| any | (cost == least)) {
                self.work += 40;
                let rows = (32 * index..).zip(costs).filter(|&(_, &cost)| cost == least);
                oldest =
                    rows.map(|(row, _)| (self.moved_at[row], Some(row))).fold(oldest, Ord::min);
            }
        }
        banned.inspect(|&row| self.costs[row] -= BARRED);
        oldest.1
    }

    #[inline(always)]
    fn join(&mut self, row: usize) {
        for position in self.starts[row]..self.starts[row + 1] {
            let Conflict { other, weight } = self.conflicts[position];
            let other = other as usize;
            self.costs[other] += weight;
            if self.costs[other] >= BARRED {
                self.may_leave[other] = true;
                let back = &self.conflicts[self.starts[other]..self.starts[other + 1]];
                let offset = back.partition_point(|conflict| (conflict.other as usize) < row);
                self.broken.push([position, self.starts[other] + offset]);
            }
        }
        self.costs[row] += BARRED;
        self.may_leave[row] = false;
        self.note_move(row);
    }

    #[inline(always)]
    fn leave(&mut self, row: usize) {
        for conflict in &self.conflicts[self.starts[row]..self.starts[row + 1]] {
            self.costs[conflict.other as usize] -= conflict.weight;
        }
        self.broken.retain(|ends| {
            let [a, b] = ends.map(|position| self.conflicts[position].other as usize);
            let stays = a != row && b != row;
            self.may_leave[a] |= !stays;
            self.may_leave[b] |= !stays;
            stays
        });
        self.costs[row] -= BARRED;
        self.last_to_leave = Some(row);
        self.note_move(row);
    }

    #[inline(always)]
    fn note_move(&mut self, row: usize) {
        self.moved_at[row] = self.steps;
        self.work += (self.starts[row + 1] - self.starts[row]) as u64 * 3 / 4;
    }

    #[inline(always)]
    fn make_broken_heavier(&mut self) {
        for &position in self.broken.as_flattened() {
            let conflict = &mut self.conflicts[position];
            conflict.weight += 1;
            self.costs[conflict.other as usize] += 1;
        }
        self.work += 8 * self.broken.len() as u64;
        self.weight_added += self.broken.len() as u64;
        let heavy = (self.conflicts.len() * self.costs.len() / 4) as u64;
        if self.weight_added > heavy.min(MAX_WEIGHT_ADDED) {
            self.forget();
        }
    }

    /// Scales the weights down, so that recent ones count for more.
    #[cold]
    fn forget(&mut self) {
        self.weight_added /= 3;
        self.conflicts
            .iter_mut()
            .for_each(|conflict| conflict.weight = conflict.weight.div_ceil(3));
        for row in 0..self.costs.len() {
            let conflicts = self.conflicts[self.starts[row]..self.starts[row + 1]].iter();
            let with_members = conflicts.filter(|c| self.costs[c.other as usize] >= BARRED);
            self.costs[row] =
                (self.costs[row] & BARRED) + with_members.map(|c| c.weight).sum::<u32>();
        }
        self.work += 2 * self.conflicts.len() as u64;
    }
}
