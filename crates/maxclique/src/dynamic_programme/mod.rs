//! Dynamic programming over a tree decomposition (Arnborg and Proskurowski, 1989), which finds, counts
//! or lists the best independent sets of a narrow graph.
//!
//! The vertices are decided in some order. All that matters of the sets of a finished region is their
//! weight, and which later vertices they block. So a region's table has a **state** for each such pair
//! that some set reaches, but for those that [`dominance`] drops. [`orders`] looks for an order whose
//! tables stay small, and takes turns with the [`pass`] that works them out. If they outgrow their
//! memory, it branches on a vertex and makes a pass for each branch.

mod decomposition;
mod dominance;
mod families;
mod orders;
mod pass;
mod ranked_sets;
mod slots;
#[cfg(all(test, not(loom)))]
mod tests;

use crate::bound::linear_programme::Fixing;
use crate::graph::CompressedRows;
use crate::stop::Poller;
use crate::{Vertex, Weight};
pub use decomposition::MOST_SLOTS;
use decomposition::TreeDecomposition;
use families::{Families, Family, MOST_FAMILIES};
use orders::OrderSearch;
use pass::{AnyPass, Subject};
pub use ranked_sets::RankedSets;

/// The memory of one programme's tables. Their sets may take up to [`MOST_FAMILIES`] nodes more.
pub const MOST_BYTES: usize = 1 << 28;

const WORK_PER_STATE: f64 = 250.0;

/// An order that is expected to make more states than this is not worth knowing.
const MOST_STATES: f64 = 1e30;

/// The search for orders gets this part of the pass's work so far, and no more than this part of the
/// work that the pass has left.
const PLANNING_OF_PAST: f64 = 1.0;
const PLANNING_OF_FUTURE: f64 = 0.1;

/// A pass is dropped for a new order that needs less than this part of what it has left.
const RESTART: f64 = 0.6;

/// A forecast takes linear time, so this much work for each vertex passes between two.
const FORECAST_INTERVAL: f64 = 100.0;

/// A table of fewer states says little of how they grow.
const LEAST_TELLING: usize = 64;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    OneBest,
    /// Every set that is at most `margin` lighter than the best. Weights that differ by no more than
    /// `tie` count as one.
    Within {
        margin: Weight,
        tie: Weight,
    },
}

impl Wanted {
    /// A set is of no use if another, which can go wherever it can, is this much heavier.
    #[inline(always)]
    fn deadly_lead(self) -> Weight {
        match self {
            Self::OneBest => 0,
            Self::Within { margin, tie } => margin.saturating_add(tie).saturating_add(1),
        }
    }

    fn tie(self) -> Weight {
        match self {
            Self::OneBest => 0,
            Self::Within { tie, .. } => tie,
        }
    }
}

pub struct DynamicProgramme<'a> {
    graph: &'a CompressedRows,
    weights: Vec<i64>,
    wanted: Wanted,
    most_bytes: usize,
    orders: OrderSearch,
    attempt: Option<Attempt>,
    /// The logarithm of the states of a table, for each vertex of its frontier, as last seen.
    growth: f64,
    planning_work: f64,
    pass_work: f64,
    /// The work that it expects to need, and the work of the pass at which that is due to be worked out again.
    work_left: f64,
    next_forecast: f64,
    is_too_large: bool,
}

/// The passes over one decomposition.
struct Attempt {
    tree: TreeDecomposition,
    pass: Box<dyn AnyPass>,
    /// Those of the present pass, and of the branches that wait.
    fixings: Vec<Fixing>,
    branches: Vec<Vec<Fixing>>,
    families: Families,
    /// Unused families are dropped when there are this many.
    next_collection: usize,
    /// What the finished branches have found.
    found: Vec<(i64, Family)>,
}

impl<'a> DynamicProgramme<'a> {
    pub fn new(
        graph: &'a CompressedRows,
        weights: Vec<i64>,
        wanted: Wanted,
        most_bytes: usize,
    ) -> Self {
        // The more conflicts there are within a frontier, the fewer sets it has.
        let degree = graph.entry_count() as f64 / graph.len().max(1) as f64;
        Self {
            graph,
            weights,
            wanted,
            most_bytes,
            orders: OrderSearch::new(),
            attempt: None,
            growth: (0.8 / degree.sqrt()).min(0.35),
            planning_work: 0.0,
            pass_work: 0.0,
            work_left: f64::INFINITY,
            next_forecast: 0.0,
            is_too_large: false,
        }
    }

    /// It is infinite while no order is known.
    pub fn expected_work_left(&self) -> f64 {
        self.work_left
    }

    /// Whether its sets have outgrown their memory, which no branching can mend. It is then of no use.
    pub fn is_too_large(&self) -> bool {
        self.is_too_large
    }

    fn forecast(&mut self) {
        self.next_forecast = self.pass_work + FORECAST_INTERVAL * self.graph.len() as f64;
        self.work_left = self.attempt.as_ref().map_or(f64::INFINITY, |attempt| {
            let of_branches =
                attempt.branches.len() as f64 * attempt.tree.expected_states(0, self.growth);
            WORK_PER_STATE
                * (attempt.tree.expected_states(attempt.pass.steps(), self.growth) + of_branches)
        });
    }

    /// Goes on for about `work`, which it tells `poll` of. Returns the sets once it has them, and is
    /// of no use after that, or after a stop.
    pub fn advance(&mut self, work: u64, poll: &mut Poller<'_>) -> Option<RankedSets> {
        let (started, work_left) = (poll.total_steps(), self.expected_work_left());
        let planning_share =
            (PLANNING_OF_PAST * self.pass_work).min(PLANNING_OF_FUTURE * work_left);
        if self.attempt.is_none() || self.planning_work < planning_share {
            self.plan(work_left, poll);
            self.planning_work += (poll.total_steps() - started) as f64;
            self.forecast();
            return None;
        }
        let mut is_over = false;
        while !is_over && poll.total_steps() < started + work {
            is_over = self.step(poll)?;
        }
        self.pass_work += (poll.total_steps() - started) as f64;
        if self.pass_work > self.next_forecast {
            self.forecast();
        }
        let Attempt { families, found, .. } = self.attempt.take_if(|_| is_over)?;
        Some(RankedSets::new(families, found, self.wanted))
    }

    fn plan(&mut self, work_left: f64, poll: &mut Poller<'_>) {
        let states = (RESTART * work_left / WORK_PER_STATE).min(MOST_STATES);
        if let Some(tree) = self.orders.improve_on(self.graph, states, self.growth, poll) {
            self.attempt = Some(Attempt {
                pass: pass::start(&tree, self.wanted, self.most_bytes),
                tree,
                fixings: vec![Fixing::Free; self.graph.len()],
                branches: Vec::new(),
                families: Families::default(),
                next_collection: 0,
                found: Vec::new(),
            });
        }
    }

    /// Returns whether every branch is finished. `None` if `poll` says to stop.
    fn step(&mut self, poll: &mut Poller<'_>) -> Option<bool> {
        let attempt = self.attempt.as_mut()?;
        let Attempt { tree, pass, fixings, families, found, .. } = attempt;
        if pass.is_over() {
            found.extend(pass.result());
        } else {
            let subject = Subject { graph: self.graph, weights: &self.weights, tree, fixings };
            let steps = pass.steps();
            if pass.advance(subject, families, poll).is_some() {
                if pass.steps() > steps && pass.last_len() >= LEAST_TELLING {
                    let size = tree.frontiers.row(steps as u32).len();
                    // The largest tables are those that count.
                    let trust = 0.1 * (size as f64 / tree.width.max(1) as f64).powi(3);
                    self.growth +=
                        trust * ((pass.last_len() as f64).ln() / size.max(1) as f64 - self.growth);
                }
                attempt.collect_if_due(poll);
                self.is_too_large |= attempt.next_collection > MOST_FAMILIES;
                return (!poll.has_stopped_after(0)).then_some(false);
            }
            if poll.has_stopped() || attempt.branch(self.graph, self.growth).is_none() {
                (self.attempt, self.is_too_large) = (None, !poll.has_stopped());
                return None;
            }
        }
        let Some(fixings) = attempt.branches.pop() else { return Some(true) };
        attempt.fixings = fixings;
        attempt.pass = pass::start(&attempt.tree, self.wanted, self.most_bytes);
        Some(false)
    }
}

impl Attempt {
    fn collect_if_due(&mut self, poll: &mut Poller<'_>) {
        const LEAST_INTERVAL: usize = 1 << 14;
        if self.families.len() > self.next_collection + LEAST_INTERVAL {
            poll.has_stopped_after(8 * self.families.len());
            let mut kept: Vec<Family> = self.found.iter().map(|&(_, family)| family).collect();
            self.pass.for_each_family(&mut |family| kept.push(*family));
            let numbers = self.families.keep_only(kept);
            let renumber = &mut |family: &mut Family| *family = numbers[*family as usize];
            self.pass.for_each_family(renumber);
            self.found.iter_mut().for_each(|(_, family)| renumber(family));
            self.next_collection = 3 * self.families.len();
        }
    }

    /// Gives up the present pass for two, on the free vertex that is in the most large frontiers.
    /// `None` if no vertex is free.
    fn branch(&mut self, graph: &CompressedRows, growth: f64) -> Option<()> {
        let is_free = |&&vertex: &&Vertex| self.fixings[vertex as usize] == Fixing::Free;
        let mut burdens = vec![0.0; graph.len()];
        for frontier in self.tree.frontiers.rows() {
            let states = (growth * frontier.iter().filter(is_free).count() as f64).exp();
            frontier.iter().for_each(|&vertex| burdens[vertex as usize] += states);
        }
        // Positive floats are in the order of their bits.
        let by_burden = |&&vertex: &&Vertex| f64::to_bits(burdens[vertex as usize]);
        let &vertex = self.tree.order.iter().filter(is_free).max_by_key(by_burden)?;
        let (mut with, mut without) = (self.fixings.clone(), self.fixings.clone());
        (with[vertex as usize], without[vertex as usize]) = (Fixing::In, Fixing::Out);
        graph.row(vertex).iter().for_each(|&other| with[other as usize] = Fixing::Out);
        self.branches.extend([with, without]);
        Some(())
    }
}
