//! One round of looking for inequalities that a solution violates. It can pause between vertices.

use super::cliques::CliqueFinder;
use super::odd_cycles::OddCycleFinder;
use crate::Vertex;
use crate::bound::linear_programme::constraints::{Cut, NEARLY_WHOLE};
use crate::graph::{CompressedRows, Marks};

/// The steps of one search for a cycle. More finds longer cycles, which slow the programme.
const CYCLE_STEPS: u64 = 20_000;

#[derive(Clone, Default)]
pub struct Separation {
    pub cliques: CliqueFinder,
    cycles: OddCycleFinder,
    /// A vertex that is in a cut of this round starts no other.
    is_in_cut: Marks,
    next: Vertex,
    pub cuts: Vec<Cut>,
}

impl Separation {
    /// In units of about a nanosecond.
    pub fn work(&self) -> u64 {
        self.cliques.steps + self.cycles.steps
    }

    pub fn start(&mut self, graph: &CompressedRows) {
        self.is_in_cut.clear(graph.len());
        self.cuts.clear();
        self.next = 0;
    }

    /// Goes on for about `work`, and returns whether the round is over.
    pub fn run(
        &mut self,
        graph: &CompressedRows,
        values: &[f64],
        least_violation: f64,
        work: u64,
    ) -> bool {
        let until = self.work() + work;
        while let Some(&value) = values.get(self.next as usize) {
            if self.work() >= until {
                return false;
            }
            let vertex = self.next;
            self.next += 1;
            if value <= NEARLY_WHOLE || self.is_in_cut.contains(vertex) {
                continue;
            }
            let mut cut = self.cliques.separate(graph, values, vertex, 1.0 + least_violation);
            if cut.is_none() && (least_violation..1.0 - least_violation).contains(&value) {
                cut = self.cycles.separate(
                    graph,
                    values,
                    vertex,
                    least_violation,
                    CYCLE_STEPS,
                    &mut self.cliques,
                );
            }
            if let Some(cut) = cut {
                cut.vertices.iter().for_each(|&member| _ = self.is_in_cut.insert(member));
                self.cuts.push(cut);
            }
        }
        self.cuts.sort_unstable();
        self.cuts.dedup();
        true
    }
}
