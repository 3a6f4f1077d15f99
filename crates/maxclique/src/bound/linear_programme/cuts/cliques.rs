//! Clique inequalities (Padberg, 1973): an independent set has at most one vertex of a clique.

use std::collections::HashMap;

use crate::Vertex;
use crate::bitset::words;
use crate::bound::linear_programme::constraints::{Cut, NEARLY_WHOLE};
use crate::graph::{CompressedRows, Groups, Marks, in_order};
use crate::stop::Poller;

/// The first rows may take this many steps for each arc, and [`SPARE_STEPS`] more. Separation finds
/// any that are then missed.
const STEPS_PER_ARC: u64 = 40;
const SPARE_STEPS: u64 = 100_000;

/// The nodes of the search for a heavy clique at one vertex.
const MAX_NODES: u32 = 300;

/// With a higher mean degree, cliques that are grown blindly take too long to cover the edges.
/// So the cover then looks for the groups that those have come from.
const HIGH_DEGREE: usize = 100;

/// So many candidates vote on the order in which a clique of the cover grows.
const SAMPLE: usize = 12;

/// Grows cliques greedily.
#[derive(Clone, Default)]
pub struct CliqueFinder {
    marks: Marks,
    places: Vec<u32>,
    pub steps: u64,
}

impl CliqueFinder {
    /// Maximal cliques that cover the edges, or most of them, and whether they cover all. The first
    /// grow from any `groups` that the edges were made from. `None` if `poll` says to stop.
    pub fn cover_edges(
        &mut self,
        graph: &CompressedRows,
        groups: Option<&Groups>,
        poll: &mut Poller<'_>,
    ) -> Option<(CompressedRows, bool)> {
        let (mut cliques, mut is_covered) =
            (CompressedRows::default(), vec![false; graph.entry_count()]);
        let (mut clique, mut candidates, mut is_uncovered) =
            (Vec::new(), Vec::new(), Marks::default());
        let mut seeds: Vec<&[Vertex]> =
            groups.iter().flat_map(|groups| groups.members.rows()).collect();
        seeds.retain(|members| members.len() > 2);
        seeds.sort_by_key(|members| std::cmp::Reverse(members.len()));
        let mut cliques_of = HashMap::<Vertex, Vec<u32>>::new();
        for members in seeds {
            let steps_before = self.steps;
            let rows_of_first = cliques_of.get(&members[0]).map_or(&[][..], Vec::as_slice);
            let holds_all =
                |&row: &u32| members.iter().all(|&member| cliques.has_edge(row, member));
            if rows_of_first.iter().any(holds_all) {
                continue;
            }
            members.clone_into(&mut clique);
            graph.row(members[0]).clone_into(&mut candidates);
            members[1..]
                .iter()
                .for_each(|&member| self.keep_neighbours(graph, member, &mut candidates));
            self.grow(graph, &mut clique, &mut candidates);
            clique.iter().for_each(|&member| {
                cliques_of.entry(member).or_default().push(cliques.len() as u32)
            });
            self.add_row(graph, &mut clique, &mut is_covered, &mut cliques);
            if poll.has_stopped_after((self.steps - steps_before) as usize) {
                return None;
            }
        }
        let last_step = self.steps + STEPS_PER_ARC * graph.entry_count() as u64 + SPARE_STEPS;
        // A vertex with few neighbours is in few groups, which are then easy to tell apart.
        let seeks_groups = graph.entry_count() > HIGH_DEGREE * graph.len();
        let rank = |vertex| if seeks_groups { graph.row(vertex).len() as u32 } else { 0 };
        for vertex in in_order((0..graph.len() as Vertex).map(|vertex| (rank(vertex), vertex))) {
            for (arc, other) in graph.arcs(vertex) {
                if is_covered[arc] || self.steps > last_step {
                    continue;
                }
                let steps_before = self.steps;
                is_uncovered.clear(graph.len());
                for (_, third) in graph.arcs(vertex).filter(|&(arc, _)| !is_covered[arc]) {
                    is_uncovered.insert(third);
                }
                clique.clear();
                clique.extend([vertex, other]);
                graph.row(vertex).clone_into(&mut candidates);
                self.keep_neighbours(graph, other, &mut candidates);
                if seeks_groups {
                    self.rank(graph, &mut candidates, &is_uncovered);
                } else {
                    candidates.sort_by_key(|&third| is_uncovered.contains(third));
                }
                self.grow(graph, &mut clique, &mut candidates);
                self.add_row(graph, &mut clique, &mut is_covered, &mut cliques);
                if poll.has_stopped_after((self.steps - steps_before) as usize) {
                    return None;
                }
            }
        }
        Some((cliques, self.steps <= last_step))
    }

    /// Puts the best candidates last. Those cover a new edge, and are next to most of a sample of
    /// the others that do, so that they lead to a large clique.
    fn rank(&mut self, graph: &CompressedRows, candidates: &mut [Vertex], is_uncovered: &Marks) {
        let mut votes: Vec<(usize, Vertex)> =
            candidates.iter().map(|&vertex| (0, vertex)).collect();
        let new: Vec<Vertex> =
            candidates.iter().copied().filter(|&third| is_uncovered.contains(third)).collect();
        for &voter in new.iter().step_by(new.len().div_ceil(SAMPLE).max(1)) {
            self.marks.set(graph.len(), graph.row(voter));
            self.marks.insert(voter);
            votes
                .iter_mut()
                .for_each(|(count, vertex)| *count += usize::from(self.marks.contains(*vertex)));
            self.steps += (graph.row(voter).len() + 2 * votes.len()) as u64;
        }
        votes.sort_by_key(|&(count, vertex)| {
            (is_uncovered.contains(vertex), count, std::cmp::Reverse(graph.row(vertex).len()))
        });
        candidates.iter_mut().zip(votes).for_each(|(candidate, (_, vertex))| *candidate = vertex);
    }

    /// Adds `clique` to `cliques`, and marks its arcs as covered.
    fn add_row(
        &mut self,
        graph: &CompressedRows,
        clique: &mut [Vertex],
        is_covered: &mut [bool],
        cliques: &mut CompressedRows,
    ) {
        self.marks.set(graph.len(), clique);
        for &member in &*clique {
            graph
                .arcs(member)
                .for_each(|(arc, third)| is_covered[arc] |= self.marks.contains(third));
            self.steps += graph.row(member).len() as u64;
        }
        clique.sort_unstable();
        cliques.push_row(clique.iter().copied());
    }

    /// Adds to `clique` from the end of `candidates`, which are adjacent to all of it.
    fn grow(
        &mut self,
        graph: &CompressedRows,
        clique: &mut Vec<Vertex>,
        candidates: &mut Vec<Vertex>,
    ) {
        while let Some(member) = candidates.pop() {
            clique.push(member);
            self.keep_neighbours(graph, member, candidates);
        }
    }

    pub fn keep_neighbours(
        &mut self,
        graph: &CompressedRows,
        vertex: Vertex,
        candidates: &mut Vec<Vertex>,
    ) {
        let row = graph.row(vertex);
        if 16 * candidates.len() < row.len() {
            self.steps += 16 * candidates.len() as u64;
            candidates.retain(|&other| graph.has_edge(vertex, other));
        } else {
            self.steps += (row.len() + 2 * candidates.len()) as u64;
            self.marks.set(graph.len(), row);
            candidates.retain(|&other| self.marks.contains(other));
        }
    }

    /// A maximal clique through `vertex` whose `values` add up to more than `least`.
    pub fn separate(
        &mut self,
        graph: &CompressedRows,
        values: &[f64],
        vertex: Vertex,
        least: f64,
    ) -> Option<Cut> {
        let value = |other: Vertex| values[other as usize];
        let mut support: Vec<Vertex> = graph
            .row(vertex)
            .iter()
            .copied()
            .filter(|&other| value(other) > NEARLY_WHOLE)
            .collect();
        self.steps += graph.row(vertex).len() as u64 + 30;
        if support.iter().map(|&other| value(other)).sum::<f64>() <= least - value(vertex) {
            return None;
        }
        support.sort_unstable_by(|&a, &b| value(b).total_cmp(&value(a)));
        support.truncate(64);
        let mut search = HeavyClique {
            rows: self.matrix_of(graph, &support),
            values: support.iter().map(|&other| value(other)).collect(),
            best: (None, least),
            nodes: 0,
        };
        search.expand(0, ((1_u128 << support.len()) - 1) as u64, value(vertex));
        self.steps += u64::from(search.nodes) * (10 + support.len() as u64);

        let mut clique: Vec<Vertex> =
            words::elements(&[search.best.0?]).map(|place| support[place]).collect();
        let mut candidates = graph.row(vertex).to_vec();
        clique.iter().for_each(|&member| self.keep_neighbours(graph, member, &mut candidates));
        clique.push(vertex);
        // A vertex with few neighbours is the likeliest to get a value later.
        let rank = |other: Vertex| value(other) - 1e-9 * graph.row(other).len() as f64;
        candidates.sort_unstable_by(|&a, &b| rank(a).total_cmp(&rank(b)));
        self.grow(graph, &mut clique, &mut candidates);
        Some(Cut::new(clique, 1))
    }

    fn matrix_of(&mut self, graph: &CompressedRows, vertices: &[Vertex]) -> Vec<u64> {
        self.marks.set(graph.len(), vertices);
        self.places.resize(graph.len(), 0);
        vertices.iter().zip(0..).for_each(|(&vertex, place)| self.places[vertex as usize] = place);
        let row_of = |&vertex: &Vertex| {
            let row = graph.row(vertex);
            self.steps += row.len().min(16 * vertices.len()) as u64;
            if row.len() > 16 * vertices.len() {
                return vertices
                    .iter()
                    .rev()
                    .fold(0, |set, &other| set << 1 | u64::from(graph.has_edge(vertex, other)));
            }
            row.iter().fold(0, |set, &other| {
                set | u64::from(self.marks.contains(other)) << self.places[other as usize]
            })
        };
        vertices.iter().map(row_of).collect()
    }
}

/// A small branch and bound, over vertices in falling order of value.
struct HeavyClique {
    rows: Vec<u64>,
    values: Vec<f64>,
    best: (Option<u64>, f64),
    nodes: u32,
}

impl HeavyClique {
    fn expand(&mut self, chosen: u64, mut candidates: u64, value: f64) {
        self.nodes += 1;
        if value > self.best.1 {
            self.best = (Some(chosen), value);
        }
        let mut available: f64 =
            words::elements(&[candidates]).map(|place| self.values[place]).sum();
        while candidates != 0 && value + available > self.best.1 && self.nodes < MAX_NODES {
            let place = candidates.trailing_zeros() as usize;
            candidates &= candidates - 1;
            available -= self.values[place];
            self.expand(
                chosen | 1 << place,
                candidates & self.rows[place],
                value + self.values[place],
            );
        }
    }
}
