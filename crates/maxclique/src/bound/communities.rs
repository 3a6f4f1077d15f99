//! Communities by the Louvain method (Blondel, Guillaume, Lambiotte and Lefebvre, 2008).
//!
//! They serve the block bound: whatever the partition, a set weighs no more than the best sets of
//! the blocks together, and little less if few edges join them.

use crate::Vertex;
use crate::graph::{CompressedRows, in_order};
use crate::stop::Poller;

/// The passes over the groups at each level. Later ones move few.
const MAX_PASSES: usize = 6;

/// The vertices of each community, in order. `None` if `poll` says to stop.
pub fn find(graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<Vec<Vec<Vertex>>> {
    let mut groups = CompressedRows::default();
    (0..graph.len() as Vertex).for_each(|vertex| groups.push_row([vertex]));
    loop {
        let merged = merge(graph, &groups, poll)?;
        if merged.len() == groups.len() {
            return Some(
                (0..merged.len() as u32).map(|index| merged.row(index).to_vec()).collect(),
            );
        }
        groups = merged;
    }
}

/// Moves each group to the neighbouring community that gains the most modularity.
fn merge(
    graph: &CompressedRows,
    groups: &CompressedRows,
    poll: &mut Poller<'_>,
) -> Option<CompressedRows> {
    let (group_of, all) = (groups.transposed(graph.len()), 0..groups.len() as u32);
    let degree_sum =
        |group| groups.row(group).iter().map(|&vertex| graph.row(vertex).len() as f64).sum();
    let volumes: Vec<f64> = all.clone().map(degree_sum).collect();
    let (mut community_of, mut totals): (Vec<u32>, _) = (all.clone().collect(), volumes.clone());
    let (mut links, mut linked) = (vec![0.0; groups.len()], Vec::new());
    for _ in 0..MAX_PASSES {
        let mut has_moved = false;
        for group in all.clone() {
            let (own, volume) = (community_of[group as usize], volumes[group as usize]);
            if poll.has_stopped_after(volume as usize) {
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
                links[community as usize]
                    - volume * totals[community as usize] / graph.entry_count() as f64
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
