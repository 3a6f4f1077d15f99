//! Proves a limit by branch and bound with colouring.
//!
//! A node proves a limit for its own candidates, with no mention of the vertices chosen above it. A cover by classes does
//! that for most of them. Each of the others is then **lifted** into the inequality: if it is in the set, its
//! conflicts are not, and its child's limit holds for the rest.

mod cover;
mod node;
mod propagation;

use maxclique::internals::{StopCondition, Submatrix};

use crate::derivation::Derivation;
use crate::part::Part;
use crate::writer::check;
use crate::{ConstraintId, Error, Vertex, Weight};
use node::{Expander, Node};

/// The matrix of a larger part would be mostly empty, and its tree too deep.
pub const MAX_VERTICES: usize = 1 << 13;

/// Work is counted in units of about a nanosecond, and this much passes between looks at the clock.
const WORK_PER_POLL: u64 = 1 << 20;

pub struct Search<'a> {
    expander: Expander<'a>,
    stop: &'a StopCondition,
    next_poll: u64,
}

struct Branch {
    /// The earlier vertices that go with its vertex, and those that do not.
    child: Vec<Vertex>,
    conflicts: Vec<Vertex>,
    child_limit: Weight,
}

impl<'a> Search<'a> {
    pub fn new(part: &'a Part, matrix: &'a Submatrix, stop: &'a StopCondition) -> Self {
        let has_unit_weights = part.weights.iter().all(|&weight| weight == 1);
        Self { expander: Expander { part, matrix, has_unit_weights, work: 0 }, stop, next_poll: 0 }
    }

    /// Whether the proof takes no more than `work`. It writes nothing.
    pub fn finishes_within(mut self, work: u64, limit: Weight) -> Result<bool, Error> {
        let part = self.expander.part;
        Ok(part.len().pow(2) as u64 <= work
            && self.rehearse(part.vertices().collect(), limit, work)?)
    }

    pub fn prove(mut self, limit: Weight, proof: &mut Derivation<'_>) -> Result<(), Error> {
        self.prove_node(self.expander.part.vertices().collect(), limit, proof)
    }

    fn rehearse(
        &mut self,
        candidates: Vec<Vertex>,
        limit: Weight,
        most_work: u64,
    ) -> Result<bool, Error> {
        if self.expander.work > most_work {
            return Ok(false);
        }
        let node = self.expand(candidates, limit)?;
        for place in node.first_branch..node.vertices.len() {
            let Branch { child, child_limit, .. } = self.branch(&node, place)?;
            if !self.rehearse(child, child_limit, most_work)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn prove_node(
        &mut self,
        candidates: Vec<Vertex>,
        limit: Weight,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let (part, mut node) = (self.expander.part, self.expand(candidates, limit)?);
        if let Some(cover) = node.cover.take() {
            cover.push(part, proof)?;
        } else {
            let vertex = node.vertices[node.first_branch];
            let spare = part.weight(vertex) - self.push_branch(&node, node.first_branch, proof)?;
            if spare > 0 {
                proof.push_upper_limit(part.variable(vertex));
                proof.multiply(spare);
                proof.add();
            }
            node.first_branch += 1;
        }
        if self.expander.has_unit_weights {
            self.lift_by_division(&node, proof)?;
        } else if node.first_branch < node.vertices.len() {
            self.lift_by_contradiction(&node, proof)?;
        }
        proof.push_sum(node.cliques, |proof, clique| part.push_clique(clique, proof))?;
        proof.add();
        Ok(())
    }

    /// From `S <= k` and `S + m x <= k - 1 + m`, it follows that `m S + m x < m (k + 1)`.
    fn lift_by_division(&mut self, node: &Node, proof: &mut Derivation<'_>) -> Result<(), Error> {
        for place in node.first_branch..node.vertices.len() {
            let conflicts =
                self.expander.conflicting_weight(&node.vertices[..place], node.vertices[place]);
            proof.multiply(conflicts - 1);
            self.push_branch(node, place, proof)?;
            proof.add();
            proof.divide(conflicts);
        }
        Ok(())
    }

    /// With weights, no division lifts a vertex. So it supposes that the limit is passed, and rules out each
    /// branch's vertex in turn, from the last.
    fn lift_by_contradiction(
        &mut self,
        node: &Node,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let of_cover = proof.pop();
        let mut branches: Vec<(ConstraintId, Weight, Weight)> = Vec::new();
        for (place, &vertex) in node.vertices.iter().enumerate().skip(node.first_branch) {
            let (conflicts, weight) =
                (self.push_branch(node, place, proof)?, self.expander.part.weight(vertex));
            branches.push((proof.pop().ok_or(Error::SolverFault)?, conflicts - weight, weight));
        }
        let text = proof.out.text.put("pbc");
        for &vertex in &node.vertices {
            text.number(self.expander.part.weight(vertex))
                .literal(self.expander.part.variable(vertex), false);
        }
        let total: Weight =
            node.vertices.iter().map(|&vertex| self.expander.part.weight(vertex)).sum();
        text.put(" >=").number(total - node.limit).put(" : subproof\n");
        proof.next_id();
        for &(id, excess, weight) in branches.iter().rev() {
            proof
                .out
                .text
                .put("pol -1")
                .number(id)
                .put(" +")
                .number(excess)
                .put(" d")
                .number(weight)
                .put(" * -1 +;\n");
            proof.next_id();
        }
        if let Some(id) = of_cover {
            proof.out.text.put("pol -1").number(id).put(" +;\n");
            proof.next_id();
        }
        proof.out.text.put("qed : -1;\n");
        let id = proof.next_id();
        branches.iter().map(|branch| branch.0).chain(of_cover).for_each(|used| proof.delete(used));
        proof.push_once(id);
        Ok(())
    }

    /// Pushes the child's inequality plus the conflicts of the branch's vertex, and returns their weight.
    fn push_branch(
        &mut self,
        node: &Node,
        place: usize,
        proof: &mut Derivation<'_>,
    ) -> Result<Weight, Error> {
        let (part, Branch { child, conflicts, child_limit }) =
            (self.expander.part, self.branch(node, place)?);
        self.prove_node(child, child_limit, proof)?;
        proof.push_sum(&conflicts, |proof, &other| {
            proof.push_conflict(part.variable(node.vertices[place]), part.variable(other))?;
            proof.multiply(part.weight(other));
            Ok(())
        })?;
        proof.add();
        Ok(conflicts.iter().map(|&other| part.weight(other)).sum())
    }

    fn branch(&mut self, node: &Node, place: usize) -> Result<Branch, Error> {
        let (expander, vertex) = (&mut self.expander, node.vertices[place]);
        let (conflicts, child) =
            node.vertices[..place].iter().partition(|&&other| expander.conflict(vertex, other));
        expander.work += 300 + 30 * place as u64;
        // Otherwise the vertices on this path are a set that is past the limit.
        let child_limit =
            node.limit.checked_sub(expander.part.weight(vertex)).ok_or(Error::SolverFault)?;
        Ok(Branch { child, conflicts, child_limit })
    }

    fn expand(&mut self, candidates: Vec<Vertex>, limit: Weight) -> Result<Node, Error> {
        if self.expander.work >= self.next_poll {
            self.next_poll = self.expander.work + WORK_PER_POLL;
            check(self.stop)?;
        }
        self.expander.expand(candidates, limit)
    }
}
