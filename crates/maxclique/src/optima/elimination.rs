//! Counts and lists the best independent sets of a graph of small width, by variable elimination (Bertelè
//! and Brioschi, 1972).
//!
//! The vertices are eliminated one by one. A vertex's scope is the later vertices that it is joined to,
//! directly or through earlier ones. For each independent set of that scope, its table has the best weight of
//! the vertex and of the earlier ones behind it, and the number of ways to reach that.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::ops::ControlFlow;

use num_bigint::BigUint;

use crate::bitset::words;
use crate::graph::CompressedRows;
use crate::stop::Poller;
use crate::{Vertex, Weight};

/// A set of a scope and of its own vertex is one word.
const MAX_SCOPE: usize = 63;
const OWN: u64 = 1 << MAX_SCOPE;

/// The counts of the tables that are still to be used may take this many words.
const MAX_COUNT_WORDS: u64 = 1 << 24;

/// The tables of all the components that have been taken in.
pub struct Tables {
    /// Each comes before those of its scope.
    tables: Vec<Table>,
    /// Weights that differ by no more than this tie.
    slack: Weight,
    /// How many more entries there is room for.
    room: usize,
    /// The count of each component.
    pub counts: Vec<BigUint>,
}

struct Table {
    /// The vertex's number in the whole graph.
    vertex: Vertex,
    /// The tables of its scope, in order.
    scope: Vec<usize>,
    /// The independent sets of the scope, in order, and for each whether a best set can leave the vertex
    /// out, and whether one can take it.
    sets: Vec<u64>,
    choices: Vec<[bool; 2]>,
}

/// A weight, and the number of sets that have it.
type Best = (Weight, BigUint);

impl Tables {
    /// The graph has `len` vertices.
    pub fn new(len: usize, slack: Weight) -> Self {
        Self { tables: Vec::new(), slack, room: (1 << 22) + 32 * len, counts: Vec::new() }
    }

    /// Takes in a connected `graph`, whose vertices are `names` in the whole. Returns false if it is too wide,
    /// or `poll` says to stop.
    pub fn add(
        &mut self,
        graph: &CompressedRows,
        weights: &[Weight],
        names: &[Vertex],
        poll: &mut Poller<'_>,
    ) -> bool {
        let first = self.tables.len();
        let count = self.plan(graph, poll).and_then(|()| self.fill(first, graph, weights, poll));
        let Some(count) = count else {
            self.room += self.tables.drain(first..).map(|table| table.sets.len()).sum::<usize>();
            return false;
        };
        self.tables[first..]
            .iter_mut()
            .for_each(|table| table.vertex = names[table.vertex as usize]);
        self.counts.push(count);
        true
    }

    /// Calls `visit` with each best set.
    pub fn for_each(
        &self,
        mut visit: impl FnMut(Vec<Vertex>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let (len, mut is_in) = (self.tables.len(), vec![false; self.tables.len()]);
        let choices = |is_in: &[bool], index: usize| {
            let table = &self.tables[index];
            table.choices[table.position(table.scope.iter().map(|&other| is_in[other]))]
        };
        // It counts like an odometer, on which the first table turns fastest.
        let mut undecided = len;
        loop {
            for index in (0..undecided).rev() {
                is_in[index] = !choices(&is_in, index)[0];
            }
            visit(
                (0..len)
                    .filter(|&index| is_in[index])
                    .map(|index| self.tables[index].vertex)
                    .collect(),
            )?;
            let Some(turning) = (0..len).find(|&index| !is_in[index] && choices(&is_in, index)[1])
            else {
                return ControlFlow::Continue(());
            };
            (is_in[turning], undecided) = (true, turning);
        }
    }

    /// Adds a table for each vertex, with all but its choices.
    fn plan(&mut self, graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<()> {
        let order = by_least_degree(graph, poll)?;
        let mut indices = vec![0; graph.len()];
        order
            .iter()
            .zip(self.tables.len()..)
            .for_each(|(&(vertex, _), index)| indices[vertex as usize] = index);
        for (vertex, mut scope) in order {
            scope.sort_unstable_by_key(|&other| indices[other as usize]);
            let mut sets = vec![0];
            for (bit, &member) in scope.iter().enumerate() {
                let conflicts =
                    set_of(scope[..bit].iter().map(|&earlier| graph.has_edge(member, earlier)));
                let with_member: Vec<u64> = sets
                    .iter()
                    .filter(|&set| set & conflicts == 0)
                    .map(|set| set | 1 << bit)
                    .collect();
                if sets.len() + with_member.len() > self.room
                    || poll.has_stopped_after(sets.len() + bit)
                {
                    return None;
                }
                sets.extend(with_member);
            }
            self.room = self.room.checked_sub(sets.len())?;
            let scope = scope.iter().map(|&other| indices[other as usize]).collect();
            self.tables.push(Table { vertex, scope, sets, choices: Vec::new() });
        }
        Some(())
    }

    /// Works out the tables from `first` on, and returns the count of the last.
    fn fill(
        &mut self,
        first: usize,
        graph: &CompressedRows,
        weights: &[Weight],
        poll: &mut Poller<'_>,
    ) -> Option<BigUint> {
        // For each table, the earlier ones whose scopes it leads, with their entries.
        let mut children: Vec<Vec<(usize, Vec<Best>)>> = vec![Vec::new(); graph.len()];
        let size = |(_, count): &Best| count.bits() / 64;
        let mut live_words = 0;
        for index in first..self.tables.len() {
            let Table { vertex, scope, sets, .. } = &self.tables[index];
            let conflicts = set_of(
                scope.iter().map(|&other| graph.has_edge(*vertex, self.tables[other].vertex)),
            );
            let bit_of = |other: &usize| scope.binary_search(other).map_or(OWN, |bit| 1 << bit);
            let with_bits = |(child, entries): (usize, Vec<Best>)| {
                let table = &self.tables[child];
                (table, table.scope.iter().map(bit_of).collect::<Vec<u64>>(), entries)
            };
            let own_children: Vec<_> =
                std::mem::take(&mut children[index - first]).into_iter().map(with_bits).collect();
            let behind = |set: u64, weight: Weight| {
                own_children.iter().fold(
                    (weight, BigUint::from(1_u8)),
                    |(weight, count), (table, bits, entries)| {
                        let (more, ways) =
                            &entries[table.position(bits.iter().map(|bit| set & bit != 0))];
                        (weight + more, count * ways)
                    },
                )
            };
            let (mut entries, mut choices) =
                (Vec::with_capacity(sets.len()), Vec::with_capacity(sets.len()));
            for &set in sets {
                let with =
                    (set & conflicts == 0).then(|| behind(set | OWN, weights[*vertex as usize]));
                let (best, choice) = self.better(behind(set, 0), with);
                live_words += size(&best);
                let steps = (20 + size(&best) as usize) * (1 + own_children.len());
                if live_words > MAX_COUNT_WORDS || poll.has_stopped_after(steps) {
                    return None;
                }
                entries.push(best);
                choices.push(choice);
            }
            live_words -=
                own_children.iter().flat_map(|(.., entries)| entries).map(size).sum::<u64>();
            let parent = scope.first().copied();
            self.tables[index].choices = choices;
            match parent {
                Some(parent) => children[parent - first].push((index, entries)),
                None => return entries.pop().map(|(_, count)| count),
            }
        }
        None
    }

    /// The better of leaving a vertex out and taking it, and which of the two are best.
    fn better(&self, without: Best, with: Option<Best>) -> (Best, [bool; 2]) {
        match with {
            Some(with) if with.0.abs_diff(without.0) <= self.slack => {
                ((with.0.max(without.0), with.1 + without.1), [true, true])
            }
            Some(with) if with.0 > without.0 => (with, [false, true]),
            _ => (without, [true, false]),
        }
    }
}

impl Table {
    /// Where the set is that has these members of the scope.
    fn position(&self, is_member: impl DoubleEndedIterator<Item = bool>) -> usize {
        let set = set_of(is_member);
        self.sets.partition_point(|&other| other < set)
    }
}

fn set_of(is_member: impl DoubleEndedIterator<Item = bool>) -> u64 {
    is_member.rev().fold(0, |set, is_member| set << 1 | u64::from(is_member))
}

/// The vertices in the minimum-degree order, each with its scope. `None` if a scope is too large.
fn by_least_degree(
    graph: &CompressedRows,
    poll: &mut Poller<'_>,
) -> Option<Vec<(Vertex, Vec<Vertex>)>> {
    let (mut joined, mut queue) = (Vec::<BTreeSet<Vertex>>::new(), BinaryHeap::new());
    for vertex in 0..graph.len() as Vertex {
        joined.push(graph.row(vertex).iter().copied().collect());
        queue.push(Reverse((graph.row(vertex).len(), vertex)));
        if poll.has_stopped_after(8 * graph.row(vertex).len()) {
            return None;
        }
    }
    let (mut order, mut is_eliminated) = (Vec::new(), vec![0; graph.len().div_ceil(64)]);
    while let Some(Reverse((degree, vertex))) = queue.pop() {
        if degree != joined[vertex as usize].len()
            || words::contains(&is_eliminated, vertex as usize)
        {
            continue;
        }
        if degree > MAX_SCOPE || poll.has_stopped_after(16 * degree * degree) {
            return None;
        }
        words::insert(&mut is_eliminated, vertex as usize);
        let scope: Vec<Vertex> = std::mem::take(&mut joined[vertex as usize]).into_iter().collect();
        for &other in &scope {
            let own = &mut joined[other as usize];
            own.remove(&vertex);
            own.extend(scope.iter().filter(|&&third| third != other));
            queue.push(Reverse((own.len(), other)));
        }
        order.push((vertex, scope));
    }
    Some(order)
}
