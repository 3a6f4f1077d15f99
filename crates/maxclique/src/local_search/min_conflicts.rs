//! A search for a clique with a vertex in every class of a partition, after Rosin's ULSA (2014). It
//! proves nothing.
//!
//! It always holds one vertex of each class. A step takes a random conflict between two of them,
//! and swaps the one that has stayed longer for the vertex of its class with the fewest conflicts.
//! If that would add conflicts, it weighs swapping the other too.

use super::MatrixSearch;
use crate::Vertex;
use crate::bitset::{Backend, Counters, vectorised, words};
use crate::bound::partition::Partition;
use crate::graph::Submatrix;

pub struct MinConflicts<'a> {
    /// It has the rows of each class together.
    matrix: &'a Submatrix,
    partition: &'a Partition,
    /// For each class, the row held and the step that took it.
    held: Vec<(usize, u64)>,
    held_rows: Vec<u64>,
    /// For each row, its conflicts with those held. Its own class counts too.
    counts: Counters,
    /// The pairs of classes whose rows conflict.
    conflicts: Vec<[usize; 2]>,
    steps: u64,
    random: fastrand::Rng,
    best: Vec<Vertex>,
}

/// The best of the rows that could replace a held one, all in one word.
#[derive(Clone, Copy)]
struct Swaps {
    /// How many conflicts each adds.
    growth: isize,
    word: usize,
    bits: u64,
}

impl<'a> MinConflicts<'a> {
    pub fn new(matrix: &'a Submatrix, partition: &'a Partition, seed: u64) -> Self {
        let mut counts = Counters::default();
        counts.reset(matrix.width(), partition.len());
        Self {
            matrix,
            partition,
            held: Vec::new(),
            held_rows: vec![0; matrix.width()],
            counts,
            conflicts: Vec::new(),
            steps: 0,
            random: fastrand::Rng::with_seed(seed),
            best: Vec::new(),
        }
    }

    #[inline(always)]
    fn run_until<const LINE: usize>(&mut self, work: u64) {
        for class in self.held.len()..self.partition.len() {
            let rows = self.partition.rows(class);
            let row = rows.clone().min_by_key(|&row| self.counts.get(row)).unwrap_or(rows.start);
            self.held.push((row, 0));
            self.hold::<LINE>(class, row);
        }
        while !self.conflicts.is_empty() && self.work() < work {
            self.step::<LINE>();
            // Dropping a vertex for each conflict leaves a clique.
            if self.held.len() > self.best.len() + self.conflicts.len() {
                self.keep_best();
            }
        }
        if self.conflicts.is_empty() {
            self.keep_best();
        }
    }

    #[inline(always)]
    fn step<const LINE: usize>(&mut self) {
        let [a, b] = self.conflicts[self.random.usize(..self.conflicts.len())];
        let (older, newer) = if self.held[a].1 <= self.held[b].1 { (a, b) } else { (b, a) };
        let (mut class, mut swaps) = (older, self.best_swaps(older));
        // Swapping in the same class twice running would only undo the last step.
        if swaps.growth > 0 && (self.held[newer].1 != self.steps || swaps.bits == 0) {
            let other = self.best_swaps(newer);
            if self.is_preferred(other, swaps) {
                (class, swaps) = (newer, other);
            }
        }
        self.steps += 1;
        let rank = self.random.usize(..swaps.bits.count_ones().max(1) as usize);
        let Some(bit) = words::nth(&[swaps.bits], rank) else { return };
        let dropped = self.held[class].0;
        words::remove(&mut self.held_rows, dropped);
        self.counts.decrement::<LINE>(self.matrix.conflicts.row(dropped));
        self.conflicts.retain(|pair| !pair.contains(&class));
        self.hold::<LINE>(class, 64 * swaps.word + bit);
    }

    #[inline(always)]
    fn best_swaps(&mut self, class: usize) -> Swaps {
        let (rows, held) = (self.partition.rows(class), self.held[class].0);
        // Every other row of the class conflicts with the held one, which would go.
        let now = self.counts.get(held) as isize + 1;
        let mut best = Swaps { growth: isize::MAX, word: 0, bits: 0 };
        for word in rows.start / 64..rows.end.div_ceil(64) {
            let of_class =
                words::prefix_word(rows.end, word) & !words::prefix_word(rows.start, word);
            let (least, bits) = self.counts.least_in_word(word, of_class & !self.held_rows[word]);
            let swaps = Swaps { growth: least as isize - now, word, bits };
            if self.is_preferred(swaps, best) {
                best = swaps;
            }
        }
        best
    }

    /// Ties are broken so that each of their rows is as likely.
    #[inline(always)]
    fn is_preferred(&mut self, a: Swaps, b: Swaps) -> bool {
        let (of_a, of_b) = (a.bits.count_ones(), b.bits.count_ones());
        of_a > 0
            && (a.growth < b.growth
                || a.growth == b.growth && self.random.u32(..of_a + of_b) < of_a)
    }

    #[inline(always)]
    fn hold<const LINE: usize>(&mut self, class: usize, row: usize) {
        let conflicts = self.matrix.conflicts.row(row);
        self.counts.increment::<LINE>(conflicts);
        for (word, (conflicts, held)) in conflicts.iter().zip(&self.held_rows).enumerate() {
            for bit in words::elements(&[conflicts & held]) {
                self.conflicts
                    .push([class, self.partition.class_of(self.matrix.vertices[64 * word + bit])]);
            }
        }
        words::insert(&mut self.held_rows, row);
        self.held[class] = (row, self.steps);
    }

    fn keep_best(&mut self) {
        let mut rows = self.held_rows.clone();
        self.conflicts.iter().for_each(|&[class, _]| words::remove(&mut rows, self.held[class].0));
        self.best = words::elements(&rows).map(|row| self.matrix.vertices[row]).collect();
    }
}

impl MatrixSearch for MinConflicts<'_> {
    fn run(&mut self, backend: impl Backend, work: u64) {
        let until = self.work() + work;
        vectorised!(backend, self.matrix.width(), |LINE| self.run_until::<LINE>(until));
    }

    fn work(&self) -> u64 {
        self.steps * (60 + 3 * self.matrix.width() as u64)
    }

    fn best(&self) -> &[Vertex] {
        &self.best
    }
}
