//! The block bound: a split of the graph into blocks that hold most of its conflicts. It
//! generalises the colouring bound, whose blocks are independent sets.
//!
//! A clique meets each block in a clique, so the blocks' clique numbers add up to a bound, however
//! the graph is split. It is close when the blocks are nearly fully joined, and then it can be far
//! below the number of colours.

use crate::Vertex;
use crate::bitset::words;
use crate::graph::Submatrix;

/// Two groups belong together when more than one in this many of their pairs conflict.
const SPARSEST_BLOCK: i64 = 4;

const SWEEPS: usize = 4;

/// The vertices of each block.
pub fn find(whole: &Submatrix) -> Vec<Vec<Vertex>> {
    let len = whole.vertices.len();
    let mut blocks =
        Blocks { whole, block_of: (0..len).collect(), sizes: vec![1; len], links: vec![0; len] };
    for _ in 0..SWEEPS {
        (0..len).for_each(|row| blocks.regroup(&[row]));
        blocks.members().iter().for_each(|rows| blocks.regroup(rows));
    }
    let vertices = |rows: &Vec<usize>| rows.iter().map(|&row| whole.vertices[row]).collect();
    blocks.members().iter().map(vertices).collect()
}

struct Blocks<'a> {
    whole: &'a Submatrix,
    block_of: Vec<usize>,
    sizes: Vec<i64>,
    /// For each block, its conflicts with the rows being moved. All zero between moves.
    links: Vec<i64>,
}

impl Blocks<'_> {
    /// Moves `rows`, which share a block, to the block that suits them best.
    fn regroup(&mut self, rows: &[usize]) {
        let (home, count) = (self.block_of[rows[0]], rows.len() as i64);
        self.sizes[home] -= count;
        let mut linked = vec![home];
        for other in rows.iter().flat_map(|&row| words::elements(self.whole.conflicts.row(row))) {
            let block = self.block_of[other];
            if rows.binary_search(&other).is_err() {
                linked.extend((self.links[block] == 0).then_some(block));
                self.links[block] += 1;
            }
        }
        let gain = |&block: &usize| SPARSEST_BLOCK * self.links[block] - count * self.sizes[block];
        let best = linked.iter().copied().rev().max_by_key(gain).unwrap_or(home);
        linked.iter().for_each(|&block| self.links[block] = 0);
        rows.iter().for_each(|&row| self.block_of[row] = best);
        self.sizes[best] += count;
    }

    fn members(&self) -> Vec<Vec<usize>> {
        let mut members = vec![Vec::new(); self.block_of.len()];
        self.block_of.iter().enumerate().for_each(|(row, &block)| members[block].push(row));
        members.retain(|rows| !rows.is_empty());
        members
    }
}
