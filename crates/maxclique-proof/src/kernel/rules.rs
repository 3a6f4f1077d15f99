//! Domination and folding.

use super::{Kernel, Literal};
use crate::derivation::Derivation;
use crate::writer::check;
use crate::{Error, Vertex, Weight};

/// A vertex with more conflicts seldom dominates, and takes long to test.
const MAX_DEGREE: usize = 128;

/// Each witness names whole chains.
const MAX_CHAIN: usize = 200;

const VISITS_PER_POLL: usize = 256;

/// A smaller component is proven in less time than the checker needs for its reductions.
const LEAST_COMPONENT: usize = 16;

impl Kernel<'_> {
    /// The checker's time for a reduction grows with those before it. So small components get none, and nor do
    /// bipartite ones, which a flow proves.
    pub(super) fn visit_hard_components(&mut self) {
        let mut sides = vec![None; self.weights.len()];
        for first in 0..self.weights.len() as Vertex {
            if !self.has(first) || sides[first as usize].is_some() {
                continue;
            }
            sides[first as usize] = Some(true);
            let (mut component, mut next, mut is_bipartite) = (vec![first], 0, true);
            while let Some(&vertex) = component.get(next) {
                next += 1;
                let opposite = sides[vertex as usize] == Some(false);
                for &other in
                    self.conflicts[vertex as usize].iter().filter(|&&other| self.has(other))
                {
                    component.extend(sides[other as usize].is_none().then_some(other));
                    is_bipartite &= *sides[other as usize].get_or_insert(opposite) == opposite;
                }
            }
            if component.len() >= LEAST_COMPONENT && !is_bipartite {
                component.into_iter().for_each(|vertex| self.revisit(vertex));
            }
        }
    }

    pub(super) fn apply_rules(&mut self, proof: &mut Derivation<'_>) -> Result<(), Error> {
        for visit in 0.. {
            let Some(vertex) = self.waiting.pop_front() else { break };
            if visit % VISITS_PER_POLL == 0 {
                check(proof.out.stop)?;
            }
            self.is_waiting[vertex as usize] = false;
            let live =
                self.conflicts[vertex as usize].iter().copied().filter(|&other| self.has(other));
            let neighbours: Vec<Vertex> = live.take(MAX_DEGREE + 1).collect();
            if !self.has(vertex) || neighbours.len() > MAX_DEGREE {
                continue;
            }
            self.conflicts[vertex as usize].clone_from(&neighbours);
            if !self.drop_dominated(vertex, &neighbours, proof)? {
                self.fold(vertex, &neighbours, proof)?;
            }
        }
        Ok(())
    }

    /// Drops a neighbour that `vertex` can replace, together with those of its own neighbours that go with that one.
    fn drop_dominated(
        &mut self,
        vertex: Vertex,
        neighbours: &[Vertex],
        proof: &mut Derivation<'_>,
    ) -> Result<bool, Error> {
        for &dominated in neighbours {
            let Some(mut spare) = self.weight(vertex).checked_sub(self.weight(dominated)) else {
                continue;
            };
            let others = neighbours
                .iter()
                .copied()
                .filter(|&other| other != dominated && !self.conflict(dominated, other));
            if others.clone().all(|other| {
                spare.checked_sub(self.gross_weight(other)).map(|left| spare = left).is_some()
            }) {
                let dropped = others.chain([dominated]).map(|other| (other, false));
                let witness: Vec<Literal> = dropped.chain([(vertex, true)]).collect();
                let id = self.assume(&[(dominated, false)], &witness, proof)?;
                self.drop_vertex(dominated, id);
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// What the checker takes the loss of a vertex to cost, if it does not know whether the vertex is in the set.
    fn gross_weight(&self, vertex: Vertex) -> Weight {
        let equal = self.chain((vertex, true)).filter(|&(_, is_in)| is_in);
        equal.map(|(member, _)| self.model.weights[member as usize] as Weight).sum()
    }

    /// Some best set has either `middle` or all of its neighbours, so they become one vertex.
    fn fold(
        &mut self,
        middle: Vertex,
        neighbours: &[Vertex],
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let weight = self.weight(middle);
        let (kept, merged) = match *neighbours {
            [only] => (only, None),
            [a, b] if !self.conflict(a, b) && self.weight(a).max(self.weight(b)) <= weight => {
                (a, Some(b))
            }
            _ => return Ok(()),
        };
        let together: Weight = neighbours.iter().map(|&other| self.weight(other)).sum();
        let chain_len: usize =
            neighbours.iter().chain([&middle]).map(|&v| self.chains[v as usize].len() + 1).sum();
        if together <= weight || chain_len > MAX_CHAIN {
            return Ok(());
        }
        if let Some(merged) = merged {
            self.assume(&[(kept, false), (merged, true)], &[(kept, false), (middle, true)], proof)?;
            let id = self.assume(
                &[(merged, false), (kept, true)],
                &[(merged, false), (middle, true)],
                proof,
            )?;
            self.terms.push((id, self.weight(merged)));
        }
        self.assume(&[(middle, true), (kept, true)], &[(middle, true)], proof)?;
        self.terms.push((proof.propagated_clause(&[(middle, false), (kept, false)]), weight));
        self.offset += weight;

        let joining = self
            .chain((middle, false))
            .chain(merged.into_iter().flat_map(|merged| self.chain((merged, true))));
        let joining: Vec<Literal> = joining.collect();
        self.chains[kept as usize].extend(joining);
        self.weights[kept as usize] = together - weight;
        self.remove(middle);
        if let Some(merged) = merged {
            for other in self.conflicts[merged as usize].clone() {
                if self.has(other) {
                    self.add_conflict(kept, other);
                    self.add_conflict(other, kept);
                }
            }
            self.remove(merged);
        }
        if self.conflicts[kept as usize].len() <= MAX_DEGREE {
            self.conflicts[kept as usize].clone().into_iter().for_each(|other| self.revisit(other));
        }
        Ok(())
    }

    fn add_conflict(&mut self, vertex: Vertex, other: Vertex) {
        let list = &mut self.conflicts[vertex as usize];
        if let Err(place) = list.binary_search(&other) {
            list.insert(place, other);
        }
    }
}
