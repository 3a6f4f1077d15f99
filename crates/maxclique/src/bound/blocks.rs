//! Blocks that hold most of a graph's conflicts, by the Louvain method (Blondel, Guillaume,
//! Lambiotte and Lefebvre, 2008).
//!
//! They serve the block bound, which generalises the colouring bound. Whatever the partition, a set
//! weighs no more than the best sets of the blocks together, and little less if few conflicts join
//! them.

use crate::Vertex;
use crate::graph::{CompressedRows, in_order};
use crate::stop::Poller;

/// The passes over the groups at each level. Later ones move few.
const MAX_PASSES: usize = 6;

/// Two groups belong in one dense block when more than this part of their pairs conflict.
const SPARSEST_BLOCK: f64 = 0.25;

/// What makes two groups of vertices belong together.
#[derive(Clone, Copy)]
pub enum Blocks {
    /// Many of their pairs conflict, as in the constant Potts model.
    Dense,
    /// More of their pairs conflict than their degrees would lead one to expect, as in modularity.
    Communities,
}

/// The vertices of each block, in order. `None` if `poll` says to stop.
pub fn find(
    graph: &CompressedRows,
    kind: Blocks,
    poll: &mut Poller<'_>,
) -> Option<Vec<Vec<Vertex>>> {
    let mut groups = CompressedRows::default();
    (0..graph.len() as Vertex).for_each(|vertex| groups.push_row([vertex]));
    loop {
        let merged = merge(graph, kind, &groups, poll)?;
        if merged.len() == groups.len() {
            return Some(
                (0..merged.len() as u32).map(|index| merged.row(index).to_vec()).collect(),
            );
        }
        groups = merged;
    }
}

/// Moves each group to the neighbouring community that suits it best.
fn merge(
    graph: &CompressedRows,
    kind: Blocks,
    groups: &CompressedRows,
    poll: &mut Poller<'_>,
) -> Option<CompressedRows> {
    let (group_of, all) = (groups.transposed(graph.len()), 0..groups.len() as u32);
    let degree_sum =
        |group| groups.row(group).iter().map(|&vertex| graph.row(vertex).len()).sum::<usize>();
    // Two groups are expected to have `rate` conflicts for each unit of their volumes' product.
    let (volumes, rate): (Vec<f64>, f64) = match kind {
        Blocks::Dense => {
            (all.clone().map(|group| groups.row(group).len() as f64).collect(), SPARSEST_BLOCK)
        }
        Blocks::Communities => (
            all.clone().map(|group| degree_sum(group) as f64).collect(),
            1.0 / graph.entry_count() as f64,
        ),
    };
    let (mut community_of, mut totals): (Vec<u32>, _) = (all.clone().collect(), volumes.clone());
    let (mut links, mut linked) = (vec![0.0; groups.len()], Vec::new());
    for _ in 0..MAX_PASSES {
        let mut has_moved = false;
        for group in all.clone() {
            let (own, volume) = (community_of[group as usize], volumes[group as usize]);
            if poll.has_stopped_after(degree_sum(group)) {
                return None;
            }
            let neighbours = groups.row(group).iter().flat_map(|&vertex| graph.row(vertex));
            for other in
                neighbours.map(|&vertex| group_of.row(vertex)[0]).filter(|&other| other != group)
            {
                let community = community_of[other as usize];
                linked.extend((links[community as usize] == 0.0).then_some(community));
                links[community as usize] += 1.0;
            }
            totals[own as usize] -= volume;
            let gain = |community: u32| {
                links[community as usize] - rate * volume * totals[community as usize]
            };
            let best = linked
                .iter()
                .fold(own, |best, &other| if gain(other) > gain(best) { other } else { best });
            linked.drain(..).for_each(|community| links[community as usize] = 0.0);
            totals[best as usize] += volume;
            community_of[group as usize] = best;
            has_moved |= best != own;
        }
        if !has_moved {
            break;
        }
    }
    let community = |vertex: Vertex| community_of[group_of.row(vertex)[0] as usize];
    let order = in_order((0..graph.len() as Vertex).map(|vertex| (community(vertex), vertex)));
    let mut merged = CompressedRows::default();
    order
        .chunk_by(|&a, &b| community(a) == community(b))
        .for_each(|members| merged.push_row(members.iter().copied()));
    Some(merged)
}
