//! Branch and bound on the programme.
//!
//! A new variable says that the limit is passed, and the tree refutes it. Each node writes the sum of that supposition
//! and the priced rows. Under the node's decisions, the sum is false or fixes more vertices. So the checker's unit
//! propagation shows that those decisions cannot all hold.

use maxclique::internals::{
    Fixing, Fixings, PRICE_DENOMINATOR, choose_branch, largest_component_among,
};

use super::{NODE_PROGRESS, Relaxation};
use crate::derivation::Derivation;
use crate::part::Part;
use crate::{ConstraintId, Error, Vertex, Weight};

struct Tree<'a, 'r> {
    relaxation: &'a mut Relaxation<'r>,
    /// The new variable's name, and the constraint that it implies.
    name: String,
    supposition: ConstraintId,
    fixings: Fixings,
    /// The vertices that the branches on the path have put in the set.
    decisions: Vec<Vertex>,
}

pub fn prove(relaxation: &mut Relaxation<'_>, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let (part, limit) = (relaxation.part, relaxation.limit);
    let spare = part.weights.iter().sum::<Weight>() - limit;
    let supposition = proof.next_id();
    let name = format!("over{supposition}");
    for (is_over, degree) in [(true, limit + 1), (false, spare)] {
        let text = proof
            .out
            .text
            .put("red")
            .number(degree)
            .put(if is_over { " ~" } else { " " })
            .put(&name);
        part.vertices().for_each(|vertex| {
            _ = text.number(part.weight(vertex)).literal(part.variable(vertex), is_over)
        });
        text.put(" >=").number(degree).put(" : ").put(&name).number(u8::from(!is_over)).put(";\n");
    }
    let converse = proof.next_id();
    let mut tree = Tree {
        relaxation,
        name,
        supposition,
        fixings: Fixings::new(part.len()),
        decisions: Vec::new(),
    };
    let refutation = tree.refute(proof)?;
    proof.delete(supposition);
    proof.push_once(refutation);
    proof.multiply(spare);
    proof.push_once(converse);
    proof.add();
    Ok(())
}

impl Tree<'_, '_> {
    /// Returns the clause against the present decisions.
    fn refute(&mut self, proof: &mut Derivation<'_>) -> Result<ConstraintId, Error> {
        let (part, mut lines) = (self.relaxation.part, Vec::new());
        while let Some(vertex) = self.bound(&mut lines, proof)? {
            let trail_len = self.fixings.trail.len();
            self.decisions.push(vertex);
            self.fixings.fix(&part.conflicts, &part.weights, vertex, Fixing::In);
            lines.push(self.refute(proof)?);
            self.decisions.pop();
            self.fixings.undo_to(&part.weights, trail_len);
            self.fixings.fix(&part.conflicts, &part.weights, vertex, Fixing::Out);
        }
        let text = proof.out.text.put("rup 1 ~").put(&self.name);
        self.decisions
            .iter()
            .for_each(|&vertex| _ = text.put(" 1").literal(part.variable(vertex), false));
        text.put(" >= 1;\n");
        let clause = proof.next_id();
        // They would slow the checker's propagation.
        lines.into_iter().for_each(|id| proof.delete(id));
        proof.write_deletions();
        proof.out.poll()?;
        Ok(clause)
    }

    /// Returns a vertex to branch on, or `None` once the `lines` rule out the node.
    fn bound(
        &mut self,
        lines: &mut Vec<ConstraintId>,
        proof: &mut Derivation<'_>,
    ) -> Result<Option<Vertex>, Error> {
        let Relaxation { part, limit, stop, methods, .. } = *self.relaxation;
        let Part { conflicts, weights, .. } = part;
        let rest_limit = limit.checked_sub(self.fixings.value).ok_or(Error::SolverFault)?;
        if self.fixings.free().map(|vertex| part.weight(vertex)).sum::<Weight>() <= rest_limit {
            return Ok(None);
        }
        self.relaxation.solve(&self.fixings.of, Some(NODE_PROGRESS))?;
        let implied = self.implied_fixings();
        if implied.as_ref().is_none_or(|implied| !implied.is_empty()) {
            self.relaxation.push_priced_sum(proof)?;
            lines.extend(self.add_supposition(PRICE_DENOMINATOR, proof));
        }
        let mut fix = |(vertex, fixing)| self.fixings.fix(conflicts, weights, vertex, fixing);
        if !implied.is_some_and(|implied| implied.into_iter().all(&mut fix)) {
            return Ok(None);
        }
        if 2 * largest_component_among(conflicts, |vertex| self.fixings.is_free(vertex), stop)
            < part.len()
        {
            let rest = part.restricted(&self.fixings.free().collect::<Vec<_>>(), stop)?;
            (methods.for_rest)(
                &rest,
                limit.checked_sub(self.fixings.value).ok_or(Error::SolverFault)?,
                proof,
            )?;
            lines.extend(self.add_supposition(1, proof));
            return Ok(None);
        }
        Ok(choose_branch(conflicts, weights, &self.fixings, &self.relaxation.programme.values))
    }

    fn add_supposition(&self, factor: u128, proof: &mut Derivation<'_>) -> Option<ConstraintId> {
        proof.push(self.supposition);
        proof.multiply(factor);
        proof.add();
        proof.pop()
    }

    /// What the prices force on any set that is past the limit. `None` if there is no such set.
    fn implied_fixings(&self) -> Option<Vec<(Vertex, Fixing)>> {
        let (part, sum) = (self.relaxation.part, self.relaxation.priced_sum());
        let scaled = |weight: Weight| (u128::from(weight) * PRICE_DENOMINATOR) as i128;
        let profit = |vertex: Vertex| {
            scaled(part.weight(vertex)) - sum.coefficients[vertex as usize] as i128
        };
        let chosen: i128 = self.fixings.chosen().map(profit).sum();
        let free: i128 = self.fixings.free().map(|vertex| profit(vertex).max(0)).sum();
        let slack = sum.limit as i128 + chosen + free - scaled(self.relaxation.limit + 1);
        let forced = self.fixings.free().filter(|&vertex| profit(vertex).abs() > slack);
        let fixing = |vertex| (vertex, if profit(vertex) > 0 { Fixing::In } else { Fixing::Out });
        (slack >= 0).then(|| forced.map(fixing).collect())
    }
}
