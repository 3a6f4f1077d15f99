//! Subset-row inequalities (Jepsen, Petersen, Spoorendonk and Pisinger, 2008), which need no edges.
//!
//! Take any three groups. Two vertices that are each in at least two of them share one, so all such
//! vertices make a further group.

use std::collections::BTreeMap;

use crate::Vertex;
use crate::graph::{Group, Groups};
use crate::stop::Poller;

/// A vertex with a smaller value, or in more groups, is left out of the search for a cut.
const LEAST_VALUE: f32 = 0.02;
const MOST_GROUPS: usize = 32;

const LEAST_VIOLATION: f32 = 0.1;

/// No group is in more cuts of one round, which spreads them over the graph.
const CUTS_PER_GROUP: u8 = 3;

/// The members of groups that `values` violate, the worst first. `None` if `poll` says to stop.
pub fn separate(
    groups: &Groups,
    values: &[f32],
    poll: &mut Poller<'_>,
) -> Option<Vec<Vec<Vertex>>> {
    // For each group, the later ones that it shares vertices with, and those vertices.
    let mut shared = vec![BTreeMap::<Group, Vec<Vertex>>::new(); groups.count()];
    for ((own, &value), vertex) in groups.memberships.rows().zip(values).zip(0..) {
        if value >= LEAST_VALUE && own.len() <= MOST_GROUPS {
            for (at, &first) in own.iter().enumerate() {
                own[at + 1..].iter().for_each(|&second| {
                    shared[first as usize].entry(second).or_default().push(vertex)
                });
            }
            (!poll.has_stopped_after(10 * own.len().pow(2))).then_some(())?;
        }
    }
    let sum = |vertices: &[Vertex], outside: Option<Group>| {
        let counts = |&&vertex: &&Vertex| {
            outside.is_none_or(|group| !groups.memberships.has_edge(vertex, group))
        };
        vertices.iter().filter(counts).map(|&vertex| values[vertex as usize]).sum::<f32>()
    };
    let mut violated = Vec::new();
    for (later, a) in shared.iter().zip(0..) {
        for (&b, in_ab) in later {
            for (&c, in_bc) in &shared[b as usize] {
                let Some(in_ac) = later.get(&c) else { continue };
                // A vertex in all three counts once.
                let total = sum(in_ab, None) + sum(in_bc, Some(a)) + sum(in_ac, Some(b));
                violated.extend((total > 1.0 + LEAST_VIOLATION).then_some((total, [a, b, c])));
            }
            (!poll.has_stopped_after(20 * shared[b as usize].len())).then_some(())?;
        }
    }
    violated.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut uses, mut cuts) = (vec![0; groups.count()], Vec::new());
    for (_, triple) in violated {
        if triple.iter().all(|&group| uses[group as usize] < CUTS_PER_GROUP) {
            triple.iter().for_each(|&group| uses[group as usize] += 1);
            let mut all = triple.map(|group| groups.members.row(group)).concat();
            all.sort();
            let repeated = all.chunk_by(|a, b| a == b).filter(|run| run.len() > 1);
            cuts.push(repeated.map(|run| run[0]).collect());
            (!poll.has_stopped_after(3 * all.len())).then_some(())?;
        }
    }
    Some(cuts)
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use maxclique_testkit::{packings, seeded};
    use proptest::test_runner::TestRunner;

    use super::*;
    use crate::bound::linear_programme::Sifting;
    use crate::testing::{groups_of, never_stop};

    #[test]
    fn each_cut_is_a_clique_and_sifting_with_cuts_never_passes_the_optimum() {
        let (stop, lowered) = (&never_stop(), Cell::new(0));
        let outcome = TestRunner::new(seeded(300)).run(&packings(3..=28), |packing| {
            let (groups, case) = (groups_of(&packing), &packing.conflicts);
            for cut in separate(&groups, &vec![0.4; groups.len()], &mut stop.poller()).unwrap() {
                let members: Vec<usize> = cut.into_iter().map(|vertex| vertex as usize).collect();
                assert!(case.graph.is_clique(&members));
            }
            let (mut sifting, mut bounds) = (Sifting::new(&groups, &case.weights), Vec::new());
            for round in 0..if groups.count() > 0 { 6 } else { 0 } {
                while !sifting.advance(u64::from(u32::MAX), stop).unwrap() {}
                bounds.push(sifting.polished(stop).unwrap().bound);
                if round >= 2 && sifting.add_cuts(stop).is_none() {
                    break;
                }
            }
            assert!(bounds.iter().all(|&bound| bound >= case.optimum()));
            lowered
                .set(lowered.get() + u32::from(bounds.len() > 3 && bounds.last() < bounds.get(2)));
            Ok(())
        });
        outcome.unwrap();
        assert!(lowered.get() > 0, "no cut lowered any bound");
    }
}
