//! Decides how a node's inequality is to be built.

use maxclique::internals::{Submatrix, words};

use super::cover::Cover;
use crate::part::Part;
use crate::{Error, Vertex, Weight};

/// A vertex with more conflicts is seldom simplicial.
const MAX_SIMPLICIAL_DEGREE: usize = 4;

pub struct Node {
    /// Cliques that each cost one of the limit, and whose vertices are no longer candidates.
    pub cliques: Vec<Vec<Vertex>>,
    /// The limit for the candidates.
    pub limit: Weight,
    /// The candidates, in the order that they enter the inequality.
    pub vertices: Vec<Vertex>,
    pub first_branch: usize,
    /// It proves the limit for the vertices before the first branch. None is needed if that branch's vertex
    /// outweighs its conflicts among them.
    pub cover: Option<Cover>,
}

pub struct Expander<'a> {
    pub part: &'a Part,
    pub matrix: &'a Submatrix,
    pub has_unit_weights: bool,
    /// In units of about a nanosecond.
    pub work: u64,
}

impl Expander<'_> {
    pub fn expand(&mut self, mut vertices: Vec<Vertex>, limit: Weight) -> Result<Node, Error> {
        let mut members = vec![0; self.matrix.width()];
        vertices.iter().for_each(|&vertex| words::insert(&mut members, vertex as usize));
        let cliques = if self.has_unit_weights {
            self.take_simplicial(&mut vertices, &mut members)
        } else {
            Vec::new()
        };
        // The vertices on this path and one of each clique would be a set that is past the limit.
        let limit = limit.checked_sub(cliques.len() as Weight).ok_or(Error::SolverFault)?;
        self.sort(&mut vertices, &members);
        let (cover, left_over) =
            Cover::find(self.part, self.matrix, &vertices, limit, &mut self.work);

        let (mut uncovered, covered) =
            (left_over.iter().peekable(), vertices.len() - left_over.len());
        vertices.retain(|vertex| uncovered.next_if_eq(&vertex).is_none());
        vertices.extend(left_over);
        let can_replace = |&place: &usize| {
            self.conflicting_weight(&vertices[..place], vertices[place])
                <= self.part.weight(vertices[place])
        };
        let (first_branch, cover) = match (covered..vertices.len()).rev().find(can_replace) {
            Some(place) => (place, None),
            None => (covered, Some(cover)),
        };
        Ok(Node { cliques, limit, vertices, first_branch, cover })
    }

    pub fn conflict(&self, u: Vertex, v: Vertex) -> bool {
        words::contains(self.conflicts(u), v as usize)
    }

    /// That of those of `vertices` which conflict with `vertex`.
    pub fn conflicting_weight(&self, vertices: &[Vertex], vertex: Vertex) -> Weight {
        let weight =
            |&other: &Vertex| Weight::from(self.conflict(vertex, other)) * self.part.weight(other);
        vertices.iter().map(weight).sum()
    }

    fn conflicts(&self, vertex: Vertex) -> &[u64] {
        self.matrix.conflicts.row(vertex as usize)
    }

    /// Takes out each vertex whose conflicts are a clique, with that clique. Some best set has the vertex, so
    /// nothing is lost.
    fn take_simplicial(
        &mut self,
        vertices: &mut Vec<Vertex>,
        members: &mut [u64],
    ) -> Vec<Vec<Vertex>> {
        let (mut cliques, mut around) = (Vec::new(), members.to_vec());
        loop {
            let found_before = cliques.len();
            for &vertex in &*vertices {
                let degree = words::count_common(self.conflicts(vertex), members);
                if degree > MAX_SIMPLICIAL_DEGREE || !words::contains(members, vertex as usize) {
                    continue;
                }
                around.copy_from_slice(members);
                words::intersect(&mut around, self.conflicts(vertex));
                let neighbours = words::elements(&around).map(|other| other as Vertex);
                if neighbours
                    .clone()
                    .all(|other| words::count_common(self.conflicts(other), &around) + 1 == degree)
                {
                    let clique: Vec<Vertex> = neighbours.chain([vertex]).collect();
                    clique.iter().for_each(|&member| words::remove(members, member as usize));
                    cliques.push(clique);
                }
            }
            self.work += (vertices.len() * (10 + members.len())) as u64;
            if cliques.len() == found_before {
                return cliques;
            }
            vertices.retain(|&vertex| words::contains(members, vertex as usize));
        }
    }

    /// The vertex with the most conflicts among those left goes last, again and again.
    fn sort(&mut self, vertices: &mut [Vertex], members: &[u64]) {
        let degree = |&vertex: &Vertex| words::count_common(self.conflicts(vertex), members) as u32;
        let mut degrees: Vec<u32> = vertices.iter().map(degree).collect();
        for last in (1..vertices.len()).rev() {
            let most = degrees[..=last].iter().copied().max();
            let place =
                degrees[..=last].iter().rposition(|&degree| Some(degree) == most).unwrap_or(last);
            vertices.swap(place, last);
            degrees.swap(place, last);
            let conflicts = self.conflicts(vertices[last]);
            for (degree, &other) in degrees[..last].iter_mut().zip(&*vertices) {
                *degree -= u32::from(words::contains(conflicts, other as usize));
            }
        }
        self.work += (vertices.len() * (vertices.len() + members.len())) as u64;
    }
}
