//! Sorts a list of edges into rows.
//!
//! Writing each end straight to its row would miss the cache every time. So the ends go to blocks of
//! rows first, which are few, and then each block is sorted while it is in the cache.

use super::rows::CompressedRows;
use crate::error::try_zeroed;
use crate::{Error, Vertex};

/// About the most entries that a block should have, to be sorted within the second cache.
const BLOCK_ENTRIES: usize = 1 << 16;

/// With no more edges than this, all the rows fit the last cache, and each is a block of its own.
const FEW_EDGES: usize = 1 << 20;

/// Finding this many places before using any keeps each load from waiting on the last store.
const BATCH: usize = 256;

/// From the top, an entry has a neighbour, a bit for whether the pair was given the other way round,
/// and its row within its block.
type Entry = u32;

impl CompressedRows {
    /// From edges that may repeat but are not loops. Also counts those that differ as ordered pairs.
    pub fn from_arcs(len: usize, edges: Vec<[Vertex; 2]>) -> Result<(Self, usize), Error> {
        let row_bits = if edges.len() <= FEW_EDGES { 0 } else { row_bits(len, edges.len()) };
        sort_by_blocks(len, edges, row_bits)
    }
}

fn row_bits(len: usize, edge_count: usize) -> u32 {
    let rows_in_block = (BLOCK_ENTRIES / 2).saturating_mul(len) / edge_count;
    let spare_bits = (len as Entry).leading_zeros() - 1;
    rows_in_block.max(1).ilog2().min(spare_bits)
}

/// A block has 2 to the `row_bits` rows.
fn sort_by_blocks(
    len: usize,
    edges: Vec<[Vertex; 2]>,
    row_bits: u32,
) -> Result<(CompressedRows, usize), Error> {
    let (mut entries, block_ends) = deal_to_blocks(len, edges, row_bits)?;
    let mut starts: Vec<usize> = try_zeroed(len + 1)?;
    let (mut sorted, mut block_start, mut kept, mut arcs) = (Vec::new(), 0, 0, 0);
    for (rows, block_end) in starts[1..].chunks_mut(1 << row_bits).zip(block_ends) {
        let block = &entries[block_start..block_end];
        if sorted.len() < block.len() {
            sorted = try_zeroed(block.len())?;
        }
        deal_to_rows(block, row_bits, &mut sorted, rows);
        let mut row_start = 0;
        for row_end in rows {
            let row = &mut sorted[row_start..*row_end];
            let (neighbours, forward) = settle_row(row, &mut entries[kept..]);
            (row_start, kept, arcs) = (*row_end, kept + neighbours, arcs + forward);
            *row_end = kept;
        }
        block_start = block_end;
    }
    entries.truncate(kept);
    entries.shrink_to_fit();
    Ok((CompressedRows::from_parts(starts, entries), arcs))
}

/// Also returns where each block ends. Sorted edges give sorted rows, since both deals keep the order.
fn deal_to_blocks(
    len: usize,
    edges: Vec<[Vertex; 2]>,
    row_bits: u32,
) -> Result<(Vec<Entry>, Vec<usize>), Error> {
    let mut places: Vec<usize> = try_zeroed(len.div_ceil(1 << row_bits))?;
    edges.as_flattened().iter().for_each(|&end| places[(end >> row_bits) as usize] += 1);
    count_to_starts(&mut places);
    let mut entries: Vec<Entry> = try_zeroed(2 * edges.len())?;
    let entry = |row: Vertex, rest: Entry| rest << row_bits | row & ((1 << row_bits) - 1);
    let mut pairs = [[0; 2]; BATCH];
    for batch in edges.chunks(BATCH) {
        for (&end, place) in batch.as_flattened().iter().zip(pairs.as_flattened_mut()) {
            *place = places[(end >> row_bits) as usize];
            places[(end >> row_bits) as usize] += 1;
        }
        for (&[u, v], &[in_u, in_v]) in batch.iter().zip(&pairs) {
            (entries[in_u], entries[in_v]) = (entry(u, v << 1), entry(v, u << 1 | 1));
        }
    }
    Ok((entries, places))
}

/// Takes the row out of each entry. `row_ends` comes as zeros.
fn deal_to_rows(block: &[Entry], row_bits: u32, sorted: &mut [Entry], row_ends: &mut [usize]) {
    if row_bits == 0 {
        row_ends[0] = block.len();
        return sorted[..block.len()].copy_from_slice(block);
    }
    let row_of = |entry: Entry| (entry & ((1 << row_bits) - 1)) as usize;
    block.iter().for_each(|&entry| row_ends[row_of(entry)] += 1);
    count_to_starts(row_ends);
    let mut places = [0; BATCH];
    for batch in block.chunks(BATCH) {
        for (&entry, place) in batch.iter().zip(&mut places) {
            *place = row_ends[row_of(entry)];
            row_ends[row_of(entry)] += 1;
        }
        batch.iter().zip(&places).for_each(|(&entry, &place)| sorted[place] = entry >> row_bits);
    }
}

fn count_to_starts(counts: &mut [usize]) {
    let mut total = 0;
    counts.iter_mut().for_each(|count| total += std::mem::replace(count, total));
}

/// Writes each neighbour once, in order. Returns how many there are, and how many were given second.
fn settle_row(row: &mut [Entry], neighbours: &mut [Vertex]) -> (usize, usize) {
    if !row.is_sorted() {
        row.sort_unstable();
    }
    // Most files repeat nothing, and then these loops run on the vector unit.
    if !row.windows(2).fold(false, |any, pair| any | (pair[0] ^ pair[1] < 2)) {
        neighbours.iter_mut().zip(&*row).for_each(|(neighbour, entry)| *neighbour = entry >> 1);
        return (row.len(), row.iter().map(|entry| !entry & 1).sum::<u32>() as usize);
    }
    let (mut kept, mut forward, mut last) = (0, 0, Entry::MAX);
    for &entry in &*row {
        neighbours[kept] = entry >> 1;
        let is_new = last >> 1 != entry >> 1;
        kept += usize::from(is_new);
        forward += usize::from(is_new & (entry & 1 == 0));
        last = entry;
    }
    (kept, forward)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use maxclique_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    fn check(len: usize, edges: &[[Vertex; 2]], (rows, arcs): (CompressedRows, usize)) {
        let expected: BTreeSet<_> = edges.iter().flat_map(|&[u, v]| [[u, v], [v, u]]).collect();
        let entries = (0..len as Vertex).flat_map(|u| rows.row(u).iter().map(move |&v| [u, v]));
        assert_eq!(entries.collect::<Vec<_>>(), Vec::from_iter(expected));
        assert_eq!((rows.len(), arcs), (len, edges.iter().collect::<BTreeSet<_>>().len()));
    }

    proptest! {
        #![proptest_config(seeded(500))]

        #[test]
        fn blocks_of_any_size_give_the_same_rows(
            len in 1..70_u32, pairs in prop::collection::vec(any::<[u32; 2]>(), 0..400), row_bits in 0..8_u32,
        ) {
            let pairs = pairs.iter().map(|pair| pair.map(|end| end % len));
            let edges: Vec<_> = pairs.filter(|[u, v]| u != v).collect();
            check(len as usize, &edges, sort_by_blocks(len as usize, edges.clone(), row_bits)?);
        }
    }

    #[test]
    fn the_last_vertex_fits_an_entry_beside_its_row() {
        for len in [2, (1 << 16) - 1, 1 << 16, (1 << 16) + 1, (1 << 21) - 1, 1 << 21] {
            let last = len as Vertex - 1;
            let edges = [[last, 0], [last - 1, last], [last, last - 1], [last, 0]];
            check(len, &edges, sort_by_blocks(len, edges.to_vec(), row_bits(len, 4)).unwrap());
        }
        check(0, &[], CompressedRows::from_arcs(0, Vec::new()).unwrap());
    }
}
