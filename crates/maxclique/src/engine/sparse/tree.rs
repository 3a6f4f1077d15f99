//! Branch and cut on one graph, a short step at a time.
//!
//! A node solves the linear programme, rounds its solution, fixes vertices by their profits, and
//! adds cuts for as long as they pay. Then it branches on a vertex, or asks to have what is left
//! reduced.

use std::borrow::Cow;

use super::branching;
use super::fixings::Fixings;
use super::settings::Settings;
use super::shared_cuts::SharedCuts;
use crate::bound::linear_programme::{Fixing, LinearProgramme};
use crate::graph::{CompressedRows, Conflicts, Weights, components};
use crate::{Vertex, Weight};

/// The work of one step. More would delay a stop or a transfer of work.
const STEP_WORK: u64 = 500_000;

/// Cuts go on while this many rounds close this share of the gap.
const ROOT_PROGRESS: (usize, f64) = (4, 0.02);
const NODE_PROGRESS: (usize, f64) = (1, 0.2);

/// A small programme branches faster than it finds cuts, so only one node in this many looks for
/// those.
const NODES_PER_SEPARATION: u64 = 8;

/// Zero-half cuts are denser than the others, so an easy node does without them.
const FIRST_ZERO_HALF_ROUND: usize = 8;

/// A gap of this many typical vertices may still be closed by branching.
const NARROW_GAP: f64 = 10.0;

/// What a step has come to.
pub enum Step {
    Working,
    /// A set of at least the weight needed.
    Found(Vec<Vertex>),
    /// The free vertices of the current node are worth reducing. It stays open until
    /// [`Tree::close_node`].
    Shrunk,
    Exhausted,
}

/// A node that has branched. Its first branch takes the vertex, and its second leaves it out.
pub struct Frame {
    pub trail_len: usize,
    pub vertex: Vertex,
    pub bound: Weight,
    /// The programme's bound before rounding, less what was needed.
    pub gap: f64,
    pub second: SecondBranch,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum SecondBranch {
    Waiting,
    GivenAway,
    Started,
}

/// What the current node does next.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Restart,
    Solve,
    Separate,
    Branch,
    Reduce,
    Closed,
}

/// The graph of the whole search, or that of a component below some node.
pub enum TreeGraph<'a> {
    Whole(Conflicts<'a>),
    Component(CompressedRows),
}

impl TreeGraph<'_> {
    pub fn conflicts(&self) -> Conflicts<'_> {
        match self {
            Self::Whole(conflicts) => *conflicts,
            Self::Component(rows) => rows.into(),
        }
    }
}

pub struct Tree<'a> {
    pub graph: TreeGraph<'a>,
    pub weights: Cow<'a, [Weight]>,
    pub fixings: Fixings,
    pub frames: Vec<Frame>,
    /// The current node's.
    pub bound: Weight,
    phase: Phase,
    pub programme: Option<LinearProgramme>,
    /// Has cuts for the programme to start with, and is told of the root's solutions.
    pub shared: Option<&'a SharedCuts>,
    /// The work that a programme had done before this tree adopted it.
    inherited_work: u64,
    /// The current node's bound after each round of cuts.
    rounds: Vec<f64>,
    pub nodes: u64,
    overhead: u64,
}

impl<'a> Tree<'a> {
    /// It starts at its root, which has `bound`.
    pub fn new(graph: TreeGraph<'a>, weights: Cow<'a, [Weight]>, bound: Weight) -> Self {
        Self {
            fixings: Fixings::new(weights.len()),
            graph,
            weights,
            frames: Vec::new(),
            bound,
            phase: Phase::Restart,
            programme: None,
            shared: None,
            inherited_work: 0,
            rounds: Vec::new(),
            nodes: 0,
            overhead: 0,
        }
    }

    /// Starts again at a node that has `chosen`, and `candidates` free. It keeps its cuts.
    pub fn start(&mut self, chosen: &[Vertex], candidates: &[Vertex], bound: Weight) {
        self.overhead += (10 * self.weights.len() + self.graph.conflicts().entry_count()) as u64;
        self.frames.clear();
        self.fixings.undo_to(&self.weights, 0);
        let is_possible = chosen.iter().all(|&vertex| self.fix(vertex, Fixing::In));
        let mut is_out = vec![true; self.weights.len()];
        chosen.iter().chain(candidates).for_each(|&vertex| is_out[vertex as usize] = false);
        (0..)
            .zip(is_out)
            .filter(|&(_, is_out)| is_out)
            .for_each(|(vertex, _)| _ = self.fix(vertex, Fixing::Out));
        self.open_node(bound);
        if !is_possible {
            self.close_node();
        }
    }

    /// Goes on with a copy of another tree's programme, of the same graph.
    pub fn adopt(&mut self, programme: &LinearProgramme) {
        (self.overhead, self.inherited_work) = (self.work(), programme.work());
        self.programme = Some(programme.clone());
    }

    /// Has the current node reduced before anything else.
    pub fn reduce_first(&mut self) {
        self.phase = Phase::Reduce;
    }

    pub fn has_open_node(&self) -> bool {
        self.phase != Phase::Closed
    }

    pub fn close_node(&mut self) {
        self.phase = Phase::Closed;
    }

    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.overhead + self.programme.as_ref().map_or(0, LinearProgramme::work)
            - self.inherited_work
    }

    /// Looks for a set that weighs `needed` or more.
    pub fn step(&mut self, needed: Weight, settings: &Settings<'_>) -> Step {
        self.overhead += 50;
        if self.bound < needed {
            self.close_node();
        }
        match self.phase {
            Phase::Closed => return self.backtrack(),
            Phase::Reduce => return Step::Shrunk,
            _ if self.fixings.free_count() == 0 => {
                self.close_node();
                return self.found_if_heavy(self.fixings.chosen().collect(), needed);
            }
            Phase::Restart => self.restart(settings),
            Phase::Solve => return self.solve(needed, settings),
            Phase::Separate => self.separate(),
            Phase::Branch => self.branch(needed, settings),
        }
        Step::Working
    }

    fn fix(&mut self, vertex: Vertex, fixing: Fixing) -> bool {
        self.fixings.fix(self.graph.conflicts(), &self.weights, vertex, fixing)
    }

    fn open_node(&mut self, bound: Weight) {
        (self.bound, self.phase) = (bound, Phase::Restart);
        self.rounds.clear();
    }

    fn found_if_heavy(&self, set: Vec<Vertex>, needed: Weight) -> Step {
        if Weights::Given(&self.weights).sum(&set) >= needed {
            Step::Found(set)
        } else {
            Step::Working
        }
    }

    fn backtrack(&mut self) -> Step {
        while let Some(frame) = self.frames.last_mut() {
            if frame.second == SecondBranch::Waiting {
                frame.second = SecondBranch::Started;
                let Frame { trail_len, vertex, bound, .. } = *frame;
                self.fixings.undo_to(&self.weights, trail_len);
                self.fix(vertex, Fixing::Out);
                self.open_node(bound);
                return Step::Working;
            }
            self.frames.pop();
        }
        Step::Exhausted
    }

    fn restart(&mut self, settings: &Settings<'_>) {
        if self.programme.is_none() {
            self.programme = LinearProgramme::new(
                self.graph.conflicts(),
                &self.weights,
                settings.most_exact_rows,
                settings.stop,
            );
            if let (Some(programme), Some(shared)) = (&mut self.programme, self.shared) {
                if let (true, Conflicts::Lists(_, None)) =
                    (programme.covers_edges, self.graph.conflicts())
                {
                    shared.offer_cover(
                        self.weights.len(),
                        programme.rows().map(|(clique, _)| clique),
                    );
                }
                programme.add_cuts(&shared.inherited);
            }
        }
        let Some(programme) = &mut self.programme else { return };
        programme.restart(&self.fixings.of);
        self.nodes += u64::from(self.rounds.is_empty());
        self.phase = Phase::Solve;
    }

    fn solve(&mut self, needed: Weight, settings: &Settings<'_>) -> Step {
        let Some(programme) = &mut self.programme else { return Step::Working };
        if !programme.solve(&self.fixings.of, needed, STEP_WORK) {
            return Step::Working;
        }
        self.bound = self.bound.min(programme.prove(&self.weights, &self.fixings.of, needed));
        if self.bound < needed {
            return Step::Working;
        }
        self.rounds.push(programme.exact.estimate());
        if let Some(shared) = self.shared.filter(|_| self.fixings.trail.is_empty()) {
            shared.offer_root(programme);
        }
        let set = branching::round(self.graph.conflicts(), &self.fixings, &programme.values);
        self.overhead +=
            (30 * self.weights.len() + self.graph.conflicts().entry_count() / 4) as u64;
        self.phase = if settings.uses_cuts && self.do_cuts_pay(needed) {
            Phase::Separate
        } else {
            Phase::Branch
        };
        if let (Phase::Separate, Conflicts::Lists(rows, _), Some(programme)) =
            (self.phase, self.graph.conflicts(), &mut self.programme)
        {
            programme.start_separation(rows);
            if programme.is_large && self.rounds.len() >= FIRST_ZERO_HALF_ROUND {
                programme.separate_zero_half(settings.stop);
            }
        }
        self.found_if_heavy(set, needed)
    }

    /// Whether the last rounds have closed enough of the gap. The root's cuts serve the whole tree.
    fn do_cuts_pay(&self, needed: Weight) -> bool {
        let is_small = self.programme.as_ref().is_some_and(|programme| !programme.is_large);
        if is_small && !self.frames.is_empty() && !self.nodes.is_multiple_of(NODES_PER_SEPARATION) {
            return false;
        }
        let (span, least_share) =
            if self.frames.is_empty() { ROOT_PROGRESS } else { NODE_PROGRESS };
        let mut latest_first = self.rounds.iter().rev();
        let (Some(now), Some(before)) = (latest_first.next(), latest_first.nth(span - 1)) else {
            return true;
        };
        before - now > least_share * (now - needed as f64 + 0.01)
    }

    fn separate(&mut self) {
        let Some(programme) = &mut self.programme else { return };
        let has_changed = match self.graph.conflicts() {
            Conflicts::Lists(rows, _) => programme.separate(rows, STEP_WORK),
            Conflicts::Groups(groups) => Some(programme.separate_in_groups(groups.entry_count())),
        };
        match has_changed {
            Some(true) => self.phase = Phase::Restart,
            Some(false) => self.phase = Phase::Branch,
            None => {}
        }
    }

    /// Turns to the simplex method if the gap is narrow enough to be closed. Returns whether it
    /// has.
    fn make_exact(&mut self, needed: Weight) -> bool {
        let Some(programme) = &mut self.programme else { return false };
        let typical_weight = self.bound as f64 / programme.values.iter().sum::<f64>();
        let is_narrow = (self.bound - needed) as f64 <= NARROW_GAP * typical_weight;
        is_narrow && programme.make_exact(&self.weights)
    }

    /// Whether the free vertices have come apart, or in groups, have become few enough for edges.
    fn is_worth_reducing(&self, settings: &Settings<'_>) -> bool {
        let is_free = |vertex| self.fixings.is_free(vertex);
        let largest = match self.graph.conflicts() {
            Conflicts::Lists(rows, _) => components::largest_among(rows, is_free, settings.stop),
            Conflicts::Groups(groups) => {
                let free_in =
                    |members: &[Vertex]| members.iter().filter(|&&vertex| is_free(vertex)).count();
                let arcs: usize =
                    groups.members.rows().map(|members| free_in(members).pow(2)).sum();
                if arcs <= settings.most_made_arcs {
                    self.fixings.free_count()
                } else {
                    groups.len()
                }
            }
        };
        largest > 0 && 2 * largest < self.weights.len()
    }

    fn branch(&mut self, needed: Weight, settings: &Settings<'_>) {
        if self.make_exact(needed) {
            return self.open_node(self.bound);
        }
        let Some(programme) = &self.programme else { return };
        let implied = self
            .fixings
            .free()
            .map(|vertex| (vertex, programme.exact.implied_fixing(vertex, needed)));
        let implied: Vec<_> = implied.filter(|&(_, fixing)| fixing != Fixing::Free).collect();
        if !implied.into_iter().all(|(vertex, fixing)| {
            self.fixings.fix(self.graph.conflicts(), &self.weights, vertex, fixing)
        }) {
            return self.close_node();
        }
        self.overhead +=
            (20 * self.weights.len() + 3 * self.graph.conflicts().entry_count()) as u64;
        if self.is_worth_reducing(settings) {
            return self.reduce_first();
        }
        let Some(vertex) = branching::choose_vertex(
            self.graph.conflicts(),
            &self.weights,
            &self.fixings,
            &programme.values,
        ) else {
            return;
        };
        let (trail_len, estimate) = (self.fixings.trail.len(), programme.exact.estimate());
        self.frames.push(Frame {
            trail_len,
            vertex,
            bound: self.bound,
            gap: (estimate - needed as f64).max(0.0),
            second: SecondBranch::Waiting,
        });
        self.fix(vertex, Fixing::In);
        self.open_node(self.bound);
    }
}
