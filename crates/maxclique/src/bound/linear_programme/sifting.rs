//! Prices for groups, by sifting (Bixby, Gregory, Lustig, Marsten and Shanno, 1992).
//!
//! A set packing has far more vertices than groups, and few of them matter to its programme. So
//! each round solves that roughly on a **core**, which has the most profitable vertices of each
//! group. The prices then give a bound for the whole graph, and choose the next core.

use std::borrow::Cow;

use super::constraints::{Constraints, Fixing};
use super::cuts::subset_rows;
use super::primal_dual::PrimalDual;
use super::{exact, promise};
use crate::graph::{CompressedRows, Group, Groups};
use crate::stop::{Poller, StopCondition};
use crate::{Vertex, Weight};

/// Each round takes this many vertices of each group into the core.
const CORE_PER_GROUP: usize = 4;

/// A vertex that is not taken again, and has no value, stays for this many rounds.
const STAY: u8 = 5;

/// Those of a round, and those between two restarts.
const ITERATIONS: u32 = 200;
const RESTART_INTERVAL: u32 = 100;

/// With its cuts, it has at most this many times the entries that it was given.
const MOST_GROWTH: usize = 3;

pub struct Sifting<'a> {
    given: &'a Groups,
    /// Those, and then any cuts.
    groups: Cow<'a, Groups>,
    weights: &'a [Weight],
    prices: Vec<f64>,
    /// For each vertex. A profit is its weight less the prices of its groups.
    values: Vec<f32>,
    profits: Vec<f64>,
    rounds_left: Vec<u8>,
    round: Option<Round>,
    pub work: u64,
}

struct Round {
    core: Vec<Vertex>,
    constraints: Constraints,
    fixings: Vec<Fixing>,
    solver: PrimalDual,
    iterations: u32,
}

/// A price for each group, at which hardly any vertex has a profit, and the bound that they prove.
pub struct Prices {
    pub of_groups: Vec<f64>,
    pub bound: Weight,
}

impl<'a> Sifting<'a> {
    /// Each vertex spreads its weight over its groups, and a group starts at the most that it gets.
    pub fn new(groups: &'a Groups, weights: &'a [Weight]) -> Self {
        let mut prices = vec![0.0_f64; groups.count()];
        for (own, &weight) in groups.memberships.rows().zip(weights) {
            let share = weight as f64 / own.len() as f64;
            own.iter()
                .for_each(|&group| prices[group as usize] = share.max(prices[group as usize]));
        }
        let (values, rounds_left) = (vec![0.0; groups.len()], vec![0; groups.len()]);
        let work = 2 * groups.entry_count() as u64;
        Self {
            given: groups,
            groups: Cow::Borrowed(groups),
            weights,
            prices,
            values,
            profits: Vec::new(),
            rounds_left,
            round: None,
            work,
        }
    }

    /// The present prices, each moved in turn to where it gives the least bound. `None` if `stop`
    /// is met first.
    pub fn polished(&mut self, stop: &StopCondition) -> Option<Prices> {
        let poll = &mut stop.poller();
        self.compute_profits(poll)?;
        let mut prices = self.prices.clone();
        for (members, price) in self.groups.members.rows().zip(&mut prices) {
            let [mut first, mut second] = [0.0_f64; 2];
            for offer in members.iter().map(|&vertex| self.profits[vertex as usize] + *price) {
                if offer > second {
                    [first, second] = [first.max(offer), first.min(offer)];
                }
            }
            let change = price.clamp(second, first) - *price;
            if change != 0.0 {
                *price += change;
                members.iter().for_each(|&vertex| self.profits[vertex as usize] -= change);
            }
            (!poll.has_stopped_after(members.len())).then_some(())?;
        }
        self.work += 6 * self.groups.entry_count() as u64;
        let bound = exact::bound_of_groups(&self.groups, self.weights, &prices);
        Some(Prices { of_groups: prices, bound })
    }

    /// As [`promise`] has it, for each vertex. [`Self::polished`] must come first.
    pub fn promise(&self) -> impl Iterator<Item = f32> {
        self.values.iter().zip(&self.profits).map(|(&value, &profit)| promise(value.into(), profit))
    }

    /// Goes on for about `work`, and returns whether a round has ended. `None` if `stop` is met
    /// first, or there is no memory.
    pub fn advance(&mut self, work: u64, stop: &StopCondition) -> Option<bool> {
        let Some(round) = &mut self.round else {
            self.round = Some(self.start_round(&mut stop.poller())?);
            return Some(false);
        };
        let started = round.solver.work;
        while round.iterations < ITERATIONS && round.solver.work < started + work {
            if round.iterations.is_multiple_of(RESTART_INTERVAL) {
                round.solver.restart();
            }
            round.solver.iterate(&round.constraints, &round.fixings);
            round.iterations += 1;
        }
        self.work += round.solver.work - started;
        let Some(round) = self.round.take_if(|round| round.iterations == ITERATIONS) else {
            return Some(false);
        };
        for (group, price) in self.prices.iter_mut().enumerate() {
            *price = round.solver.price(group);
        }
        for (&vertex, value) in round.core.iter().zip(round.solver.solution()) {
            self.values[vertex as usize] = value as f32;
        }
        Some(true)
    }

    /// Adds cuts that the last round's solution violates, and drops those that have no price.
    /// `None` if there are none, or `stop` is met first.
    pub fn add_cuts(&mut self, stop: &StopCondition) -> Option<()> {
        let poll = &mut stop.poller();
        let cuts = subset_rows::separate(self.given, &self.values, poll)?;
        let (mut members, mut prices) = (CompressedRows::default(), Vec::new());
        for (group, (row, &price)) in self.groups.members.rows().zip(&self.prices).enumerate() {
            if group < self.given.count() || price > 0.0 {
                members.push_row(row.iter().copied());
                prices.push(price);
            }
        }
        let kept = members.len();
        for cut in cuts.into_iter().filter(|cut: &Vec<Vertex>| cut.len() > 1) {
            if members.entry_count() < MOST_GROWTH * self.given.entry_count() {
                members.push_row(cut);
            }
        }
        self.work += poll.total_steps() + 10 * members.entry_count() as u64;
        if members.len() == kept || poll.has_stopped() {
            return None;
        }
        prices.resize(members.len(), 0.0);
        (self.prices, self.groups) = (prices, Cow::Owned(Groups::new(self.given.len(), members)));
        Some(())
    }

    fn compute_profits(&mut self, poll: &mut Poller<'_>) -> Option<()> {
        self.profits.clear();
        for (own, &weight) in self.groups.memberships.rows().zip(self.weights) {
            let charge: f64 = own.iter().map(|&group| self.prices[group as usize]).sum();
            self.profits.push(weight as f64 - charge);
            (!poll.has_stopped_after(own.len())).then_some(())?;
        }
        self.work += 3 * self.groups.entry_count() as u64;
        Some(())
    }

    fn start_round(&mut self, poll: &mut Poller<'_>) -> Option<Round> {
        let core = self.choose_core(poll)?;
        let columns =
            core.iter().map(|&vertex| self.groups.memberships.row(vertex).iter().copied());
        let columns = CompressedRows::from_rows(columns).ok()?;
        let rows = columns.transposed(self.groups.count());
        let constraints = Constraints { limits: vec![1; rows.len()], rows, columns };
        let weights: Vec<Weight> =
            core.iter().map(|&vertex| self.weights[vertex as usize]).collect();
        let mut solver = PrimalDual::new(&constraints, &weights);
        solver.start_at(core.iter().map(|&vertex| self.values[vertex as usize]), &self.prices);
        Some(Round {
            fixings: vec![Fixing::Free; core.len()],
            core,
            constraints,
            solver,
            iterations: 0,
        })
    }

    fn choose_core(&mut self, poll: &mut Poller<'_>) -> Option<Vec<Vertex>> {
        self.compute_profits(poll)?;
        self.rounds_left.iter_mut().for_each(|rounds| *rounds = rounds.saturating_sub(1));
        for group in 0..self.given.count() as Group {
            let (members, mut best) =
                (self.groups.members.row(group), [(f64::MIN, None); CORE_PER_GROUP]);
            for &vertex in members {
                if self.profits[vertex as usize] > best[0].0 {
                    best[0] = (self.profits[vertex as usize], Some(vertex));
                    best.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                }
            }
            for vertex in best.into_iter().filter_map(|(_, vertex)| vertex) {
                self.rounds_left[vertex as usize] = STAY;
            }
            (!poll.has_stopped_after(members.len())).then_some(())?;
        }
        self.work += 4 * self.groups.entry_count() as u64;
        let is_in_core =
            |&vertex: &usize| self.rounds_left[vertex] > 0 || self.values[vertex] > 0.0;
        Some((0..self.groups.len()).filter(is_in_core).map(|vertex| vertex as Vertex).collect())
    }
}
