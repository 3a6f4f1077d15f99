use maxclique::internals::{CompressedRows, StopCondition, split_into_components};

use crate::derivation::Derivation;
use crate::writer::stopped;
use crate::{Error, Vertex, Weight};

/// Some vertices with positive weights, numbered from 0, and their conflicts. To **prove** a limit for it is to push
/// the inequality that the weight of its chosen vertices is at most that.
pub struct Part {
    /// The model's vertex for each, in increasing order.
    pub variables: Vec<Vertex>,
    pub weights: Vec<Weight>,
    pub conflicts: CompressedRows,
}

impl Part {
    pub fn len(&self) -> usize {
        self.variables.len()
    }

    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.len() as Vertex
    }

    pub fn weight(&self, vertex: Vertex) -> Weight {
        self.weights[vertex as usize]
    }

    pub fn variable(&self, vertex: Vertex) -> Vertex {
        self.variables[vertex as usize]
    }

    /// `vertices` are increasing.
    pub fn restricted(&self, vertices: &[Vertex], stop: &StopCondition) -> Result<Self, Error> {
        let conflicts = self.conflicts.subgraph(vertices, stop).ok_or_else(|| stopped(stop))?;
        Ok(self.with_conflicts(vertices, conflicts))
    }

    /// Smallest first.
    pub fn components(&self, stop: &StopCondition) -> Result<Vec<Self>, Error> {
        let pieces =
            split_into_components(self.conflicts.clone(), stop)?.ok_or_else(|| stopped(stop))?;
        Ok(pieces
            .into_iter()
            .map(|(vertices, conflicts)| self.with_conflicts(&vertices, conflicts))
            .collect())
    }

    fn with_conflicts(&self, vertices: &[Vertex], conflicts: CompressedRows) -> Self {
        Self {
            variables: vertices.iter().map(|&vertex| self.variable(vertex)).collect(),
            weights: vertices.iter().map(|&vertex| self.weight(vertex)).collect(),
            conflicts,
        }
    }

    /// At most one of `vertices` is in the set.
    pub fn push_clique(
        &self,
        vertices: impl IntoIterator<Item = Vertex>,
        proof: &mut Derivation<'_>,
    ) -> Result<(), Error> {
        let mut variables: Vec<Vertex> =
            vertices.into_iter().map(|vertex| self.variable(vertex)).collect();
        variables.sort_unstable();
        proof.push_clique(&variables)
    }
}
