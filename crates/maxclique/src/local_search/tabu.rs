//! Tabu search for heavy cliques, with the push move of Zhou, Hao and Goëffon (2017). It proves
//! nothing.
//!
//! Each step pushes in the outsider that gains the most, or loses the least, once the members that
//! it conflicts with have left. Those may not come back for a few steps.

use super::LocalSearch;
use crate::bitset::{Backend, vectorised, words};
use crate::graph::Submatrix;
use crate::{Vertex, Weight};

/// It starts afresh after this many steps, for each member, without a better clique.
const MAX_IDLE_STEPS: u64 = 20;

pub struct TabuSearch<'a> {
    matrix: &'a Submatrix,
    members: Vec<usize>,
    weight: Weight,
    /// For each row, its weight less that of the members it conflicts with.
    gains: Vec<i64>,
    /// The step from which each row may join. For a member it is never.
    free_at: Vec<u64>,
    step: u64,
    /// The heaviest clique since the last fresh start, and its step.
    peak: (Weight, u64),
    random: fastrand::Rng,
    best: Vec<Vertex>,
    pub best_weight: Weight,
    work: u64,
}

impl LocalSearch for TabuSearch<'_> {
    fn run(&mut self, backend: impl Backend, work: u64) {
        let until = self.work + work;
        vectorised!(
            backend,
            while self.work < until {
                self.take_step()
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

impl<'a> TabuSearch<'a> {
    /// Searches `matrix`, which has weights and is not empty.
    pub fn new(matrix: &'a Submatrix, seed: u64) -> Self {
        Self {
            matrix,
            members: Vec::new(),
            weight: 0,
            gains: matrix.weights.iter().map(|&weight| weight as i64).collect(),
            free_at: vec![0; matrix.vertices.len()],
            step: 0,
            peak: (0, 0),
            random: fastrand::Rng::with_seed(seed),
            best: Vec::new(),
            best_weight: 0,
            work: 0,
        }
    }

    #[inline(always)]
    fn take_step(&mut self) {
        self.step += 1;
        self.work += 30 + self.gains.len() as u64;
        let is_stuck = self.step - self.peak.1 > MAX_IDLE_STEPS * self.members.len() as u64;
        if is_stuck {
            while let Some(member) = self.members.pop() {
                self.note_leaving(member, 0);
            }
            self.peak = (0, self.step);
        }
        let (start, step) = (self.random.usize(..self.gains.len()), self.step);
        let Some(row) = (if is_stuck { Some(start) } else { self.best_move(start) }) else {
            return;
        };

        let mut members = std::mem::take(&mut self.members);
        members.retain(|&member| {
            let stays = !words::contains(self.matrix.conflicts.row(row), member);
            if !stays {
                let tenure = self.random.u64(4..12);
                self.note_leaving(member, step + tenure);
            }
            stays
        });
        members.push(row);
        self.members = members;
        self.free_at[row] = u64::MAX;
        self.weight += self.matrix.weights[row];
        self.shift_gains(row, -1);

        self.peak = if self.weight > self.peak.0 { (self.weight, step) } else { self.peak };
        if self.weight > self.best_weight {
            self.best_weight = self.weight;
            self.best = self.members.iter().map(|&member| self.matrix.vertices[member]).collect();
        }
    }

    /// Among equals, the first from `start` on, going round.
    #[inline(always)]
    fn best_move(&self, start: usize) -> Option<usize> {
        let allowed = |gain: i64, free_at: u64| if free_at <= self.step { gain } else { i64::MIN };
        let most = self
            .gains
            .iter()
            .zip(&self.free_at)
            .fold(i64::MIN, |most, (&gain, &at)| most.max(allowed(gain, at)));
        let mut rows = (start..self.gains.len()).chain(0..start);
        rows.find(|&row| self.gains[row] == most && self.free_at[row] <= self.step)
    }

    #[inline(always)]
    fn note_leaving(&mut self, member: usize, free_at: u64) {
        self.free_at[member] = free_at;
        self.weight -= self.matrix.weights[member];
        self.shift_gains(member, 1);
    }

    #[inline(always)]
    fn shift_gains(&mut self, row: usize, sign: i64) {
        let change = sign * self.matrix.weights[row] as i64;
        for (gains, &conflicts) in self.gains.chunks_mut(64).zip(self.matrix.conflicts.row(row)) {
            for (bit, gain) in gains.iter_mut().enumerate() {
                *gain += change & ((conflicts >> bit & 1) as i64).wrapping_neg();
            }
        }
        self.work += self.gains.len() as u64 / 2;
    }
}
