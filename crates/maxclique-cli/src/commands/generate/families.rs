//! The graphs that `generate` makes.

use anyhow::ensure;
use maxclique::{Graph, GraphBuilder};
use rand::rngs::ChaCha8Rng;
use rand::seq::index;
use rand::{RngExt, SeedableRng};

use crate::output::UsageError;

/// Every pair of words is compared, and this many already give gigabytes of edges.
const MAX_WORDS: usize = 1 << 16;

/// As text, this many edges take tens of gigabytes.
const MAX_EDGES: f64 = 4e9;

/// A random graph, with `clique` random vertices all joined.
pub fn planted(vertices: usize, density: f64, clique: usize, seed: u64) -> anyhow::Result<Graph> {
    ensure!(
        clique <= vertices,
        UsageError(format!("{vertices} vertices cannot hold a clique of {clique}"))
    );
    let edges = ((vertices as f64).powi(2) * density + (clique as f64).powi(2)) / 2.0;
    ensure!(
        edges <= MAX_EDGES,
        UsageError(format!("about {edges:.1e} edges are more than the limit of {MAX_EDGES:e}"))
    );
    let mut builder = GraphBuilder::new(vertices)?;
    let mut random = ChaCha8Rng::seed_from_u64(seed);

    // The gaps between edges are geometric, so a sparse graph costs only its edges and rows.
    let mut gap = || {
        let gap = (1.0 - random.random::<f64>()).ln() / (-density).ln_1p();
        if density > 0.0 { gap as u64 } else { u64::MAX }
    };
    let mut next = gap();
    for u in 1..vertices {
        while next < u as u64 {
            builder.add_edge(u, next as usize)?;
            next = (next + 1).saturating_add(gap());
        }
        next -= u as u64;
    }

    let members = index::sample(&mut random, vertices, clique).into_vec();
    for (count, &u) in members.iter().enumerate() {
        members[..count].iter().try_for_each(|&v| builder.add_edge(u, v))?;
    }
    Ok(builder.build()?)
}

pub fn hamming(length: u32, distance: u32) -> anyhow::Result<Graph> {
    code_graph(0..1_u128.checked_shl(length).unwrap_or(u128::MAX), distance)
}

pub fn johnson(length: u32, weight: u32, distance: u32) -> anyhow::Result<Graph> {
    ensure!(length < 128, UsageError("a word has at most 127 bits".to_owned()));
    ensure!(weight <= length, UsageError(format!("{length} bits cannot hold {weight} ones")));
    // The next larger word moves the top one of the lowest run up, and the rest of the run down.
    let next_word = |&word: &u128| {
        let carried = word + (word & word.wrapping_neg());
        (word != 0).then(|| carried | (word ^ carried) >> 2 >> word.trailing_zeros())
    };
    let words = std::iter::successors(Some((1 << weight) - 1), |word| {
        next_word(word).filter(|next| next >> length == 0)
    });
    code_graph(words, distance)
}

fn code_graph(words: impl Iterator<Item = u128>, distance: u32) -> anyhow::Result<Graph> {
    let words: Vec<u128> = words.take(MAX_WORDS + 1).collect();
    ensure!(
        words.len() <= MAX_WORDS,
        UsageError(format!("that is more words than the limit of {MAX_WORDS}"))
    );
    let pairs = (0..words.len()).flat_map(|u| (0..u).map(move |v| (u, v)));
    let edges = pairs.filter(|&(u, v)| (words[u] ^ words[v]).count_ones() >= distance);
    Ok(Graph::from_edges(words.len(), edges)?)
}
