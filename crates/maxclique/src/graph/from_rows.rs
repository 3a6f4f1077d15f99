//! A graph from the compressed rows of an adjacency matrix.

use std::cmp::Ordering;
use std::hash::{BuildHasher, RandomState};

use super::Graph;
use super::adjacency::Adjacency;
use super::builder::{GraphBuilder, matrix_words};
use super::rows::CompressedRows;
use crate::{Error, Vertex};

/// Row `u` has an entry in each of `columns[starts[u]..starts[u + 1]]`, and the diagonal is ignored.
/// `None` unless these are the rows of a square matrix that is symmetric or triangular.
pub fn graph_from_rows(
    mut starts: Vec<usize>,
    mut columns: Vec<Vertex>,
) -> Result<Option<Graph>, Error> {
    let len = starts.len().saturating_sub(1);
    let mut builder = GraphBuilder::new(len)?;
    let is_in_range = columns.iter().max().is_none_or(|&column| (column as usize) < len);
    if !is_in_range
        || !starts.is_sorted()
        || starts.first() != Some(&0)
        || starts[len] != columns.len()
    {
        return Ok(None);
    }
    let (below, above) = drop_diagonal(&mut starts, &mut columns);
    let row = |vertex: usize| &columns[starts[vertex]..starts[vertex + 1]];

    // Sorted lists of a sparse graph are already what a graph keeps.
    let is_sparse = (len..matrix_words(len)).contains(&above);
    if is_sparse && below == above && (0..len).all(|vertex| row(vertex).is_sorted_by(|a, b| a < b))
    {
        return Ok(is_symmetric(&starts, &columns).then(|| {
            let adjacency = Adjacency::Sparse(CompressedRows::from_parts(starts, columns));
            Graph::of(len, None, adjacency)
        }));
    }
    for vertex in 0..len {
        row(vertex).iter().try_for_each(|&other| builder.add_edge(vertex, other as usize))?;
    }
    drop(columns);
    let (graph, arcs) = builder.build_counting_arcs()?;
    Ok((below == 0 || above == 0 || arcs == 2 * graph.edge_count()).then_some(graph))
}

/// Returns how many entries are below the diagonal, and how many above.
fn drop_diagonal(starts: &mut [usize], columns: &mut Vec<Vertex>) -> (usize, usize) {
    let (mut kept, mut below) = (0, 0);
    for row in 0..starts.len() - 1 {
        for index in std::mem::replace(&mut starts[row], kept)..starts[row + 1] {
            let side = (columns[index] as usize).cmp(&row);
            columns[kept] = columns[index];
            kept += usize::from(side != Ordering::Equal);
            below += usize::from(side == Ordering::Less);
        }
    }
    starts[starts.len() - 1] = kept;
    columns.truncate(kept);
    (below, kept - below)
}

/// Compares sums of randomly keyed hashes of the entries above and below the diagonal. That errs about
/// once in 2^64, where looking up each entry's mirror image would miss the cache every time.
fn is_symmetric(starts: &[usize], columns: &[Vertex]) -> bool {
    let keys = [0, 1, 2].map(|index| RandomState::new().hash_one(index) | 1);
    let folded = |a: u64, b: u64| {
        let product = u128::from(a) * u128::from(b);
        product as u64 ^ (product >> 64) as u64
    };
    let mut balance = 0_u64;
    for (range, row) in starts.windows(2).zip(0..) {
        for &column in &columns[range[0]..range[1]] {
            let pair = u64::from(column.min(row)) << 32 | u64::from(column.max(row));
            let hash = folded(folded(pair ^ keys[0], keys[1]), keys[2]);
            balance = balance.wrapping_add(if column < row { hash } else { hash.wrapping_neg() });
        }
    }
    balance == 0
}

#[cfg(test)]
mod tests {
    use maxclique_testkit::{TestGraph, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(300))]

        #[test]
        fn only_a_symmetric_or_triangular_matrix_is_a_graph(
            len in 1..260usize, degree in 0.0..7.0, seed: u64, flips in prop::collection::vec(any::<(usize, usize)>(), 0..3),
        ) {
            let graph = TestGraph::random(len, f64::min(degree / len as f64, 1.0), seed);
            let mut cells: Vec<Vec<bool>> = (0..len).map(|u| (0..len).map(|v| graph.has_edge(u, v)).collect()).collect();
            flips.iter().for_each(|&(u, v)| cells[u % len][v % len] ^= true);
            let (mut starts, mut columns) = (vec![0], Vec::new());
            for row in &cells {
                columns.extend((0..len as Vertex).filter(|&v| row[v as usize]));
                starts.push(columns.len());
            }
            let pairs = || (0..len).flat_map(|u| (u + 1..len).map(move |v| (u, v)));
            let is_graph = pairs().all(|(u, v)| cells[u][v] == cells[v][u])
                || pairs().all(|(u, v)| !cells[u][v])
                || pairs().all(|(u, v)| !cells[v][u]);
            let expected = is_graph.then(|| pairs().filter(|&(u, v)| cells[u][v] || cells[v][u]).collect::<Vec<_>>());
            prop_assert_eq!(graph_from_rows(starts, columns)?.map(|graph| graph.edges().collect()), expected);
        }
    }
}
