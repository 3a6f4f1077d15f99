//! "One vertex from every clique" as a formula in conjunctive normal form.
//!
//! Each clique is a clause, and so is each edge between two cliques. Several vertices of a clique
//! may be true, since any one of them will do. Two substitutions then keep the formula satisfiable,
//! and turn the graph of a formula back into that formula: a vertex with one neighbour outside its
//! clique may as well be true whenever that neighbour is false, and one vertex of a pair may be the
//! negation of the other.

use crate::Vertex;
use crate::bound::partition::Partition;
use crate::graph::CompressedRows;
use crate::stop::Poller;

/// Twice a variable, plus 1 if it is negated.
pub type Literal = u32;

pub struct Formula {
    pub variable_count: usize,
    pub clauses: CompressedRows,
    cliques: CompressedRows,
    /// The literal of each vertex.
    literals: Vec<Literal>,
}

impl Formula {
    /// `None` if `poll` says to stop.
    pub fn new(
        graph: &CompressedRows,
        partition: &Partition,
        poll: &mut Poller<'_>,
    ) -> Option<Self> {
        Self::of(graph, partition, false, poll)
    }

    /// Each clique may instead be missed, which a variable of its own then says. A pair is no
    /// variable and its negation here, since both of those may be false.
    pub fn relaxed(
        graph: &CompressedRows,
        partition: &Partition,
        poll: &mut Poller<'_>,
    ) -> Option<Self> {
        Self::of(graph, partition, true, poll)
    }

    /// In a relaxed formula, the literals that say that each clique is missed.
    pub fn misses(&self) -> impl Iterator<Item = Literal> {
        (self.variable_count - self.cliques.len()..self.variable_count)
            .map(|variable| 2 * variable as Literal)
    }

    fn of(
        graph: &CompressedRows,
        partition: &Partition,
        is_relaxed: bool,
        poll: &mut Poller<'_>,
    ) -> Option<Self> {
        let mut cliques = CompressedRows::default();
        partition.classes().for_each(|class| cliques.push_row(class.iter().copied()));
        let outside = |vertex: Vertex| {
            graph
                .row(vertex)
                .iter()
                .copied()
                .filter(move |&other| partition.class_of(other) != partition.class_of(vertex))
        };
        // For each vertex, the one that it is the negation of. That one is no negation of this
        // kind.
        let (mut negates, mut is_negated) = (vec![None; graph.len()], vec![false; graph.len()]);
        for vertex in 0..graph.len() as Vertex {
            let mut others = outside(vertex);
            if let (Some(other), None) = (others.next(), others.next())
                && !is_negated[vertex as usize]
                && negates[other as usize].is_none()
            {
                (negates[vertex as usize], is_negated[other as usize]) = (Some(other), true);
            }
        }
        let (mut literals, mut next) = (vec![0; graph.len()], 0);
        for clique in (0..cliques.len() as u32).map(|index| cliques.row(index)) {
            let own = clique.iter().filter(|&&vertex| negates[vertex as usize].is_none());
            let is_pair = !is_relaxed && clique.len() == 2 && own.clone().count() == 2;
            for &vertex in own {
                literals[vertex as usize] = next;
                next += if is_pair { 1 } else { 2 };
            }
        }
        for (vertex, other) in
            negates.iter().enumerate().filter_map(|(vertex, &other)| Some((vertex, other?)))
        {
            literals[vertex] = literals[other as usize] ^ 1;
        }

        let (mut clauses, mut clause) = (CompressedRows::default(), Vec::new());
        for index in 0..cliques.len() as u32 {
            clause.extend(cliques.row(index).iter().map(|&vertex| literals[vertex as usize]));
            if is_relaxed {
                clause.push(next);
                next += 2;
            }
            add_clause(&mut clauses, &mut clause);
        }
        for vertex in 0..graph.len() as Vertex {
            if poll.has_stopped_after(4 * graph.row(vertex).len()) {
                return None;
            }
            for other in outside(vertex).filter(|&other| other < vertex) {
                clause.extend([vertex, other].map(|end| literals[end as usize] ^ 1));
                add_clause(&mut clauses, &mut clause);
            }
        }
        Some(Self { variable_count: next as usize / 2, clauses, cliques, literals })
    }

    /// The independent set of an assignment that satisfies it.
    pub fn set_of(&self, is_true: impl Fn(Literal) -> bool) -> Vec<Vertex> {
        let first_true = |index| {
            self.cliques.row(index).iter().find(|&&vertex| is_true(self.literals[vertex as usize]))
        };
        (0..self.cliques.len() as u32).filter_map(first_true).copied().collect()
    }
}

/// Empties `clause` into `clauses`, unless it is always true.
fn add_clause(clauses: &mut CompressedRows, clause: &mut Vec<Literal>) {
    clause.sort_unstable();
    clause.dedup();
    if clause.is_sorted_by(|a, b| a / 2 < b / 2) {
        clauses.push_row(clause.iter().copied());
    }
    clause.clear();
}
