//! Pullan's phased local search (2006, and with weights 2008). It proves nothing.
//!
//! A climb adds vertices while it can, and otherwise swaps in a vertex that conflicts with just one
//! member, never taking the same vertex twice. Then the clique is perturbed and the next climb
//! starts. Climbs take turns among three ways of choosing, since each finds cliques that the others
//! miss.

use super::MatrixSearch;
use crate::bitset::{Backend, BitMatrix, Counters, vectorised, words};
use crate::graph::Submatrix;
use crate::{Vertex, Weight};

/// The most that a penalty can be.
const MAX_PENALTY: usize = 255;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Preference {
    None,
    /// Vertices that have ended few recent climbs, which brings out cliques of low degree.
    LowPenalty,
    /// Vertices of high degree, or heavy ones if their weights differ.
    Greedy,
}

/// A greedy choice tells this many grades of weight apart. With more it would seldom have a tie to
/// break, and would make the same cliques again and again.
const GRADES: f64 = 15.0;

/// Each preference has this many climbs in a row.
const PHASE: u32 = 50;

/// The rows of `PhasedSearch::sets` that outlast a climb. [`rows`] gives all six.
const MEMBERS: usize = 0;
const CANDIDATES: usize = 5;

pub struct PhasedSearch<'a> {
    matrix: &'a Submatrix,
    random: fastrand::Rng,
    sets: BitMatrix,
    weight: Weight,
    /// For each vertex, how many members it conflicts with.
    clashes: Counters,
    /// A greedy choice takes a vertex with the least.
    handicaps: Counters,
    penalties: Counters,
    /// Penalties fall by one after this many climbs.
    penalty_delay: u32,
    climbs_since_decay: u32,
    climbs: u32,
    /// It stops at a clique of this weight.
    pub enough: Weight,
    best: Vec<Vertex>,
    best_weight: Weight,
    work: u64,
}

impl MatrixSearch for PhasedSearch<'_> {
    fn run(&mut self, backend: impl Backend, work: u64) {
        let until = self.work + work;
        vectorised!(backend, self.matrix.width(), |LINE| {
            while self.work < until && self.best_weight < self.enough {
                self.climb_and_perturb::<LINE>();
            }
        });
    }

    fn work(&self) -> u64 {
        self.work
    }

    fn best(&self) -> &[Vertex] {
        &self.best
    }
}

impl<'a> PhasedSearch<'a> {
    /// Searches `matrix`, which is not empty.
    pub fn new(backend: impl Backend, matrix: &'a Submatrix, seed: u64) -> Self {
        let (len, width) = (matrix.vertices.len(), matrix.width());
        let mut search = Self {
            matrix,
            random: fastrand::Rng::with_seed(seed),
            sets: BitMatrix::default(),
            weight: 0,
            clashes: Counters::default(),
            handicaps: Counters::default(),
            penalties: Counters::default(),
            penalty_delay: 2,
            climbs_since_decay: 0,
            climbs: 0,
            enough: Weight::MAX,
            best: Vec::new(),
            best_weight: 0,
            work: 0,
        };
        search.sets.reshape_oblong(CANDIDATES + 1, width);
        words::fill(search.sets.row_mut(CANDIDATES), len);
        search.penalties.reset(width, MAX_PENALTY);
        let heaviest = matrix.weights.iter().copied().max().unwrap_or(1);
        let is_weighted = matrix.weights.iter().any(|&weight| weight != heaviest);
        let grade = |row| GRADES * (1.0 - matrix.weight(row) as f64 / heaviest as f64);
        search.handicaps.reset(width, if is_weighted { GRADES as usize } else { len });
        let mut most_conflicts = 0;
        vectorised!(backend, {
            for row in 0..len {
                let conflicts = words::count(matrix.conflicts.row(row));
                most_conflicts = most_conflicts.max(conflicts);
                let handicap = if is_weighted { grade(row) as usize } else { conflicts };
                search.handicaps.raise_from_zero(row, handicap);
            }
        });
        search.clashes.reset(width, most_conflicts);
        search
    }

    #[inline(always)]
    fn climb_and_perturb<const LINE: usize>(&mut self) {
        let preference = match self.climbs / PHASE % 3 {
            0 => Preference::Greedy,
            1 => Preference::None,
            _ => Preference::LowPenalty,
        };
        self.climbs = self.climbs.wrapping_add(1);
        self.climb::<LINE>(preference);
        if preference == Preference::LowPenalty {
            self.penalise::<LINE>();
            self.sets.row_mut(MEMBERS).fill(0);
            self.clashes.clear();
            self.weight = 0;
            let row = self.random.usize(..self.matrix.vertices.len());
            self.add::<LINE>(row);
        } else {
            self.work += 30;
            let row = self.random.usize(..self.matrix.vertices.len());
            if !words::contains(self.sets.row(MEMBERS), row) {
                self.force_in::<LINE>(row);
            }
        }
    }

    #[inline(always)]
    fn climb<const LINE: usize>(&mut self, preference: Preference) {
        let width = words::known_width::<LINE>(self.matrix.width());
        let [members, unused, _, _, peak, candidates] = rows(&mut self.sets, width);
        unused.copy_from_slice(candidates);
        words::subtract(unused, members);
        peak.copy_from_slice(members);
        loop {
            let [members, unused, addable, swappable, peak, candidates] =
                rows(&mut self.sets, width);
            self.clashes.zeros_and_ones::<LINE>(addable, swappable);
            words::intersect(addable, candidates);
            words::subtract(addable, members);
            let is_growing = !words::is_empty(addable);
            let choices = if is_growing {
                addable
            } else {
                if self.weight > self.best_weight {
                    self.best_weight = self.weight;
                    self.best.clear();
                    self.best.extend(words::elements(members).map(|row| self.matrix.vertices[row]));
                }
                words::intersect(swappable, unused);
                if words::is_empty(swappable) || words::count_common(peak, members) == 0 {
                    return;
                }
                swappable
            };
            match preference {
                Preference::None => {}
                Preference::LowPenalty => self.penalties.keep_least::<LINE>(choices),
                Preference::Greedy => self.handicaps.keep_least::<LINE>(choices),
            }
            let rank = self.random.u32(..words::count(choices) as u32) as usize;
            let row = words::nth(choices, rank).unwrap_or_default();
            words::remove(unused, row);
            if is_growing {
                words::insert(members, row);
                peak.copy_from_slice(members);
                self.add::<LINE>(row);
            } else {
                self.force_in::<LINE>(row);
            }
            self.work += 40 + 5 * width as u64;
        }
    }

    #[inline(always)]
    fn add<const LINE: usize>(&mut self, row: usize) {
        let width = words::known_width::<LINE>(self.matrix.width());
        words::insert(self.sets.row_mut(MEMBERS), row);
        self.clashes.increment::<LINE>(&self.matrix.conflicts.row(row)[..width]);
        self.weight += self.matrix.weight(row);
    }

    /// Adds `row`, and removes the members that it conflicts with.
    #[inline(always)]
    fn force_in<const LINE: usize>(&mut self, row: usize) {
        let width = words::known_width::<LINE>(self.matrix.width());
        let conflicts = &self.matrix.conflicts;
        let members = &mut self.sets.row_mut(MEMBERS)[..width];
        while let Some(rival) = words::first_common(members, &conflicts.row(row)[..width]) {
            words::remove(members, rival);
            self.clashes.decrement::<LINE>(&conflicts.row(rival)[..width]);
            self.weight -= self.matrix.weight(rival);
        }
        self.add::<LINE>(row);
    }

    /// Raises the members' penalties, and now and then lowers everyone's, so that about three
    /// quarters of the vertices have one.
    #[inline(always)]
    fn penalise<const LINE: usize>(&mut self) {
        let width = words::known_width::<LINE>(self.matrix.width());
        let [members, _, penalised, ones, _, candidates] = rows(&mut self.sets, width);
        self.penalties.increment::<LINE>(members);
        self.work += 30;
        self.climbs_since_decay += 1;
        if self.climbs_since_decay < self.penalty_delay {
            return;
        }
        self.climbs_since_decay = 0;
        self.penalties.zeros_and_ones::<LINE>(penalised, ones);
        penalised.iter_mut().zip(&*candidates).for_each(|(word, all)| *word = !*word & all);
        self.penalties.decrement::<LINE>(penalised);
        let left = words::count(penalised) - words::count(ones);
        if 4 * left < 3 * self.matrix.vertices.len() {
            self.penalty_delay += 1;
        } else {
            self.penalty_delay = (self.penalty_delay - 1).max(1);
        }
    }
}

#[inline(always)]
fn rows(sets: &mut BitMatrix, width: usize) -> [&mut [u64]; CANDIDATES + 1] {
    let (mut rest, mut rows) = (sets.words_mut(), <[&mut [u64]; CANDIDATES + 1]>::default());
    for row in &mut rows {
        (*row, rest) = rest.split_at_mut(width);
    }
    rows
}
