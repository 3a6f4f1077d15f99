//! Trades a model's constraints for groups against those of their pairs.
//!
//! The rest of the prover knows only pairs. A step that swaps vertices has to keep every constraint
//! true, and a symmetry of the pairs need not be one of the groups. So each group's constraint is
//! deleted, which the checker allows once it has been derived from the pairs again.

use crate::derivation::Derivation;
use crate::model::{self, Model};
use crate::{ConstraintId, Error, Vertex};

pub fn replace_by_pairs(model: &Model, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let Some(groups) = &model.groups else { return Ok(()) };
    let first = groups.len() as ConstraintId + 1;
    let mut last = first;
    for [u, v] in model::pairs(&model.later_conflicts) {
        last = proof.propagated_clause(&[(u, false), (v, false)]);
        proof.out.poll()?;
    }
    proof.out.text.put("core range").number(first).number(last + 1).put(";\n");
    for (members, id) in groups.rows().zip(1..first) {
        proof.out.text.put("delc").number(id).put(" : : subproof\n");
        let negation = proof.next_id();
        let at_most_one = derive_from_pairs(members, model, proof)?;
        let contradiction = proof.next_id();
        proof.out.text.put("pol").number(at_most_one).number(negation).put(" +;\n");
        proof.out.text.put("qed :").number(contradiction).put(";\n");
    }
    Ok(())
}

/// The lines of a subproof end with it, so this cannot use the cliques that a derivation keeps.
fn derive_from_pairs(
    members: &[Vertex],
    model: &Model,
    proof: &mut Derivation<'_>,
) -> Result<ConstraintId, Error> {
    let pair = |u, v| model.constraint(u, v).ok_or(Error::SolverFault);
    let mut id = pair(members[0], members[1])?;
    for (len, &vertex) in members.iter().enumerate().skip(2) {
        proof.out.text.put("pol").number(id).number(len - 1).put(" *");
        for &other in &members[..len] {
            proof.out.text.number(pair(vertex, other)?).put(" +");
        }
        proof.out.text.number(len).put(" d;\n");
        id = proof.next_id();
        proof.out.poll()?;
    }
    Ok(id)
}
