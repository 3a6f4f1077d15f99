//! The plan: reduce, split into components, and prove each by the method that gives the shortest proof.

use maxclique::internals::{Submatrix, hints};

use crate::derivation::Derivation;
use crate::inequality::Inequality;
use crate::kernel::Kernel;
use crate::linear_programme::{Methods, Relaxation};
use crate::model::Model;
use crate::part::Part;
use crate::writer::stopped;
use crate::{Error, Vertex, Weight, colouring};

/// The work of the first try at colouring, and as much again for each arc.
const FIRST_WORK: u64 = 200_000;
const FIRST_WORK_PER_ARC: u64 = 20;

/// The work of looking for a hidden partition, for each vertex.
const PARTITION_WORK: usize = 30_000;

const METHODS: Methods<'static> = Methods { for_cut: &prove_cut, for_rest: &prove_pieces };

/// Proves that no set of the model weighs more than `limit`. `solution` says which vertices a good set has, and
/// if that set weighs `limit`, it is taken to be a best one.
pub fn prove(
    model: &Model,
    solution: Vec<bool>,
    limit: Weight,
    proof: &mut Derivation<'_>,
) -> Result<(), Error> {
    let kernel = Kernel::new(model, solution, proof)?;
    kernel.derive_conflicts(proof)?;
    let (part, limit) =
        (kernel.part()?, limit.checked_sub(kernel.offset).ok_or(Error::SolverFault)?);
    proof.push_sum(&kernel.terms, |proof, &(id, factor)| {
        proof.push(id);
        proof.multiply(factor);
        Ok(())
    })?;
    let value_of = |part: &Part| -> Weight {
        let chosen =
            part.vertices().filter(|&vertex| kernel.solution[part.variable(vertex) as usize]);
        chosen.map(|vertex| part.weight(vertex)).sum()
    };
    if value_of(&part) == limit {
        proof.push_sum(part.components(proof.out.stop)?, |proof, component| {
            prove_part(&component, value_of(&component), proof)
        })?;
    } else {
        prove_pieces(&part, limit, proof)?;
    }
    proof.add();
    Ok(())
}

/// Each component but the largest is held to its optimum, and that one gets what is left of the limit.
fn prove_pieces(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let components = part.components(proof.out.stop)?;
    let (count, mut left) = (components.len(), limit);
    proof.push_sum(components.iter().zip(1..), |proof, (component, number)| {
        let own = if number < count { optimum(component, proof)? } else { left };
        left = left.checked_sub(own).ok_or(Error::SolverFault)?;
        prove_part(component, own, proof)
    })
}

fn optimum(part: &Part, proof: &Derivation<'_>) -> Result<Weight, Error> {
    hints::optimum(&part.conflicts, &part.weights, proof.out.stop)?
        .ok_or_else(|| stopped(proof.out.stop))
}

fn prove_part(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let unit = part
        .weights
        .first()
        .copied()
        .filter(|unit| part.weights.iter().all(|weight| weight == unit));
    if let Some(unit @ 2..) = unit {
        let (variables, conflicts) = (part.variables.clone(), part.conflicts.clone());
        prove_part(
            &Part { variables, weights: vec![1; part.len()], conflicts },
            limit / unit,
            proof,
        )?;
        proof.multiply(unit);
        return Ok(());
    }
    let stop = proof.out.stop;
    if part.len() > colouring::MAX_VERTICES {
        if try_flow(part, limit, proof)? || try_partition(part, None, limit, proof)? {
            return Ok(());
        }
        return prove_by_programme(part, limit, proof);
    }

    let matrix = &hints::matrix_of(&part.conflicts, &part.weights)?;
    let search = || colouring::Search::new(part, matrix, stop);
    if search().finishes_within(
        FIRST_WORK + FIRST_WORK_PER_ARC * part.conflicts.entry_count() as u64,
        limit,
    )? {
        return search().prove(limit, proof);
    }
    if try_flow(part, limit, proof)?
        || try_partition(part, Some(matrix), limit, proof)?
        || try_blocks(part, limit, proof)?
    {
        return Ok(());
    }
    if hints::suits_programme(&part.conflicts, &part.weights, limit, stop)? {
        prove_by_programme(part, limit, proof)
    } else {
        search().prove(limit, proof)
    }
}

fn prove_by_programme(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let mut relaxation = Relaxation::new(part, limit, METHODS, proof.out.stop)?;
    relaxation.solve_root(true)?;
    relaxation.prove(proof)
}

/// A cut is an odd cycle of cliques, so the programme of its cliques nearly always comes within a half of its limit.
fn prove_cut(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<(), Error> {
    let (matrix, stop) = (&hints::matrix_of(&part.conflicts, &part.weights)?, proof.out.stop);
    let search = || colouring::Search::new(part, matrix, stop);
    if !search().finishes_within(FIRST_WORK, limit)? {
        let mut relaxation = Relaxation::new(part, limit, METHODS, stop)?;
        if relaxation.solve_root(false)? <= limit {
            return relaxation.prove(proof);
        }
    }
    search().prove(limit, proof)
}

/// A maximum flow prices the edges of a bipartite graph exactly.
fn try_flow(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<bool, Error> {
    let stop = proof.out.stop;
    let prices =
        hints::edge_prices(&part.conflicts, &part.weights, stop).ok_or_else(|| stopped(stop))?;
    let arcs = part.vertices().flat_map(|u| part.conflicts.row(u).iter().map(move |&v| [u, v]));
    let priced: Vec<([Vertex; 2], Weight)> =
        arcs.zip(prices).filter(|&(_, price)| price > 0).collect();
    let mut sum = Inequality::empty(part);
    priced.iter().for_each(|(edge, price)| sum.add_row(edge, 1, (*price).into()));
    let is_enough = |&denominator: &u128| sum.limit_for(&part.weights, denominator) <= limit.into();
    let Some(denominator) = [1, 2].into_iter().find(is_enough) else { return Ok(false) };
    proof.push_sum(priced, |proof, (edge, price)| {
        part.push_clique(edge, proof)?;
        proof.multiply(price);
        Ok(())
    })?;
    sum.adjust_to(&part.weights, denominator, part, proof)?;
    Ok(true)
}

/// A graph that encodes a constraint problem has a partition into as many cliques as its best set has vertices.
fn try_partition(
    part: &Part,
    matrix: Option<&Submatrix>,
    limit: Weight,
    proof: &mut Derivation<'_>,
) -> Result<bool, Error> {
    if part.weights.iter().any(|&weight| weight != 1) {
        return Ok(false);
    }
    let is_enough = |cliques: &Vec<Vec<Vertex>>| cliques.len() as Weight <= limit;
    let dense = matrix
        .map(|matrix| hints::dense_partition(matrix, limit as usize, PARTITION_WORK * part.len()));
    let sparse = || hints::sparse_partition(&part.conflicts, proof.out.stop).filter(is_enough);
    let Some(cliques) = dense.filter(is_enough).or_else(sparse) else { return Ok(false) };
    proof.push_sum(cliques, |proof, clique| part.push_clique(clique, proof))?;
    Ok(true)
}

/// The optima of any blocks add up to a bound, which is exact if the conflicts between them are few.
fn try_blocks(part: &Part, limit: Weight, proof: &mut Derivation<'_>) -> Result<bool, Error> {
    const MAX_BLOCK: usize = 100;
    if 5 * part.conflicts.entry_count() > part.len().pow(2) {
        return Ok(false);
    }
    let (mut blocks, mut total) = (Vec::new(), 0);
    for vertices in
        hints::blocks(&part.conflicts, proof.out.stop).ok_or_else(|| stopped(proof.out.stop))?
    {
        if vertices.len() > MAX_BLOCK.min(part.len() / 2) {
            return Ok(false);
        }
        let block = part.restricted(&vertices, proof.out.stop)?;
        let own = optimum(&block, proof)?;
        total += own;
        if total > limit {
            return Ok(false);
        }
        blocks.push((block, own));
    }
    proof.push_sum(blocks, |proof, (block, own)| prove_part(&block, own, proof))?;
    Ok(true)
}
