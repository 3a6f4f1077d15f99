//! The sets that tie with a known best one.
//!
//! Where conflicts are few, those sets are the product of each component's. A narrow component is
//! left to [`elimination`](super::elimination). Any other is searched, with a floor just below its
//! optimum.

use std::ops::ControlFlow;

use num_bigint::BigUint;

use super::elimination::Tables;
use crate::engine::Goal;
use crate::graph::{Adjacency, Weights, components};
use crate::resume::Slot;
use crate::schedule::Visitor;
use crate::solve::{Call, single_tree};
use crate::{Algorithm, Error, Problem, Vertex, Weight};

/// The matrices of a larger search would take gigabytes.
const MAX_SEARCHED: usize = 1 << 15;

pub struct Ties<'a> {
    pub adjacency: &'a Adjacency,
    pub weights: Weights<'a>,
    /// The best set, in order.
    pub best: Vec<Vertex>,
    /// Weights that differ by no more than this tie.
    pub slack: Weight,
    pub call: &'a Call<'a>,
    pub nodes: u64,
    pub threads: usize,
}

/// How many sets have been found, and whether that is all.
pub type Count = (BigUint, bool);

impl Ties<'_> {
    /// Shows `visitor` each set. The count is then of no use.
    pub fn list(&mut self, visitor: Option<Visitor<'_>>) -> Result<Count, Error> {
        let Call { options, journal, stop, .. } = self.call;
        let is_clique = options.problem == Problem::Clique;
        let is_begun_whole = journal.is_some_and(|journal| journal.search(Slot::Count).is_some());
        if options.algorithm != Algorithm::Auto
            || is_begun_whole
            || !self.adjacency.has_few_conflicts(is_clique)
        {
            return self.search(
                &self.adjacency.vertices().collect::<Vec<_>>(),
                Slot::Count,
                visitor,
            );
        }
        let conflicts = self.adjacency.conflict_rows(is_clique, stop)?;
        let Some(pieces) =
            conflicts.map(|conflicts| components::split(conflicts, stop)).transpose()?.flatten()
        else {
            return Ok((1_u8.into(), false));
        };
        let (mut tables, mut wide, poll) =
            (Tables::new(self.adjacency.len(), self.slack), Vec::new(), &mut stop.poller());
        for (vertices, graph) in pieces {
            if !tables.add(&graph, &self.weights.of_each(&vertices), &vertices, poll) {
                wide.push(vertices);
            }
            if stop.has_stopped() {
                return Ok((product(&tables.counts), false));
            }
        }
        match visitor {
            Some(visitor) => self.list_products(&tables, wide.concat(), visitor),
            None => self.multiply(tables.counts, &wide),
        }
    }

    fn multiply(&mut self, mut counts: Vec<BigUint>, wide: &[Vec<Vertex>]) -> Result<Count, Error> {
        let mut is_complete = true;
        for vertices in wide {
            let (count, is_all) = self.search(vertices, Slot::ComponentCount(vertices[0]), None)?;
            counts.push(count);
            is_complete &= is_all;
        }
        Ok((product(&counts), is_complete))
    }

    /// The wide components are searched together, since their lists are too long to keep.
    fn list_products(
        &mut self,
        tables: &Tables,
        mut wide: Vec<Vertex>,
        visitor: Visitor<'_>,
    ) -> Result<Count, Error> {
        let stop = self.call.stop;
        let complete = |part: &[Vertex]| {
            _ = tables.for_each(|mut set| {
                set.extend(part);
                visitor(&set);
                if stop.has_stopped() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
        };
        wide.sort_unstable();
        let (count, is_all) = self.search(&wide, Slot::Count, Some(&complete))?;
        Ok((count, is_all && !stop.has_stopped()))
    }

    /// Visits each best set of `vertices`, which are whole components, in order.
    fn search(
        &mut self,
        vertices: &[Vertex],
        slot: Slot,
        visitor: Option<Visitor<'_>>,
    ) -> Result<Count, Error> {
        let members = vertices.iter().filter(|vertex| self.best.binary_search(vertex).is_ok());
        let optimum: Weight = members.map(|&vertex| self.weights.of(vertex)).sum();
        // The search leaves out the empty set.
        let is_empty_set_best = optimum == 0;
        visitor.filter(|_| is_empty_set_best).inspect(|visit| visit(&[]));
        if vertices.is_empty()
            || self.call.stop.has_stopped() && vertices.len() < self.adjacency.len()
        {
            return Ok((1_u8.into(), vertices.is_empty()));
        }
        let is_clique = self.call.options.problem == Problem::Clique;
        if !is_clique && vertices.len() > MAX_SEARCHED {
            return Err(Error::MatrixTooLarge {
                vertex_count: vertices.len(),
                limit: MAX_SEARCHED,
            });
        }
        let part = (vertices.len() < self.adjacency.len())
            .then(|| self.adjacency.restricted(vertices))
            .transpose()?;
        let part = part.as_ref().unwrap_or(self.adjacency);
        let complement = if is_clique { None } else { part.complement(self.call.stop)? };
        if !is_clique && complement.is_none() {
            return Ok((1_u8.into(), false));
        }

        // If the optimum is zero then so is every weight, and every set beats a floor of no
        // vertices.
        let weights = self.weights.of_each(vertices);
        let weights = if is_empty_set_best { Weights::Unit } else { Weights::Given(&weights) };
        let goal = Goal {
            floor: optimum.saturating_sub(self.slack + 1),
            enough: Weight::MAX,
            is_listing: true,
        };
        let in_whole = visitor.map(|visit| {
            move |set: &[Vertex]| {
                visit(&set.iter().map(|&index| vertices[index as usize]).collect::<Vec<_>>())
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
        Ok(((result.listed + u64::from(is_empty_set_best)).max(1).into(), result.is_exhausted))
    }
}

/// It multiplies numbers of like size, which is far faster than taking them in turn.
fn product(factors: &[BigUint]) -> BigUint {
    match factors {
        [] => 1_u8.into(),
        [only] => only.clone(),
        _ => product(&factors[..factors.len() / 2]) * product(&factors[factors.len() / 2..]),
    }
}

#[cfg(all(test, not(loom)))]
mod tests {
    use super::*;
    use crate::stop::StopCondition;
    use crate::{Graph, Options};

    #[test]
    fn a_stop_during_elimination_is_not_taken_for_a_wide_graph() {
        let len = MAX_SEARCHED + 2;
        let path = Graph::from_edges(len, (1..len).map(|vertex| (vertex - 1, vertex))).unwrap();
        for questions in (0..12 * len as i64).step_by(len / 2) {
            let stop = StopCondition::stopping_after(questions);
            let options = Options::new().problem(Problem::IndependentSet);
            let call = &Call::new(&options, &stop).unwrap();
            let (adjacency, best) = (path.adjacency(), (0..len as Vertex).step_by(2).collect());
            let mut ties = Ties {
                adjacency,
                weights: Weights::Unit,
                best,
                slack: 0,
                call,
                nodes: 0,
                threads: 1,
            };
            let (count, is_complete) = ties.list(None).unwrap();
            assert_eq!(is_complete, count == (len / 2 + 1).into());
        }
    }
}
