//! Reductions at the root.
//!
//! Each is a constraint that some best set obeys. The checker's `red` rule takes it with a **witness**: a change that
//! mends any set which breaks it, and loses no weight. That rule has to look at every constraint that the witness
//! touches, so all the reductions come before any other step.
//!
//! A vertex of the kernel stands for a **chain** of the model's vertices, each of which is equal or opposite to it.

mod rules;
mod symmetry;

use std::collections::VecDeque;

use maxclique::internals::CompressedRows;

use crate::derivation::Derivation;
use crate::model::Model;
use crate::part::Part;
use crate::{ConstraintId, Error, Vertex, Weight};

/// A vertex, and whether it is in the set.
type Literal = (Vertex, bool);

pub struct Kernel<'a> {
    model: &'a Model,
    /// Each list is increasing, and may have vertices that are gone.
    conflicts: Vec<Vec<Vertex>>,
    /// It is 0 for a vertex that is gone.
    weights: Vec<Weight>,
    /// The others of each chain, with whether they are equal to it.
    chains: Vec<Vec<Literal>>,
    /// The solver's set, changed by the witnesses so that it obeys every reduction.
    pub solution: Vec<bool>,
    /// Constraints with factors. With those of the kernel's weights, they add up to the model's.
    pub terms: Vec<(ConstraintId, Weight)>,
    /// The limit of that sum.
    pub offset: Weight,
    waiting: VecDeque<Vertex>,
    is_waiting: Vec<bool>,
}

impl<'a> Kernel<'a> {
    pub fn new(
        model: &'a Model,
        solution: Vec<bool>,
        proof: &mut Derivation<'_>,
    ) -> Result<Self, Error> {
        let (later, len) = (&model.later_conflicts, model.weights.len());
        let earlier = later.transposed(len);
        let mut kernel = Self {
            model,
            conflicts: (0..len as Vertex)
                .map(|vertex| [earlier.row(vertex), later.row(vertex)].concat())
                .collect(),
            weights: model.weights.iter().map(|&weight| weight.max(0) as Weight).collect(),
            chains: vec![Vec::new(); len],
            solution,
            terms: Vec::new(),
            offset: 0,
            waiting: VecDeque::new(),
            is_waiting: vec![false; len],
        };
        for vertex in (0..len as Vertex).filter(|&vertex| model.weights[vertex as usize] <= 0) {
            kernel.assume(&[(vertex, false)], &[(vertex, false)], proof)?;
        }
        kernel.visit_hard_components();
        kernel.apply_rules(proof)?;
        kernel.break_symmetry(proof)?;
        Ok(kernel)
    }

    /// What is left.
    pub fn part(&self) -> Result<Part, Error> {
        let variables: Vec<Vertex> =
            (0..self.weights.len() as Vertex).filter(|&vertex| self.has(vertex)).collect();
        let list =
            |vertex: Vertex, list: &mut Vec<Vertex>| list.extend(&self.conflicts[vertex as usize]);
        Ok(Part {
            conflicts: CompressedRows::induced(self.weights.len(), &variables, list)?,
            weights: variables.iter().map(|&vertex| self.weight(vertex)).collect(),
            variables,
        })
    }

    /// Gives each conflict between chains a constraint of its own.
    pub fn derive_conflicts(&self, proof: &mut Derivation<'_>) -> Result<(), Error> {
        for vertex in (0..self.weights.len() as Vertex)
            .filter(|&vertex| self.has(vertex) && self.is_merged(vertex))
        {
            for &other in &self.conflicts[vertex as usize] {
                if self.has(other) && (vertex < other || !self.is_merged(other)) {
                    proof.derive_conflict(vertex, other);
                }
            }
            proof.out.poll()?;
        }
        Ok(())
    }

    fn has(&self, vertex: Vertex) -> bool {
        self.weight(vertex) > 0
    }

    fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    fn is_merged(&self, vertex: Vertex) -> bool {
        !self.chains[vertex as usize].is_empty()
    }

    fn conflict(&self, u: Vertex, v: Vertex) -> bool {
        self.conflicts[u as usize].binary_search(&v).is_ok()
    }

    /// The literals of its whole chain.
    fn chain(&self, (vertex, is_in): Literal) -> impl Iterator<Item = Literal> {
        let others = self.chains[vertex as usize].iter();
        others.map(move |&(other, is_equal)| (other, is_equal == is_in)).chain([(vertex, is_in)])
    }

    /// Adds a clause, which any set obeys once it is given the `witness`.
    fn assume(
        &mut self,
        clause: &[Literal],
        witness: &[Literal],
        proof: &mut Derivation<'_>,
    ) -> Result<ConstraintId, Error> {
        let witness: Vec<Literal> =
            witness.iter().flat_map(|&literal| self.chain(literal)).collect();
        let text = proof.start_clause("red", clause).put(" :");
        witness
            .iter()
            .for_each(|&(vertex, is_in)| _ = text.literal(vertex, true).number(u8::from(is_in)));
        text.put(";\n");
        if clause.iter().all(|&(vertex, is_in)| self.solution[vertex as usize] != is_in) {
            witness.iter().for_each(|&(vertex, is_in)| self.solution[vertex as usize] = is_in);
        }
        proof.out.poll()?;
        Ok(proof.next_id())
    }

    /// `id` says that it is not in the set.
    fn drop_vertex(&mut self, vertex: Vertex, id: ConstraintId) {
        self.terms.push((id, self.weight(vertex)));
        self.remove(vertex);
    }

    fn remove(&mut self, vertex: Vertex) {
        self.weights[vertex as usize] = 0;
        self.chains[vertex as usize] = Vec::new();
        std::mem::take(&mut self.conflicts[vertex as usize])
            .into_iter()
            .for_each(|other| self.revisit(other));
    }

    fn revisit(&mut self, vertex: Vertex) {
        if !std::mem::replace(&mut self.is_waiting[vertex as usize], true) {
            self.waiting.push_back(vertex);
        }
    }
}
