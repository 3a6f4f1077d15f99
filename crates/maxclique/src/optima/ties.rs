//! The sets that tie with a known best one, or are within a margin of it.
//!
//! Where conflicts are few, those sets are made of each component's. A narrow component is left to
//! the dynamic programme. Any other is searched, with a floor just below what is wanted of it.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::Mutex;

use num_bigint::BigUint;

use crate::dynamic_programme::{DynamicProgramme, MOST_BYTES, RankedSets, Wanted};
use crate::engine::Goal;
use crate::engine::sparse::{Settings, root_prices};
use crate::graph::{CompressedRows, Weights, components};
use crate::problem::Instance;
use crate::resume::Slot;
use crate::schedule::Visitor;
use crate::solve::{Call, single_tree};
use crate::{Algorithm, Error, Problem, Vertex, Weight, lock};

/// The matrices of a larger search would take gigabytes.
const MAX_SEARCHED: usize = 1 << 15;

/// A search takes about this much work, times e for each so many vertices of a best set.
const SEARCH_WORK: f64 = 1e6;
const MEMBERS_PER_E: f64 = 5.0;

/// Some graphs with large sets are easy to search, so the programme never gets more than this.
const MOST_PROGRAMME_WORK: f64 = 3e11;

/// Before it is given up, the programme has this part of its work to find a better order, or this
/// much for each vertex and arc if that is less.
const TRIAL_PART: f64 = 0.02;
const TRIAL_WORK_PER_ENTRY: f64 = 1e4;

/// A programme that needs more work than this for each vertex and arc gets prices, which take no
/// more.
const PRICE_WORK_PER_ENTRY: f64 = 1e4;

pub struct Ties<'a> {
    pub instance: &'a Instance<'a>,
    /// The best set, in order.
    pub best: Vec<Vertex>,
    /// As in [`Wanted::Within`].
    pub margin: Weight,
    pub tie: Weight,
    pub call: &'a Call<'a>,
    pub nodes: u64,
    pub threads: usize,
}

/// How many sets of each weight have been found, and whether that is all.
pub type Counts = (Vec<(i64, BigUint)>, bool);

/// Is shown a set, and its weight.
type WeighingVisitor<'a> = &'a (dyn Fn(&[Vertex], i64) + Sync);

impl Ties<'_> {
    /// Shows `visitor` each set. The counts are then of no use.
    pub fn list(&mut self, visitor: Option<Visitor<'_>>) -> Result<Counts, Error> {
        let (Call { options, journal, stop, .. }, adjacency) =
            (self.call, &self.instance.adjacency);
        let is_clique = options.problem == Problem::Clique;
        let is_begun = |slot| journal.is_some_and(|journal| journal.search(slot).is_some());
        let is_whole = options.algorithm != Algorithm::Auto
            || is_begun(Slot::Count)
            || !adjacency.has_few_conflicts(is_clique);
        let (mut narrow, mut wide) = (Vec::new(), Vec::new());
        if is_whole {
            wide.push(adjacency.vertices().collect());
        } else {
            let conflicts = adjacency.conflict_rows(is_clique, stop)?;
            let pieces = conflicts.map(|rows| components::split(rows, stop)).transpose()?.flatten();
            let Some(pieces) = pieces else { return Ok(self.only_best()) };
            for (vertices, graph) in pieces {
                let is_searched = is_begun(Slot::ComponentCount(vertices[0]));
                match (!is_searched).then(|| self.by_programme(&vertices, &graph)).flatten() {
                    Some(sets) => narrow.push(sets),
                    None if stop.has_stopped() => return Ok(self.only_best()),
                    None => wide.push(vertices),
                }
            }
        }
        let Some(visitor) = visitor else {
            let slot = |vertices: &[Vertex]| {
                if is_whole { Slot::Count } else { Slot::ComponentCount(vertices[0]) }
            };
            return self
                .multiply(narrow, wide.into_iter().map(|vertices| (slot(&vertices), vertices)));
        };
        self.list_products(narrow, wide.concat(), visitor)
    }

    fn wanted(&self) -> Wanted {
        Wanted::Within { margin: self.margin, tie: self.tie }
    }

    /// Whether a search may meet sets that do not tie with the best.
    fn has_margin(&self) -> bool {
        self.margin > 0 || self.instance.has_negative_weights()
    }

    fn weight_of(&self, set: &[Vertex]) -> i64 {
        set.iter().map(|&vertex| self.instance.signed_weight(vertex)).sum()
    }

    fn best_among(&self, vertices: &[Vertex]) -> Vec<Vertex> {
        vertices.iter().copied().filter(|vertex| self.best.binary_search(vertex).is_ok()).collect()
    }

    /// All that a stopped count may know.
    fn only_best(&self) -> Counts {
        (vec![(self.weight_of(&self.best), 1_u8.into())], false)
    }

    /// The sets of a component. `None` if a search looks the quicker way, or the run is stopped.
    fn by_programme(&self, vertices: &[Vertex], graph: &CompressedRows) -> Option<RankedSets> {
        let weights = vertices.iter().map(|&vertex| self.instance.signed_weight(vertex)).collect();
        let mut programme = DynamicProgramme::new(graph, weights, self.wanted(), MOST_BYTES);
        let entries = (graph.len() + graph.entry_count()) as f64;
        let search_work =
            SEARCH_WORK * (self.best_among(vertices).len() as f64 / MEMBERS_PER_E).exp();
        let most_work = search_work.min(MOST_PROGRAMME_WORK).max(TRIAL_WORK_PER_ENTRY * entries);
        let (trial, poll) = (
            (TRIAL_PART * most_work).min(TRIAL_WORK_PER_ENTRY * entries),
            &mut self.call.stop.poller(),
        );
        let mut has_prices = false;
        loop {
            if let Some(mut sets) = programme.advance(SEARCH_WORK as u64, poll) {
                sets.rename(vertices);
                return Some(sets);
            }
            let (work, price_work) = (poll.total_steps() as f64, PRICE_WORK_PER_ENTRY * entries);
            if !has_prices
                && work + programme.expected_work_left() > price_work
                && 20.0 * work > price_work
            {
                has_prices = true;
                self.give_prices(&mut programme, vertices, graph, price_work as u64);
            }
            if poll.has_stopped()
                || programme.is_too_large()
                || work > trial && work + programme.expected_work_left() > most_work
            {
                return None;
            }
        }
    }

    fn give_prices(
        &self,
        programme: &mut DynamicProgramme<'_>,
        vertices: &[Vertex],
        graph: &CompressedRows,
        work: u64,
    ) {
        let (weights, optimum) =
            (self.instance.weights().of_each(vertices), self.weight_of(&self.best_among(vertices)));
        let settings = Settings::new(self.call.backend, self.call.stop);
        let prices =
            (optimum > 0).then(|| root_prices(graph, &weights, optimum as Weight, work, settings));
        if let Some(prices) = prices.flatten() {
            programme.prune_by(
                prices,
                optimum.saturating_sub_unsigned(self.margin.saturating_add(self.tie)),
            );
        }
    }

    /// `None` if the run is stopped.
    fn product(&self, components: Vec<RankedSets>) -> Result<Option<RankedSets>, Error> {
        match RankedSets::product(components, self.wanted(), &mut self.call.stop.poller()) {
            None if !self.call.stop.has_stopped() => Err(Error::OutOfMemory { bytes: MOST_BYTES }),
            sets => Ok(sets),
        }
    }

    fn multiply(
        &mut self,
        mut components: Vec<RankedSets>,
        wide: impl Iterator<Item = (Slot, Vec<Vertex>)>,
    ) -> Result<Counts, Error> {
        let mut is_complete = true;
        for (slot, vertices) in wide {
            let (optimum, counts) =
                (self.weight_of(&self.best_among(&vertices)), Mutex::new(BTreeMap::new()));
            let count_one = |_: &[Vertex], weight| *lock(&counts).entry(weight).or_default() += 1;
            // Without a margin there is one weight, and the search counts far faster unseen.
            let (listed, is_all) =
                self.search(&vertices, slot, self.has_margin().then_some(&count_one))?;
            let mut counts = std::mem::take(&mut *lock(&counts));
            // A search that is stopped may not have met the best set.
            if counts.keys().all(|weight| optimum.abs_diff(*weight) > self.tie) {
                counts.insert(optimum, if self.has_margin() { 1 } else { listed.max(1) });
            }
            if components.is_empty() && !is_all && vertices.len() == self.instance.adjacency.len() {
                return Ok((
                    counts.into_iter().map(|(weight, count)| (weight, count.into())).collect(),
                    false,
                ));
            }
            components.push(RankedSets::counted(counts, self.wanted()));
            is_complete &= is_all;
        }
        let counts =
            self.product(components)?.and_then(|all| all.counts(&mut self.call.stop.poller()));
        Ok(counts.map_or_else(|| self.only_best(), |counts| (counts, is_complete)))
    }

    /// The wide components are searched together, since their lists are too long to keep.
    fn list_products(
        &mut self,
        narrow: Vec<RankedSets>,
        mut wide: Vec<Vertex>,
        visitor: Visitor<'_>,
    ) -> Result<Counts, Error> {
        let Some(narrow) = self.product(narrow)? else { return Ok(self.only_best()) };
        wide.sort_unstable();
        let (optimum, stop) = (self.weight_of(&self.best_among(&wide)), self.call.stop);
        let reach = self.margin.saturating_add(self.tie);
        let complete = |part: &[Vertex], weight: i64| {
            _ = narrow.for_each(reach.saturating_sub(optimum.abs_diff(weight)), |set| {
                visitor(&[set, part].concat());
                if stop.has_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        };
        let (_, is_all) = self.search(&wide, Slot::Count, Some(&complete))?;
        Ok((Vec::new(), is_all && !stop.has_stopped()))
    }

    /// Visits each wanted set of `vertices`, which are whole components, in order. Returns how many
    /// the search has met, and whether it has finished.
    fn search(
        &mut self,
        vertices: &[Vertex],
        slot: Slot,
        visitor: Option<WeighingVisitor<'_>>,
    ) -> Result<(u64, bool), Error> {
        let (instance, adjacency) = (self.instance, &*self.instance.adjacency);
        let optimum = self.weight_of(&self.best_among(vertices));
        let least = optimum.saturating_sub_unsigned(self.margin.saturating_add(self.tie));
        // The search leaves out the empty set.
        let is_empty_set_wanted = least <= 0;
        visitor.filter(|_| is_empty_set_wanted).inspect(|visit| visit(&[], 0));
        if vertices.is_empty() || self.call.stop.has_stopped() && vertices.len() < adjacency.len() {
            return Ok((1, vertices.is_empty()));
        }
        let is_clique = self.call.options.problem == Problem::Clique;
        if !is_clique && vertices.len() > MAX_SEARCHED {
            return Err(Error::MatrixTooLarge {
                vertex_count: vertices.len(),
                limit: MAX_SEARCHED,
            });
        }
        let part = (vertices.len() < adjacency.len())
            .then(|| adjacency.restricted(vertices))
            .transpose()?;
        let part = part.as_ref().unwrap_or(adjacency);
        let complement = if is_clique { None } else { part.complement(self.call.stop)? };
        if !is_clique && complement.is_none() {
            return Ok((1, false));
        }

        // If the empty set is wanted then so may any be, and every other beats a floor of no
        // vertices.
        let weights = instance.weights().of_each(vertices);
        let weights = if is_empty_set_wanted { Weights::Unit } else { Weights::Given(&weights) };
        let goal = Goal {
            floor: least.max(1) as Weight - 1,
            enough: Weight::MAX,
            is_listing: true,
            has_margin: self.has_margin(),
        };
        let in_whole = visitor.map(|visit| {
            move |set: &[Vertex]| {
                let set: Vec<Vertex> = set.iter().map(|&index| vertices[index as usize]).collect();
                let weight = set.iter().map(|&vertex| instance.signed_weight(vertex)).sum();
                if weight >= least {
                    visit(&set, weight);
                }
            }
        });
        let result = single_tree::search(
            complement.as_ref().unwrap_or(part),
            weights,
            self.call,
            goal,
            slot,
            in_whole.as_ref().map(|visit| visit as _),
        )?;
        (self.nodes, self.threads) = (self.nodes + result.nodes, self.threads.max(result.threads));
        Ok((result.listed + u64::from(is_empty_set_wanted), result.is_exhausted))
    }
}

#[cfg(all(test, not(loom)))]
mod tests {
    use super::*;
    use crate::problem::Scope;
    use crate::stop::StopCondition;
    use crate::{Graph, Options};

    #[test]
    fn a_stop_during_the_programme_is_not_taken_for_a_wide_graph() {
        let len = MAX_SEARCHED + 2;
        let path = Graph::from_edges(len, (1..len).map(|vertex| (vertex - 1, vertex))).unwrap();
        for questions in (0..30 * len as i64).step_by(len) {
            let stop = StopCondition::stopping_after(questions);
            let options = Options::new().problem(Problem::IndependentSet);
            let call = &Call::new(&options, &stop).unwrap();
            let instance = &Instance::new(&path, &options, Scope::Ties).unwrap();
            let best = (0..len as Vertex).step_by(2).collect();
            let mut ties = Ties { instance, best, margin: 0, tie: 0, call, nodes: 0, threads: 1 };
            let (counts, is_complete) = ties.list(None).unwrap();
            assert_eq!(is_complete, counts == [(len as i64 / 2, (len / 2 + 1).into())]);
        }
    }
}
