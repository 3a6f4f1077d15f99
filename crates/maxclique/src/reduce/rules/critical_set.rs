//! The critical set rule: the linear programming reduction of Nemhauser and Trotter (1975), with weights.
//!
//! Give each vertex a left and a right copy, and join copies across each edge. A minimum cut of that
//! bipartite graph gives an optimal fractional independent set, with values 0, 1/2 and 1, and some best
//! set has every vertex of value 1. A bipartite component needs only one copy of each vertex, and is solved.
//!
//! The flow is found by the push-relabel method of Goldberg and Tarjan (1988). Each left copy supplies its
//! weight, and each right copy absorbs its own.

use std::collections::VecDeque;

use crate::graph::CompressedRows;
use crate::stop::Poller;
use crate::{Vertex, Weight};

/// The label of a copy from which no spare capacity can be reached.
const CUT_OFF: u32 = u32::MAX;

/// Which copies a vertex has.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Copies {
    Left,
    Right,
    Both,
}

/// The vertices of value 1. `None` if `poll` says to stop.
pub fn find(
    graph: &CompressedRows,
    weights: &[Weight],
    poll: &mut Poller<'_>,
) -> Option<Vec<Vertex>> {
    let copies = assign_copies(graph, poll)?;
    let network = solved_network(graph, weights, &copies, poll)?;
    let has_value_one = |&vertex: &Vertex| {
        let vertex = vertex as usize;
        (copies[vertex] == Copies::Right || network.left_labels[vertex] == CUT_OFF)
            && (copies[vertex] == Copies::Left || network.right_labels[vertex] != CUT_OFF)
    };
    Some((0..graph.len() as Vertex).filter(has_value_one).collect())
}

/// The maximum flow on each arc. `None` if `poll` says to stop.
#[cfg(feature = "internals")]
pub fn flow(
    graph: &CompressedRows,
    weights: &[Weight],
    poll: &mut Poller<'_>,
) -> Option<Vec<Weight>> {
    Some(solved_network(graph, weights, &assign_copies(graph, poll)?, poll)?.inflow)
}

fn solved_network<'a>(
    graph: &'a CompressedRows,
    weights: &[Weight],
    copies: &[Copies],
    poll: &mut Poller<'_>,
) -> Option<Network<'a>> {
    let without = |missing: Copies| -> Vec<Weight> {
        weights
            .iter()
            .zip(copies)
            .map(|(&weight, &has)| if has == missing { 0 } else { weight })
            .collect()
    };
    let mut network = Network {
        graph,
        reverse_arcs: reverse_arcs(graph, poll)?,
        inflow: vec![0; graph.entry_count()],
        supply: without(Copies::Right),
        capacity: without(Copies::Left),
        left_labels: vec![0; graph.len()],
        right_labels: vec![0; graph.len()],
        active: VecDeque::new(),
    };
    network.maximise_flow(poll)?;
    Some(network)
}

fn assign_copies(graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<Vec<Copies>> {
    let (mut copies, mut component) = (vec![None; graph.len()], Vec::new());
    for start in 0..graph.len() {
        if copies[start].is_some() {
            continue;
        }
        copies[start] = Some(Copies::Left);
        component.clear();
        component.push(start as Vertex);
        let (mut next, mut is_bipartite) = (0, true);
        while let Some(&vertex) = component.get(next) {
            next += 1;
            if poll.has_stopped_after(graph.row(vertex).len()) {
                return None;
            }
            let is_left = copies[vertex as usize] == Some(Copies::Left);
            let opposite = if is_left { Copies::Right } else { Copies::Left };
            for &other in graph.row(vertex) {
                component.extend(copies[other as usize].is_none().then_some(other));
                is_bipartite &= *copies[other as usize].get_or_insert(opposite) == opposite;
            }
        }
        if !is_bipartite {
            component.iter().for_each(|&vertex| copies[vertex as usize] = Some(Copies::Both));
        }
    }
    Some(copies.into_iter().flatten().collect())
}

/// For each arc, the position of the opposite one within its own row.
fn reverse_arcs(graph: &CompressedRows, poll: &mut Poller<'_>) -> Option<Vec<u32>> {
    let (mut seen, mut positions) = (vec![0; graph.len()], Vec::with_capacity(graph.entry_count()));
    for vertex in 0..graph.len() as Vertex {
        if poll.has_stopped_after(graph.row(vertex).len()) {
            return None;
        }
        for &other in graph.row(vertex) {
            positions.push(seen[other as usize]);
            seen[other as usize] += 1;
        }
    }
    Some(positions)
}

/// The first of them, on a tie. With `min_by_key`, the compiler may keep the best arc in memory, which is far slower.
fn arc_of_least_label(
    mut arcs: impl Iterator<Item = (usize, Vertex)>,
    labels: &[u32],
) -> Option<(usize, Vertex)> {
    let mut best = arcs.next()?;
    let mut least = labels[best.1 as usize];
    for (arc, head) in arcs {
        if labels[head as usize] < least {
            (best, least) = ((arc, head), labels[head as usize]);
        }
    }
    Some(best)
}

struct Network<'a> {
    graph: &'a CompressedRows,
    reverse_arcs: Vec<u32>,
    /// For each arc from `u` to `v`, the flow into the right copy of `u` from the left copy of `v`.
    inflow: Vec<Weight>,
    /// What each left copy has yet to send, and each right copy can still absorb.
    supply: Vec<Weight>,
    capacity: Vec<Weight>,
    /// Lower bounds on the distance to a right copy with capacity.
    left_labels: Vec<u32>,
    right_labels: Vec<u32>,
    /// The left copies that have supply and are not cut off.
    active: VecDeque<Vertex>,
}

impl Network<'_> {
    /// It ends with exact labels.
    fn maximise_flow(&mut self, poll: &mut Poller<'_>) -> Option<()> {
        loop {
            self.relabel_all(poll)?;
            if self.active.is_empty() {
                return Some(());
            }
            // Exact labels cost one pass over the graph, so the pushes between them get about as much.
            let mut steps_left = 2 * self.graph.entry_count() + 1;
            while steps_left > 0
                && let Some(left) = self.active.pop_front()
            {
                let steps = self.discharge(left);
                steps_left = steps_left.saturating_sub(steps);
                if poll.has_stopped_after(steps) {
                    return None;
                }
            }
        }
    }

    fn arc_into(&self, right: Vertex, left_arc: usize) -> usize {
        self.graph.start(right) + self.reverse_arcs[left_arc] as usize
    }

    /// Sends all the supply of `left` to its nearest right copy, which returns what it cannot absorb to
    /// its own nearest senders. Returns the steps taken.
    fn discharge(&mut self, left: Vertex) -> usize {
        let graph = self.graph;
        let nearest = arc_of_least_label(graph.arcs(left), &self.right_labels)
            .filter(|&(_, right)| self.right_labels[right as usize] != CUT_OFF);
        let mut steps = graph.row(left).len() + 1;
        let Some((arc, right)) = nearest else {
            self.left_labels[left as usize] = CUT_OFF;
            return steps;
        };
        self.left_labels[left as usize] = self.right_labels[right as usize] + 1;
        let (sent, arc) =
            (std::mem::take(&mut self.supply[left as usize]), self.arc_into(right, arc));
        self.inflow[arc] += sent;
        let mut excess = sent.saturating_sub(self.capacity[right as usize]);
        self.capacity[right as usize] -= sent - excess;
        while excess > 0 {
            let senders = graph.arcs(right).filter(|&(arc, _)| self.inflow[arc] > 0);
            let Some((arc, sender)) = arc_of_least_label(senders, &self.left_labels) else { break };
            let returned = excess.min(self.inflow[arc]);
            self.right_labels[right as usize] = self.left_labels[sender as usize].saturating_add(1);
            self.inflow[arc] -= returned;
            excess -= returned;
            if self.supply[sender as usize] == 0 {
                self.active.push_back(sender);
            }
            self.supply[sender as usize] += returned;
            steps += graph.row(right).len();
        }
        steps
    }

    fn relabel_all(&mut self, poll: &mut Poller<'_>) -> Option<()> {
        let graph = self.graph;
        self.left_labels.fill(CUT_OFF);
        self.right_labels.fill(CUT_OFF);
        self.active.clear();
        let mut reached: VecDeque<Vertex> =
            (0..graph.len() as Vertex).filter(|&right| self.capacity[right as usize] > 0).collect();
        reached.iter().for_each(|&right| self.right_labels[right as usize] = 0);
        while let Some(right) = reached.pop_front() {
            let label = self.right_labels[right as usize];
            for &left in graph.row(right) {
                if self.left_labels[left as usize] != CUT_OFF {
                    continue;
                }
                if poll.has_stopped_after(2 * graph.row(left).len()) {
                    return None;
                }
                self.left_labels[left as usize] = label + 1;
                if self.supply[left as usize] > 0 {
                    self.active.push_front(left);
                }
                for (arc, next) in graph.arcs(left) {
                    if self.right_labels[next as usize] == CUT_OFF
                        && self.inflow[self.arc_into(next, arc)] > 0
                    {
                        self.right_labels[next as usize] = label + 2;
                        reached.push_back(next);
                    }
                }
            }
        }
        Some(())
    }
}
