//! The block bound, for a graph of loosely joined communities.
//!
//! Each block is solved alone. One whose optimum is above the best set's share of it is merged with the block
//! that it is most tightly joined to, and solved again. When no block is above its share, the best set is
//! proven optimal.

use super::probe::{Probe, Tools};
use crate::bound::communities;
use crate::graph::{CompressedRows, Weights};
use crate::{Vertex, Weight};

/// It is tried only if the communities hold at least this share of the edges.
const LEAST_INNER_EDGES: f64 = 0.9;

/// The most work of each engine on one block, for each of the graph's arcs.
const WORK_PER_ARC: u64 = 5000;

struct Block {
    vertices: Vec<Vertex>,
    bound: Weight,
    is_solved: bool,
}

pub fn apply(probe: &mut Probe<'_>, tools: &mut Tools<'_>) -> Option<()> {
    let graph = probe.graph;
    let communities = communities::find(graph, &mut tools.stop.poller())?;
    if inner_share(graph, &communities) < LEAST_INNER_EDGES {
        return None;
    }
    let mut blocks = Vec::new();
    for community in 0..communities.len() as u32 {
        blocks.push(solve(probe, communities.row(community).to_vec(), Weight::MAX, tools)?);
    }
    loop {
        let bound = blocks.iter().map(|block| block.bound).sum();
        probe.tighten(bound);
        // Each merger gains a vertex or so.
        if !probe.is_open()
            || probe.gap_to(bound) > blocks.len() as f64
            || blocks.iter().any(|block| !block.is_solved)
        {
            return None;
        }
        let is_loose = |block: &Block| {
            block.bound > Weights::Given(probe.weights).sum(&share_of(probe, &block.vertices))
        };
        let pairs = blocks.iter().enumerate().filter(|(_, block)| is_loose(block));
        let pairs = pairs.filter_map(|(index, _)| Some((index, closest(graph, &blocks, index)?)));
        let (index, (other, _)) = pairs.max_by_key(|&(_, (_, edges))| edges)?;
        let (later, earlier) =
            (blocks.swap_remove(index.max(other)), blocks.swap_remove(index.min(other)));
        let mut vertices = [earlier.vertices, later.vertices].concat();
        vertices.sort_unstable();
        blocks.push(solve(probe, vertices, earlier.bound + later.bound, tools)?);
    }
}

fn inner_share(graph: &CompressedRows, communities: &CompressedRows) -> f64 {
    let of = &communities.transposed(graph.len());
    let inner_degree =
        |vertex| graph.row(vertex).iter().filter(|&&other| of.row(other) == of.row(vertex)).count();
    (0..graph.len() as Vertex).map(inner_degree).sum::<usize>() as f64 / graph.entry_count() as f64
}

/// The best set's members among `vertices`.
fn share_of(probe: &Probe<'_>, vertices: &[Vertex]) -> Vec<Vertex> {
    probe
        .known
        .members
        .iter()
        .copied()
        .filter(|member| vertices.binary_search(member).is_ok())
        .collect()
}

/// The block with the most edges to block `index`, and their number, of those that it can merge with and stay
/// below half of the graph.
fn closest(graph: &CompressedRows, blocks: &[Block], index: usize) -> Option<(usize, usize)> {
    let (own, mut edges_to) = (&blocks[index].vertices, vec![0; graph.len()]);
    own.iter()
        .flat_map(|&vertex| graph.row(vertex))
        .for_each(|&other| edges_to[other as usize] += 1);
    let others = blocks.iter().enumerate().filter(|&(other, block)| {
        other != index && 2 * (own.len() + block.vertices.len()) <= graph.len()
    });
    let counted = others.map(|(other, block)| {
        (other, block.vertices.iter().map(|&vertex| edges_to[vertex as usize]).sum())
    });
    counted.filter(|&(_, edges)| edges > 0).max_by_key(|&(_, edges)| edges)
}

fn solve(
    whole: &mut Probe<'_>,
    vertices: Vec<Vertex>,
    bound: Weight,
    tools: &mut Tools<'_>,
) -> Option<Block> {
    let graph = whole.graph.subgraph(&vertices, tools.stop)?;
    let weights: Vec<Weight> =
        vertices.iter().map(|&vertex| whole.weights[vertex as usize]).collect();
    let start = share_of(whole, &vertices)
        .iter()
        .map(|&member| vertices.partition_point(|&vertex| vertex < member) as Vertex)
        .collect();
    let mut probe = Probe::new(&graph, &weights, start, bound);
    probe.try_both_engines(WORK_PER_ARC * whole.graph.entry_count() as u64, tools);
    whole.known.nodes += probe.known.nodes;
    Some(Block { vertices, bound: probe.known.bound, is_solved: !probe.is_open() })
}
