//! Applies the rules that look at one vertex, cheapest first, until none does.

use super::graph::ReducibleGraph;
use super::rules::domination::Domination;
use super::rules::struction::Struction;
use super::rules::unconfined::Unconfined;
use super::rules::{folding, neighbourhood_removal, twins, weight_transfer};
use super::worklist::TIERS;
use crate::Vertex;
use crate::stop::Poller;

/// A vertex with more neighbours is a hub.
const HUB_DEGREE: usize = 64;

/// Which rules may be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Rules {
    pub neighbourhood_removal: bool,
    pub domination: bool,
    pub folding: bool,
    pub weight_transfer: bool,
    pub twins: bool,
    pub unconfined: bool,
    pub critical_set: bool,
    pub struction: bool,
    pub blow_up: bool,
    /// Equal weights are to stay equal, since the matrix engine is far faster with those.
    pub keeps_weights_equal: bool,
}

impl Rules {
    pub const NONE: Self = Self {
        neighbourhood_removal: false,
        domination: false,
        folding: false,
        weight_transfer: false,
        twins: false,
        unconfined: false,
        critical_set: false,
        struction: false,
        blow_up: false,
        keeps_weights_equal: false,
    };

    /// These leave an induced subgraph.
    pub const REMOVING: Self = Self { neighbourhood_removal: true, domination: true, ..Self::NONE };

    /// These make no vertex, and each one left is in a lifted set exactly if it is in the kernel's.
    pub const IN_PLACE: Self = Self {
        folding: true,
        weight_transfer: true,
        twins: true,
        unconfined: true,
        critical_set: true,
        ..Self::REMOVING
    };

    pub const ALL: Self = Self { struction: true, blow_up: true, ..Self::IN_PLACE };
}

#[derive(Default)]
pub struct LocalRules {
    pub struction: Struction,
    domination: Domination,
    unconfined: Unconfined,
}

impl LocalRules {
    /// Applies the first `tiers` of `rules`, for at most `most_steps`. `None` if `poll` says to stop.
    pub fn exhaust(
        &mut self,
        graph: &mut ReducibleGraph,
        rules: Rules,
        tiers: usize,
        most_steps: u64,
        poll: &mut Poller<'_>,
    ) -> Option<()> {
        let last_step = poll.total_steps().saturating_add(most_steps);
        while poll.total_steps() < last_step
            && let Some((tier, vertex)) = graph.worklist.next(tiers)
        {
            if graph.has(vertex) {
                self.visit(graph, rules, tier, tiers, vertex);
            }
            if poll.has_stopped_after(std::mem::take(&mut graph.steps)) {
                return None;
            }
        }
        Some(())
    }

    fn visit(
        &mut self,
        graph: &mut ReducibleGraph,
        rules: Rules,
        tier: usize,
        tiers: usize,
        vertex: Vertex,
    ) {
        // A hub's neighbours change often, so it waits for the last tier if there is one, and catches up there.
        let is_hub = graph.degree(vertex) > HUB_DEGREE;
        if is_hub && tiers == TIERS && tier + 1 < TIERS {
            return;
        }
        graph.tidy(vertex);
        graph.steps += graph.degree(vertex);
        let has_applied = is_hub && tier > 0 && self.apply_first(graph, rules, 0, vertex)
            || self.apply_first(graph, rules, tier, vertex);
        graph.worklist.record(tier, has_applied);
        if has_applied {
            graph.collect_garbage();
        }
    }

    /// Applies the first rule of `tier` that fits, and returns whether there was one.
    fn apply_first(
        &mut self,
        graph: &mut ReducibleGraph,
        rules: Rules,
        tier: usize,
        vertex: Vertex,
    ) -> bool {
        let is_equal = rules.keeps_weights_equal;
        match tier {
            0 => {
                rules.neighbourhood_removal && neighbourhood_removal::apply(graph, vertex)
                    || rules.weight_transfer && weight_transfer::apply(graph, vertex)
                    || rules.folding && folding::apply(graph, vertex)
                    || rules.domination && self.domination.apply(graph, vertex)
            }
            1 => {
                rules.struction
                    && has_light_neighbours(graph, vertex)
                    && self.struction.apply(graph, vertex, -1, is_equal)
            }
            _ => {
                rules.twins && !is_equal && twins::apply(graph, vertex)
                    || rules.unconfined && self.unconfined.apply(graph, vertex)
                    || rules.struction && self.struction.apply(graph, vertex, 0, is_equal)
            }
        }
    }
}

/// A struction copies the lists of the neighbours, so one beside a hub waits for the last tier.
fn has_light_neighbours(graph: &ReducibleGraph, vertex: Vertex) -> bool {
    graph.list(vertex).iter().map(|&other| graph.degree(other)).sum::<usize>()
        <= HUB_DEGREE / 2 * (graph.degree(vertex) + 1)
}
