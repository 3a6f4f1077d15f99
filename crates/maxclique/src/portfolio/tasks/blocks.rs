//! The block bound. However a graph is cut into blocks, no set weighs more than their optima
//! together, and the best weighs little less if few conflicts join them.
//!
//! Each block gets a portfolio. One whose optimum is above the best set's share of it is then
//! merged with the block that it is most tightly joined to. When no block is above its share, that
//! set is optimal.

use std::sync::Arc;

use super::Task;
use crate::bound::blocks::{self, Blocks};
use crate::graph::CompressedRows;
use crate::local_search::greedy;
use crate::local_search::recombination::recombine;
use crate::portfolio::blackboard::Blackboard;
use crate::portfolio::component::Component;
use crate::portfolio::parts::{Parts, first_search};
use crate::portfolio::turn::Turn;
use crate::reduce::division::Division;
use crate::resume::{SavedComponent, SavedDivision};
use crate::schedule::threads::Next;
use crate::{Vertex, Weight};

pub fn start<'a>(blackboard: &Blackboard<'a>, kind: Blocks) -> Option<Task<'a>> {
    let component = blackboard.component;
    let blocks = blocks::find(component.lists()?.0, kind, &mut component.resources.stop.poller())?;
    if blocks.iter().any(|block| 3 * block.len() > 2 * component.len()) {
        return None;
    }
    let (mut count, incumbent) = (blocks.len(), &component.incumbent);
    let share_factor = share_factor(component.lists()?.0, &blocks);
    let mut parts = Parts::new(component, Division::Sum(blocks));
    Some(Box::new(move |_, turn| {
        let is_solved = parts.take_turn(turn) == Next::Done;
        let (least, bound) = parts.totals();
        turn.tighten(bound / component.unit);
        // Each merger gains a vertex or so.
        let least = least / component.unit;
        let is_too_loose = least >= incumbent.ceiling();
        turn.share_factor = if is_too_loose { share_factor / 8.0 } else { share_factor };
        if is_too_loose
            && incumbent.in_vertices(least.saturating_sub(incumbent.floor())) > count as f64
        {
            return Next::Done;
        }
        if is_solved {
            turn.spend(2 * component.conflict_arcs as u64);
            offer_union(component, &parts, turn);
            let Some(merged) = parts.save().and_then(|saved| merge(component, saved)) else {
                return Next::Done;
            };
            (parts, count) = (Parts::resumed(component, merged), count - 1);
        }
        Next::Ready
    }))
}

/// The blocks' best sets seldom conflict, so most of their union is a good set.
fn offer_union(component: &Component<'_>, parts: &Parts<'_>, turn: &mut Turn<'_>) -> Option<()> {
    let (graph, weights) = component.lists()?;
    let members = parts.sets().into_iter().flatten().map(|vertex| (vertex, 0));
    let union = greedy::among(graph.len(), members, component.weights(), |vertex| {
        graph.row(vertex).iter().copied()
    });
    turn.offer(&recombine(
        graph.into(),
        weights,
        [&component.some_set(), &union],
        component.resources.stop,
    )?);
    Some(())
}

/// Blocks are far likelier to pay if they hold nearly all conflicts, and those are too many for
/// branching to take the graph apart.
fn share_factor(graph: &CompressedRows, blocks: &[Vec<Vertex>]) -> f64 {
    let block_of = block_of(graph.len(), blocks);
    let inner = |vertex: Vertex| {
        graph
            .row(vertex)
            .iter()
            .filter(|&&other| block_of[other as usize] == block_of[vertex as usize])
            .count()
    };
    let inner: usize = (0..graph.len() as Vertex).map(inner).sum();
    let mean_inner_degree = inner as f64 / graph.len() as f64;
    let inner_part = inner as f64 / graph.entry_count().max(1) as f64;
    (inner_part.powi(6) * mean_inner_degree).clamp(0.3, 20.0)
}

fn block_of(len: usize, blocks: &[Vec<Vertex>]) -> Vec<usize> {
    let mut block_of = vec![0; len];
    for (index, block) in blocks.iter().enumerate() {
        block.iter().for_each(|&vertex| block_of[vertex as usize] = index);
    }
    block_of
}

/// Joins two of the solved blocks. `None` if no two would stay within half of the graph.
fn merge(
    component: &Component<'_>,
    SavedDivision { division, mut parts }: SavedDivision,
) -> Option<SavedDivision> {
    let (graph, weights) = (component.lists()?.0, component.given_weights());
    let mut blocks: Vec<Vec<Vertex>> = division.parts().into_iter().map(Vec::from).collect();
    let is_member = component.given.flags(&component.some_set());
    let is_loose = |index: &usize| {
        let members = blocks[*index].iter().filter(|&&vertex| is_member[vertex as usize]);
        parts[*index].search.bound > members.map(|&vertex| weights.of(vertex)).sum::<Weight>()
    };
    let block_of = block_of(graph.len(), &blocks);
    let with_closest = |index| Some((closest(graph, &blocks, &block_of, index)?, index));
    let ((_, other), index) = (0..blocks.len()).filter(is_loose).filter_map(with_closest).max()?;

    let (earlier, later) = (index.min(other), index.max(other));
    let (added, added_part) = (blocks.swap_remove(later), parts.swap_remove(later));
    blocks[earlier].extend(added);
    blocks[earlier].sort_unstable();
    let bound = parts[earlier].search.bound.saturating_add(added_part.search.bound);
    parts[earlier] = SavedComponent::from(first_search(&blocks[earlier], &is_member));
    parts[earlier].search.bound = bound;
    Some(SavedDivision { division: Arc::new(Division::Sum(blocks)), parts })
}

/// The most conflicts between block `index` and another that it can merge with, and that block.
fn closest(
    graph: &CompressedRows,
    blocks: &[Vec<Vertex>],
    block_of: &[usize],
    index: usize,
) -> Option<(usize, usize)> {
    let others = blocks[index].iter().flat_map(|&vertex| graph.row(vertex));
    let mut others: Vec<usize> = others.map(|&other| block_of[other as usize]).collect();
    others.retain(|&other| {
        other != index && 2 * (blocks[index].len() + blocks[other].len()) <= graph.len()
    });
    others.sort_unstable();
    others.chunk_by(|a, b| a == b).map(|same| (same.len(), same[0])).max()
}
