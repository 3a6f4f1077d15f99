//! Searches a subtree whose candidates and excluded vertices fit one word together, without a pause.

use std::hint::select_unpredictable;

use super::collector::Collector;
use super::neighbourhood::{Neighbourhood, Sets};
use crate::Vertex;
use crate::bitset::{Backend, vectorised, words};
use crate::bound::colouring;

/// So many have at most 3^10 maximal cliques, which take under a millisecond to count.
const MAX_CANDIDATES: usize = 30;

pub struct SingleWord {
    /// The candidates come first. The last row has no conflicts, and is that of the first vertex of an empty set.
    conflicts: [u64; 65],
    vertices: [Vertex; 64],
    root: Node,
    /// Room for a cache line of each row. What is left from earlier nodes only reaches unused bits.
    blocks: [[u64; 64]; 8],
    /// The nodes above the current one, each with its unstarted branches.
    stack: [(Node, u64); MAX_CANDIDATES + 1],
}

#[derive(Debug, Clone, Copy, Default)]
struct Node {
    chosen: u64,
    candidates: u64,
    excluded: u64,
}

impl Default for SingleWord {
    fn default() -> Self {
        Self {
            conflicts: [0; 65],
            vertices: [0; 64],
            root: Node::default(),
            blocks: [[0; 64]; 8],
            stack: Default::default(),
        }
    }
}

impl SingleWord {
    #[inline(always)]
    pub fn can_take(candidates: usize, excluded: usize) -> bool {
        candidates <= MAX_CANDIDATES && candidates + excluded <= 64
    }

    /// Takes the node that has `sets`.
    #[inline(always)]
    pub fn gather<const LINE: usize>(
        &mut self,
        backend: impl Backend,
        neighbourhood: &Neighbourhood,
        sets: &Sets<'_>,
    ) {
        let width = words::known_width::<LINE>(sets.candidates.len());
        let (mut count, mut len) = (0, 0);
        // Transposing the rows of all the vertices gives those of the candidates, in the new numbering.
        for (line, members) in sets.candidates.as_chunks::<LINE>().0.iter().enumerate() {
            if words::is_empty(members) {
                continue;
            }
            len = 0;
            let mut add_row = |row: &[u64]| {
                for (block, &word) in self.blocks.iter_mut().zip(&row[line * LINE..][..LINE]) {
                    block[len % 64] = word;
                }
                len += 1;
            };
            for set in [&sets.candidates[..width], &sets.excluded[..width]] {
                words::elements(set).for_each(|row| add_row(neighbourhood.conflicts(row, width)));
            }
            words::elements(sets.outer)
                .for_each(|outer| add_row(neighbourhood.outer_conflicts(outer, width)));
            for (index, block) in
                self.blocks[..LINE].iter_mut().enumerate().filter(|&(index, _)| members[index] != 0)
            {
                backend.transpose(block);
                let vertices = &neighbourhood.candidates.vertices[64 * (line * LINE + index)..];
                for bit in words::elements(&[members[index]]) {
                    self.conflicts[count % 64] = block[bit % 64];
                    self.vertices[count % 64] = vertices[bit];
                    count += 1;
                }
            }
        }
        let candidates = words::prefix_word(count, 0);
        self.root =
            Node { chosen: 0, candidates, excluded: words::prefix_word(len, 0) ^ candidates };
        let mut block = [0; 64];
        block[..MAX_CANDIDATES].copy_from_slice(&self.conflicts[..MAX_CANDIDATES]);
        backend.transpose(&mut block);
        self.conflicts[count..64].copy_from_slice(&block[count..]);
    }

    /// Collects the cliques that add at least `needed` vertices to `chosen`, and returns its nodes.
    #[inline(always)]
    pub fn search(
        &mut self,
        backend: impl Backend,
        chosen: &[Vertex],
        needed: usize,
        collector: &mut Collector<'_>,
    ) -> u64 {
        let needed = needed as u32;
        if collector.is_listing() {
            let vertices = self.vertices;
            let list = |clique: u64, is_maximal: bool| {
                if is_maximal && clique.count_ones() >= needed {
                    collector.add(chosen, words::elements(&[clique]).map(|row| vertices[row % 64]));
                }
            };
            return vectorised!(backend, self.search_with(needed, list));
        }
        let counts = collector.counts_from(chosen.len(), MAX_CANDIDATES + 1);
        let count = |clique: u64, is_maximal: bool| {
            let size = clique.count_ones();
            counts[size as usize] += u64::from(is_maximal & (size >= needed));
        };
        vectorised!(backend, self.search_with(needed, count))
    }

    /// `report` is given cliques, and whether each is maximal, so that it need not jump on that.
    #[inline(always)]
    fn search_with(&mut self, needed: u32, mut report: impl FnMut(u64, bool)) -> u64 {
        let (mut node, mut depth, mut nodes) = (self.root, 0, 0);
        let mut branches = self.branches(&mut node, needed, &mut report);
        loop {
            while branches == 0 {
                if depth == 0 {
                    return nodes;
                }
                depth -= 1;
                (node, branches) = self.stack[depth];
            }
            let row = branches.trailing_zeros() as usize;
            let (bit, compatible) = (1 << row, !self.conflicts[row]);
            branches ^= bit;
            node.candidates ^= bit;
            let mut child = Node {
                chosen: node.chosen | bit,
                candidates: node.candidates & compatible,
                excluded: node.excluded & compatible,
            };
            node.excluded |= bit;
            nodes += 1;
            let of_child = self.branches(&mut child, needed, &mut report);
            if of_child != 0 {
                self.stack[depth] = (node, branches);
                depth += usize::from(branches != 0);
                (node, branches) = (child, of_child);
            }
        }
    }

    /// The candidates that need a branch. It first chooses those that conflict with no other.
    #[inline(always)]
    fn branches(&self, node: &mut Node, needed: u32, report: &mut impl FnMut(u64, bool)) -> u64 {
        loop {
            if node.candidates.count_ones() <= 2 {
                self.finish(*node, report);
                return 0;
            }
            if needed > 0 && (node.chosen | node.candidates).count_ones() < needed {
                return 0;
            }
            // A key is a pivot's number of branches, above the branches themselves.
            let (mut conflicting, mut best) = (0, u64::MAX);
            let key = |branches: u64| u64::from(branches.count_ones()) << 32 | branches;
            for row in words::elements(&[node.candidates]) {
                conflicting |= self.conflicts[row % 64];
                best = best.min(key(node.candidates & (self.conflicts[row % 64] | 1 << row)));
            }
            if node.excluded & !conflicting != 0 {
                return 0;
            }
            let universal = node.candidates & !conflicting;
            if universal == 0 {
                for row in words::elements(&[node.excluded]) {
                    best = best.min(key(node.candidates & self.conflicts[row % 64]));
                }
                if let Some(classes @ 1..) = needed.checked_sub(node.chosen.count_ones() + 1) {
                    let conflicts = self.conflicts.as_chunks().0;
                    best =
                        best.min(key(
                            colouring::left_over(conflicts, [node.candidates], classes)[0]
                        ));
                }
                return best & u64::from(u32::MAX);
            }
            node.chosen |= universal;
            node.candidates ^= universal;
            for row in words::elements(&[universal]) {
                node.excluded &= !self.conflicts[row % 64];
            }
        }
    }

    /// For a node with at most two candidates. Its cases are as good as random, so it does not jump on them.
    #[inline(always)]
    fn finish(
        &self,
        Node { chosen, candidates, excluded }: Node,
        report: &mut impl FnMut(u64, bool),
    ) {
        let second = candidates & candidates.wrapping_sub(1);
        let [of_first, of_second] =
            [candidates, second].map(|set| self.conflicts[set.trailing_zeros() as usize]);
        let are_apart = of_first & second != 0;
        let (clique, conflicts) = select_unpredictable(
            are_apart,
            (candidates ^ second, of_first),
            (candidates, of_first | of_second),
        );
        report(chosen | clique, excluded & !conflicts == 0);
        report(chosen | second, are_apart & (excluded & !of_second == 0));
    }
}
