//! What the solver's techniques suggest about a graph of conflicts. The prover checks whatever it
//! uses.

use crate::bound::blocks::{self, Blocks};
use crate::bound::clique_partition;
use crate::bound::partition::Partition;
use crate::graph::{Adjacency, CompressedRows, Submatrix, Weights};
use crate::portfolio::{MATRIX_TREE, SPARSE_TREE};
use crate::reduce::rules::critical_set;
use crate::reduce::symmetry::Symmetry;
use crate::solve::{Call, heaviest_set};
use crate::stop::StopCondition;
use crate::{Error, Options, Problem, Vertex, Weight};

/// The weight of a heaviest independent set. `None` if `stop` is met first.
pub fn optimum(
    graph: &CompressedRows,
    weights: &[Weight],
    stop: &StopCondition,
) -> Result<Option<Weight>, Error> {
    let options = Options::new().problem(Problem::IndependentSet).threads(1);
    let call = Call::new(&options, stop)?;
    let result =
        heaviest_set(&Adjacency::Sparse(graph.clone()), Weights::Given(weights), &call, None)?;
    Ok((result.value == result.bound).then_some(result.value))
}

/// Whether the linear programme does better than colouring at showing that no set weighs more than
/// `limit`. The solver's two trees race for it.
pub fn suits_programme(
    graph: &CompressedRows,
    weights: &[Weight],
    limit: Weight,
    stop: &StopCondition,
) -> Result<bool, Error> {
    let options = Options::new().problem(Problem::IndependentSet).threads(1);
    let call = Call { only_tasks: Some(&[MATRIX_TREE, SPARSE_TREE]), ..Call::new(&options, stop)? };
    let graph = Adjacency::Sparse(graph.clone());
    Ok(heaviest_set(&graph, Weights::Given(weights), &call, Some(limit + 1))?.suits_programme)
}

/// A partition into few cliques, by a method for sparse graphs. `None` if `stop` is met first.
pub fn sparse_partition(graph: &CompressedRows, stop: &StopCondition) -> Option<Vec<Vec<Vertex>>> {
    Some(clique_partition::find(graph, &mut stop.poller())?.classes().map(Vec::from).collect())
}

/// Likewise by a method for dense graphs, which stops improving at `enough` cliques.
pub fn dense_partition(matrix: &Submatrix, enough: usize, work: usize) -> Vec<Vec<Vertex>> {
    Partition::find(matrix, work, enough).classes().map(Vec::from).collect()
}

/// A partition into blocks that hold most of the conflicts. `None` if `stop` is met first.
pub fn blocks(graph: &CompressedRows, stop: &StopCondition) -> Option<Vec<Vec<Vertex>>> {
    blocks::find(graph, Blocks::Dense, &mut stop.poller())
}

/// Some automorphisms, each as the image of every vertex.
pub fn automorphisms(matrix: &Submatrix) -> Vec<Vec<Vertex>> {
    Symmetry::generators(matrix)
}

/// For each arc, a price for its edge, from a maximum flow. They bound a bipartite graph exactly,
/// and any other once they are halved. `None` if `stop` is met first.
pub fn edge_prices(
    graph: &CompressedRows,
    weights: &[Weight],
    stop: &StopCondition,
) -> Option<Vec<Weight>> {
    critical_set::flow(graph, weights, &mut stop.poller())
}

/// The same graph as a bit matrix.
pub fn matrix_of(graph: &CompressedRows, weights: &[Weight]) -> Result<Submatrix, Error> {
    let vertices = (0..graph.len() as Vertex).collect();
    Ok(Submatrix { conflicts: graph.to_matrix()?, vertices, weights: weights.to_vec() })
}
