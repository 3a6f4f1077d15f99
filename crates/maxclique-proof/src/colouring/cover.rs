//! Covers the weights of as many vertices as it can within a limit.
//!
//! A class is a set of vertices that all conflict. It covers some weight of each, and costs that much once.

use maxclique::internals::{Submatrix, words};

use super::propagation::{Class, Group};
use crate::derivation::Derivation;
use crate::part::Part;
use crate::{Error, Vertex, Weight};

/// A vertex that needs more groups than this is cheaper to branch on.
const MAX_GROUPS_PER_VERTEX: usize = 6;

/// A few milliseconds, since a node cannot be stopped.
const MAX_PROPAGATION_WORK: u64 = 5_000_000;

pub struct Cover {
    classes: Vec<Class>,
    groups: Vec<(Group, Weight)>,
    /// What is left of the limit.
    spare: Weight,
}

impl Cover {
    /// Also returns the vertices that it leaves over, in the same order.
    pub fn find(
        part: &Part,
        matrix: &Submatrix,
        vertices: &[Vertex],
        limit: Weight,
        work: &mut u64,
    ) -> (Self, Vec<Vertex>) {
        let mut cover = Self { classes: Vec::new(), groups: Vec::new(), spare: limit };
        let mut left_over = vertices.to_vec();
        left_over.retain(|&vertex| {
            let weight = part.weight(vertex);
            *work += 30 + 2 * cover.classes.len() as u64;
            let fits = cover.room_for(vertex) >= weight || cover.make_room(vertex, weight, matrix);
            if fits {
                cover.insert(vertex, weight, matrix);
            }
            !fits
        });
        let until = *work + MAX_PROPAGATION_WORK;
        left_over.retain(|&vertex| {
            *work > until || !cover.insert_by_propagation(vertex, part.weight(vertex), matrix, work)
        });
        (cover, left_over)
    }

    fn room_for(&self, vertex: Vertex) -> Weight {
        let fitting = self.classes.iter().filter(|class| class.fits(vertex));
        self.spare + fitting.map(|class| class.weight).sum::<Weight>()
    }

    /// There has to be room.
    fn insert(&mut self, vertex: Vertex, mut weight: Weight, matrix: &Submatrix) {
        for index in 0..self.classes.len() {
            let class = &mut self.classes[index];
            if weight == 0 || !class.fits(vertex) {
                continue;
            }
            let rest = (class.weight > weight)
                .then(|| Class { weight: class.weight - weight, ..class.clone() });
            class.weight = class.weight.min(weight);
            weight -= class.weight;
            class.add(vertex, matrix);
            self.classes.extend(rest);
        }
        if weight > 0 {
            self.spare -= weight;
            self.classes.push(Class::new(&[vertex], weight, matrix));
        }
    }

    /// Moves the one member of a class that keeps `vertex` out to another class, as Tomita and others recolour.
    fn make_room(&mut self, vertex: Vertex, weight: Weight, matrix: &Submatrix) -> bool {
        let conflicts = matrix.conflicts.row(vertex as usize);
        for from in 0..self.classes.len() {
            let class = &self.classes[from];
            let mut in_the_way =
                class.members.iter().filter(|&&other| !words::contains(conflicts, other as usize));
            let (Some(&moved), None) = (in_the_way.next(), in_the_way.next()) else { continue };
            let takes_it = |other: &Class| other.weight == class.weight && other.fits(moved);
            if let Some(to) =
                self.classes.iter().position(takes_it).filter(|_| class.weight >= weight)
            {
                let rest: Vec<Vertex> =
                    class.members.iter().copied().filter(|&other| other != moved).collect();
                self.classes[from] = Class::new(&rest, class.weight, matrix);
                self.classes[to].add(moved, matrix);
                return true;
            }
        }
        false
    }

    /// Each group takes some weight from its classes, and covers that much of `vertex` at no cost.
    fn insert_by_propagation(
        &mut self,
        vertex: Vertex,
        weight: Weight,
        matrix: &Submatrix,
        work: &mut u64,
    ) -> bool {
        let (room, groups_before) = (self.room_for(vertex).min(weight), self.groups.len());
        let mut missing = weight - room;
        while missing > 0
            && self.groups.len() < groups_before + MAX_GROUPS_PER_VERTEX
            && let Some(group) = Group::find(vertex, &self.classes, matrix, work)
        {
            let share =
                group.classes().map(|class| self.classes[class].weight).fold(missing, Weight::min);
            group.classes().for_each(|class| self.classes[class].weight -= share);
            missing -= share;
            self.groups.push((group, share));
        }
        if missing > 0 {
            for (group, share) in self.groups.drain(groups_before..) {
                group.classes().for_each(|class| self.classes[class].weight += share);
            }
            return false;
        }
        self.classes.retain(|class| class.weight > 0);
        self.insert(vertex, room, matrix);
        true
    }

    /// Proves the limit for the covered vertices.
    pub fn push(&self, part: &Part, proof: &mut Derivation<'_>) -> Result<(), Error> {
        proof.push_sum(&self.classes, |proof, class| {
            part.push_clique(class.members.iter().copied(), proof)?;
            proof.multiply(class.weight);
            Ok(())
        })?;
        proof.push_sum(&self.groups, |proof, (group, weight)| {
            group.push(part, proof)?;
            proof.multiply(*weight);
            Ok(())
        })?;
        proof.add();
        Ok(())
    }
}
