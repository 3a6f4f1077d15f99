//! The extended weighted struction (Gellner, Lamm, Schulz, Strash and Zaválnij, 2021).
//!
//! Call an independent set of the neighbours of `v` heavy if it outweighs `v`. Some best set has either
//! `v` or exactly one heavy set. So `v` and its neighbours give way to a clique with a vertex for each heavy
//! set, which has that set's other neighbours and weighs what it does beyond `v`. The set gains the weight
//! of `v`. Funnels are the case in which every heavy set has one and the same vertex.
//!
//! A heavy set is left out if another could always replace it, as in [`domination`](super::domination).

use std::cmp::Reverse;

use crate::bitset::words;
use crate::graph::Marks;
use crate::reduce::graph::ReducibleGraph;
use crate::reduce::lifting::StepKind;
use crate::{Vertex, Weight};

/// A set of neighbours is one word.
const MAX_DEGREE: usize = 64;

/// The neighbours may have this many neighbours in all. Hubs would be copied for each heavy set.
const MAX_DEGREE_SUM: usize = 4096;

/// This many heavy sets are listed for each that may stay, since most of a long list are replaceable.
const LISTED_PER_KEPT: usize = 3;

/// A struction that has been worked out, and can be made.
#[derive(Default)]
pub struct Struction {
    centre: Vertex,
    /// The heaviest first.
    neighbours: Vec<Vertex>,
    weights: Vec<Weight>,
    /// For each neighbour, those that it is adjacent to.
    conflicts: Vec<u64>,
    /// The vertices at distance two, in order.
    outer: Vec<Vertex>,
    /// Each heavy set, with its weight beyond the centre's.
    sets: Vec<(u64, Weight)>,
    /// Sets of `outer`, end to end: those that each neighbour, and each heavy set, is adjacent to.
    outer_of_neighbours: Vec<u64>,
    outer_of_sets: Vec<u64>,
    is_seen: Marks,
    /// A vertex's place in `neighbours` or `outer`.
    places: Vec<u32>,
    list: Vec<Vertex>,
}

impl Struction {
    /// Makes the struction if the graph then grows by at most `growth` vertices. With `keeps_weights_equal`,
    /// the new vertices must weigh as much as `centre`.
    pub fn apply(
        &mut self,
        graph: &mut ReducibleGraph,
        centre: Vertex,
        growth: isize,
        keeps_weights_equal: bool,
    ) -> bool {
        let Some(actual) = self.plan(graph, centre, growth) else { return false };
        let is_equal = |&(_, weight): &(u64, Weight)| weight == graph.weight(centre);
        if actual <= growth
            && (!keeps_weights_equal || self.sets.iter().all(is_equal))
            && self.make(graph)
        {
            return true;
        }
        // Whatever the struction costs, a neighbour that is in no heavy set is not needed.
        let needed = self.sets.iter().fold(0, |needed, (set, _)| needed | set);
        let unneeded = [self.all_neighbours() & !needed];
        words::elements(&unneeded).for_each(|place| graph.remove(self.neighbours[place]));
        unneeded != [0]
    }

    /// Works out the struction, and returns how many vertices the graph would grow by. `None` if that is
    /// far more than `growth`.
    pub fn plan(
        &mut self,
        graph: &mut ReducibleGraph,
        centre: Vertex,
        growth: isize,
    ) -> Option<isize> {
        let degree = graph.degree(centre);
        if degree > MAX_DEGREE
            || graph.list(centre).iter().map(|&other| graph.degree(other)).sum::<usize>()
                > MAX_DEGREE_SUM
        {
            return None;
        }
        self.read_neighbours(graph, centre);
        self.sets.clear();
        let most_sets = LISTED_PER_KEPT * (degree + 1).saturating_add_signed(growth);
        let mut steps_left = 16 * (most_sets + 1);
        let is_listed = self.list_heavy_sets(
            0,
            self.all_neighbours(),
            graph.weight(centre).into(),
            most_sets,
            &mut steps_left,
        );
        graph.steps += 16 * (most_sets + 1) - steps_left;
        is_listed.then(|| {
            self.read_outer(graph);
            self.drop_replaceable_sets(graph);
            self.sets.len() as isize - degree as isize - 1
        })
    }

    /// Makes the struction that has just been planned, unless the graph has no room for it.
    pub fn make(&mut self, graph: &mut ReducibleGraph) -> bool {
        let (count, width) = (self.sets.len(), self.width());
        let arcs = count * count + 2 * words::count(&self.outer_of_sets);
        let weight = self.sets.iter().map(|&(_, weight)| u128::from(weight)).sum();
        if !graph.has_room_for(count, arcs, weight) {
            return false;
        }
        let first = graph.limit() as Vertex;
        graph.lifting.push(StepKind::JoinsUnless, self.centre, first..first + count as Vertex);
        graph.remove_with_neighbours(self.centre);
        for (&(set, weight), outer) in self.sets.iter().zip(self.outer_of_sets.chunks(width)) {
            self.list.clear();
            self.list.extend(words::elements(outer).map(|place| self.outer[place]));
            self.list.extend(first..graph.limit() as Vertex);
            let vertex = graph.add_vertex(weight, &self.list);
            let members = [set];
            let members = words::elements(&members).map(|place| self.neighbours[place]);
            graph.lifting.push(StepKind::StandsFor, vertex, members);
        }
        true
    }

    fn all_neighbours(&self) -> u64 {
        ((1_u128 << self.neighbours.len()) - 1) as u64
    }

    fn width(&self) -> usize {
        self.outer.len() / 64 + 1
    }

    fn read_neighbours(&mut self, graph: &mut ReducibleGraph, centre: Vertex) {
        self.centre = centre;
        graph.list(centre).clone_into(&mut self.neighbours);
        self.neighbours.sort_unstable_by_key(|&other| Reverse(graph.weight(other)));
        self.weights.clear();
        self.weights.extend(self.neighbours.iter().map(|&other| graph.weight(other)));
        self.is_seen.set(graph.limit(), &self.neighbours);
        self.places.resize(self.places.len().max(graph.limit()), 0);
        self.neighbours
            .iter()
            .zip(0..)
            .for_each(|(&other, place)| self.places[other as usize] = place);
        self.conflicts.clear();
        for &other in &self.neighbours {
            graph.tidy(other);
            graph.steps += graph.degree(other);
            let bit = |&third: &Vertex| {
                u64::from(self.is_seen.contains(third)) << (self.places[third as usize] % 64)
            };
            self.conflicts.push(graph.list(other).iter().fold(0, |set, third| set | bit(third)));
        }
    }

    /// Lists the heavy sets that have `chosen` and some of `candidates`. The centre outweighs `chosen` by
    /// `deficit`. Returns false if it has given up.
    fn list_heavy_sets(
        &mut self,
        chosen: u64,
        mut candidates: u64,
        deficit: i128,
        most_sets: usize,
        steps_left: &mut usize,
    ) -> bool {
        let mut available: Weight =
            words::elements(&[candidates]).map(|place| self.weights[place]).sum();
        while candidates != 0 && i128::from(available) > deficit {
            if *steps_left == 0 || self.sets.len() > most_sets {
                return false;
            }
            *steps_left -= 1;
            let place = candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            available -= self.weights[place];
            let (set, deficit) = (chosen | 1 << place, deficit - i128::from(self.weights[place]));
            if deficit < 0 {
                self.sets.push((set, -deficit as Weight));
            }
            let rest = candidates & !self.conflicts[place];
            if rest != 0 && !self.list_heavy_sets(set, rest, deficit, most_sets, steps_left) {
                return false;
            }
        }
        true
    }

    fn read_outer(&mut self, graph: &mut ReducibleGraph) {
        const INNER: u32 = u32::MAX;
        self.outer.clear();
        self.is_seen.insert(self.centre);
        self.places[self.centre as usize] = INNER;
        for &other in &self.neighbours {
            self.places[other as usize] = INNER;
            self.outer
                .extend(graph.list(other).iter().filter(|&&third| self.is_seen.insert(third)));
        }
        self.outer.sort_unstable();
        self.outer
            .iter()
            .zip(0..)
            .for_each(|(&vertex, place)| self.places[vertex as usize] = place);
        let width = self.width();
        self.outer_of_neighbours.clear();
        self.outer_of_neighbours.resize(width * self.neighbours.len(), 0);
        for (&other, outer) in
            self.neighbours.iter().zip(self.outer_of_neighbours.chunks_mut(width))
        {
            graph.steps += 2 * graph.degree(other);
            let places = graph.list(other).iter().map(|&third| self.places[third as usize]);
            places
                .filter(|&place| place != INNER)
                .for_each(|place| words::insert(outer, place as usize));
        }
    }

    fn drop_replaceable_sets(&mut self, graph: &mut ReducibleGraph) {
        let (width, mut kept) = (self.width(), 0);
        self.sets.sort_unstable_by_key(|&(_, weight)| Reverse(weight));
        self.outer_of_sets.clear();
        for index in 0..self.sets.len() {
            let (set, weight) = self.sets[index];
            self.outer_of_sets.resize((kept + 1) * width, 0);
            let (of_heavier, own) = self.outer_of_sets.split_at_mut(kept * width);
            for place in words::elements(&[set]) {
                let outer = &self.outer_of_neighbours[place * width..][..width];
                own.iter_mut().zip(outer).for_each(|(word, more)| *word |= more);
            }
            // The heavier set costs at most the outer vertices that only it is adjacent to.
            let can_replace = |(&(_, heavier), outer): (&(u64, Weight), &[u64])| {
                let mut spare = heavier - weight;
                outer.iter().zip(&*own).zip(self.outer.chunks(64)).all(
                    |((theirs, ours), vertices)| {
                        words::elements(&[theirs & !ours]).all(|place| {
                            spare
                                .checked_sub(graph.weight(vertices[place]))
                                .map(|left| spare = left)
                                .is_some()
                        })
                    },
                )
            };
            if self.sets[..kept].iter().zip(of_heavier.chunks(width)).any(can_replace) {
                self.outer_of_sets.truncate(kept * width);
            } else {
                self.sets[kept] = (set, weight);
                kept += 1;
            }
            graph.steps += 2 * (kept + width);
        }
        self.sets.truncate(kept);
    }
}
