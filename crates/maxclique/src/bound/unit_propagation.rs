//! Colouring, and then unit propagation over the colour classes, as in Li and Quan's MaxSAT bound (2010).
//!
//! A clique of more than `needed` among `needed` classes and one more vertex takes that vertex and
//! a member of every class. So assume the vertex, drop what conflicts with it, and assume any member
//! that is the last of its class. If a class empties, then the vertex and the classes that led there
//! give a clique one vertex fewer than their number, and the vertex needs no branch. Those classes
//! are spent: the savings add up only while no class is in two such groups.

use super::branch::Branch;
use crate::bitset::{Scratch, words};
use crate::graph::Submatrix;

#[derive(Debug, Default)]
pub struct ColourClasses {
    /// The coloured rows, class by class. Class `c` is `members[starts[c]..starts[c + 1]]`.
    members: Vec<u32>,
    starts: Vec<u32>,
    class_of: Vec<u32>,
    left_over: Scratch,
    /// The members of the classes that are not spent.
    unspent: Scratch,
    alive: Scratch,
    /// For each class, how many members it has and the XOR of their rows, which names the last.
    tallies: Vec<Tally>,
    live_tallies: Vec<Tally>,
    singletons: Vec<u32>,
    /// The classes with one live member, in the order that they are assumed.
    units: Vec<u32>,
    /// For each dropped row, the class whose member dropped it.
    dropped_by: Vec<u32>,
    blamed: Vec<u32>,
    pub work: u64,
}

#[derive(Debug, Clone, Copy, Default)]
struct Tally {
    count: u32,
    rows: u32,
}

/// Stands in `dropped_by` for the vertex being tested.
const THE_VERTEX: u32 = u32::MAX;

impl ColourClasses {
    /// Colours up to `needed` classes, and returns how many candidates are left over.
    #[inline(always)]
    pub fn colour<const LINE: usize>(
        &mut self,
        matrix: &Submatrix,
        candidates: &[u64],
        needed: u32,
    ) -> usize {
        let width = words::known_width::<LINE>(matrix.width());
        self.members.clear();
        self.starts.clear();
        self.starts.push(0);
        let (left_over, fitting) = (self.left_over.resize(width), self.alive.resize(width));
        left_over.copy_from_slice(&candidates[..width]);
        while self.starts.len() <= needed as usize && !words::is_empty(left_over) {
            fitting.copy_from_slice(left_over);
            while let Some(row) = words::first(fitting) {
                self.members.push(row as u32);
                words::remove(left_over, row);
                words::intersect(fitting, &matrix.conflicts.words()[row * width..][..width]);
            }
            self.starts.push(self.members.len() as u32);
        }
        self.work += (self.members.len() * (4 + width / 4)) as u64;
        words::count(left_over)
    }

    /// How many candidates the last colouring left over.
    pub fn left_over(&self) -> usize {
        words::count(&self.left_over)
    }

    /// Drops from the left-over candidates those that propagation excuses.
    #[inline(always)]
    pub fn propagate<const LINE: usize>(&mut self, matrix: &Submatrix) {
        let width = words::known_width::<LINE>(matrix.width());
        self.class_of.resize(matrix.vertices.len(), 0);
        self.dropped_by.resize(matrix.vertices.len(), 0);
        let unspent = self.unspent.resize(width);
        unspent.fill(0);
        self.tallies.clear();
        self.singletons.clear();
        for (class, ends) in self.starts.windows(2).enumerate() {
            let mut tally = Tally { count: ends[1] - ends[0], rows: 0 };
            for &row in &self.members[ends[0] as usize..ends[1] as usize] {
                self.class_of[row as usize] = class as u32;
                words::insert(unspent, row as usize);
                tally.rows ^= row;
            }
            self.tallies.push(tally);
            self.singletons.extend((tally.count == 1).then_some(class as u32));
        }
        for index in 0..width {
            for bit in words::elements(&[self.left_over[index]]) {
                if let Some(emptied) = self.assume::<LINE>(matrix, 64 * index + bit) {
                    self.spend(emptied);
                    self.left_over[index] ^= 1 << bit;
                }
            }
        }
    }

    /// Follows the consequences of choosing `row`, and returns a class that empties.
    #[inline(always)]
    fn assume<const LINE: usize>(&mut self, matrix: &Submatrix, mut row: usize) -> Option<u32> {
        let width = words::known_width::<LINE>(matrix.width());
        let alive = &mut self.alive[..width];
        alive.copy_from_slice(&self.unspent[..width]);
        self.live_tallies.clone_from(&self.tallies);
        self.units.clone_from(&self.singletons);
        let (mut cause, mut assumed) = (THE_VERTEX, 0);
        loop {
            let conflicts = &matrix.conflicts.words()[row * width..][..width];
            for index in 0..width {
                let dropped = alive[index] & conflicts[index];
                alive[index] ^= dropped;
                self.work += 2 + 2 * u64::from(dropped.count_ones());
                for bit in words::elements(&[dropped]) {
                    let row = 64 * index + bit;
                    let class = self.class_of[row];
                    self.dropped_by[row] = cause;
                    let tally = &mut self.live_tallies[class as usize];
                    *tally = Tally { count: tally.count - 1, rows: tally.rows ^ row as u32 };
                    match tally.count {
                        0 => return Some(class),
                        1 => self.units.push(class),
                        _ => {}
                    }
                }
            }
            cause = *self.units.get(assumed)?;
            assumed += 1;
            row = self.live_tallies[cause as usize].rows as usize;
        }
    }

    /// Spends `emptied`, and the classes that caused it to empty.
    #[inline(always)]
    fn spend(&mut self, emptied: u32) {
        self.blamed.clear();
        self.blamed.push(emptied);
        self.tallies[emptied as usize].count = 0;
        while let Some(class) = self.blamed.pop() {
            let class = class as usize;
            for &row in &self.members[self.starts[class] as usize..self.starts[class + 1] as usize]
            {
                words::remove(&mut self.unspent, row as usize);
                let cause = self.dropped_by[row as usize];
                if !words::contains(&self.alive, row as usize)
                    && cause != THE_VERTEX
                    && std::mem::take(&mut self.tallies[cause as usize].count) > 0
                {
                    self.blamed.push(cause);
                }
            }
        }
        self.singletons.retain(|&class| self.tallies[class as usize].count > 0);
    }

    /// Lists the left-over candidates as branches, last to be taken first. A clique gains at most
    /// one vertex for each further class that they take.
    #[inline(always)]
    pub fn list_branches(&mut self, matrix: &Submatrix, needed: u32, branches: &mut Vec<Branch>) {
        branches.clear();
        let mut gain = needed;
        let (left_over, fitting) = (&mut *self.left_over, &mut *self.alive);
        while !words::is_empty(left_over) {
            gain += 1;
            fitting.copy_from_slice(left_over);
            while let Some(row) = words::first(fitting) {
                branches.push(Branch::take(row as u32, gain));
                words::remove(left_over, row);
                words::intersect(fitting, matrix.conflicts.row(row));
            }
        }
    }
}
