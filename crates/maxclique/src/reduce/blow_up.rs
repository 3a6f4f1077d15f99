//! Cyclic blow-up (Gellner and others, 2021): a struction that grows the graph often lets the other rules
//! shrink it by more. Each is tried, the smallest first, and undone unless the graph ends up smaller.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::graph::ReducibleGraph;
use super::local_rules::{LocalRules, Rules};
use super::worklist::TIERS;
use crate::Vertex;
use crate::stop::Poller;

/// The credit at the start, and what each vertex fewer adds to it.
const FIRST_STEPS_PER_ARC: u64 = 50;
const STEPS_PER_REMOVAL: u64 = 100_000;

/// The most vertices that a struction may add, and the most steps in which the rules may make up for them.
const MAX_GROWTH: isize = 128;
const TRIAL_STEPS: u64 = 1_000_000;

/// Runs until its credit of steps is spent, or `poll` says to stop. The graph is whole either way.
pub fn apply(
    graph: &mut ReducibleGraph,
    local: &mut LocalRules,
    rules: Rules,
    poll: &mut Poller<'_>,
) -> Option<()> {
    // Each vertex waits with a growth that its struction is known to reach, and its version then.
    let mut waiting: BinaryHeap<Reverse<(isize, Vertex, u32)>> =
        graph.remaining().into_iter().map(|vertex| Reverse((0, vertex, 0))).collect();
    let mut versions = vec![0; graph.limit()];
    let mut last_step = poll.total_steps() + FIRST_STEPS_PER_ARC * graph.size().arcs as u64;
    while poll.total_steps() < last_step
        && let Some(Reverse((least, vertex, version))) = waiting.pop()
    {
        if poll.has_stopped_after(std::mem::take(&mut graph.steps)) {
            return None;
        }
        if !graph.has(vertex) || version != versions[vertex as usize] {
            continue;
        }
        graph.tidy(vertex);
        let sought = 2 * least + 4;
        let growth = local.struction.plan(graph, vertex, sought).unwrap_or(sought);
        if growth > least {
            waiting.extend((growth <= MAX_GROWTH).then_some(Reverse((growth, vertex, version))));
            continue;
        }
        let before = graph.size().vertices;
        graph.begin_trial();
        local.struction.make(graph);
        let outcome = local.exhaust(graph, rules, TIERS, TRIAL_STEPS, poll);
        if outcome.is_none() || graph.size().vertices >= before {
            graph.undo_trial();
            outcome?;
            continue;
        }
        last_step += STEPS_PER_REMOVAL * (before - graph.size().vertices) as u64;
        versions.resize(graph.limit(), 0);
        graph.worklist.clear();
        for changed in graph.keep_trial() {
            versions[changed as usize] += 1;
            waiting.push(Reverse((0, changed, versions[changed as usize])));
        }
        graph.collect_garbage();
    }
    Some(())
}
