//! Unconfined vertices (Xiao and Nagamochi, 2013), with weights as in Xiao, Huang, Zhou and Ding (2021).
//!
//! Suppose that every best set has `v`, and let `S` be the vertices known to be in all of them. A
//! neighbour `u` of `S` that weighs as much as its neighbours in `S` could replace them, so every best set
//! also has one of the neighbours of `u` that `S` does not block. If there is just one, it joins `S`. If `u`
//! outweighs those too, the supposition is false, and `v` is dropped.

use crate::graph::Marks;
use crate::reduce::graph::ReducibleGraph;
use crate::{Vertex, Weight};

/// The list entries that one test may read. More finds a few more vertices, and slows every failure.
const MAX_STEPS: usize = 2000;

#[derive(Default)]
pub struct Unconfined {
    /// `S` and its neighbours.
    is_blocked: Marks,
    neighbours: Vec<Vertex>,
    /// For each of `neighbours`, the weight of its neighbours in `S`.
    opposed: Vec<Weight>,
}

enum Outcome {
    Unconfined,
    Implies(Vertex),
    Nothing,
}

impl Unconfined {
    pub fn apply(&mut self, graph: &mut ReducibleGraph, vertex: Vertex) -> bool {
        self.is_blocked.clear(graph.limit());
        self.opposed.resize(self.opposed.len().max(graph.limit()), 0);
        self.neighbours.clear();
        let (last_step, mut implied) = (graph.steps + MAX_STEPS, Some(vertex));
        while let Some(member) = implied.take().filter(|_| graph.steps < last_step) {
            self.add_member(graph, member);
            for &other in &self.neighbours {
                match self.examine(graph, other) {
                    Outcome::Unconfined => {
                        graph.remove(vertex);
                        return true;
                    }
                    Outcome::Implies(next) => implied = Some(next),
                    Outcome::Nothing => {}
                }
            }
        }
        false
    }

    fn add_member(&mut self, graph: &mut ReducibleGraph, member: Vertex) {
        graph.tidy(member);
        graph.steps += graph.degree(member);
        self.is_blocked.insert(member);
        for &other in graph.list(member) {
            if self.is_blocked.insert(other) {
                self.neighbours.push(other);
                self.opposed[other as usize] = 0;
            }
            self.opposed[other as usize] += graph.weight(member);
        }
    }

    fn examine(&self, graph: &mut ReducibleGraph, neighbour: Vertex) -> Outcome {
        let Some(spare) = graph.weight(neighbour).checked_sub(self.opposed[neighbour as usize])
        else {
            return Outcome::Nothing;
        };
        let (mut count, mut weight, mut last, mut steps) = (0, 0, neighbour, 1);
        for &other in graph.list(neighbour) {
            steps += 1;
            if graph.has(other) && !self.is_blocked.contains(other) {
                (count, weight, last) = (count + 1, weight + graph.weight(other), other);
                if count > 1 && weight > spare {
                    break;
                }
            }
        }
        graph.steps += steps;
        match count {
            _ if weight <= spare => Outcome::Unconfined,
            1 => Outcome::Implies(last),
            _ => Outcome::Nothing,
        }
    }
}
