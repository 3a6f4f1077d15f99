//! The way back from a solution of a reduced graph.
//!
//! Every rule is undone by steps of two kinds, and they only ever add vertices. Lifting adds the same
//! weight to every independent set, whether or not it is a best one.

use crate::Vertex;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StepKind {
    /// The step's vertex joins the set, unless one of its list is there.
    JoinsUnless,
    /// If the step's vertex is in the set, all of its list join.
    StandsFor,
}

/// The steps in the order made, which is the reverse of that in which they are applied.
#[derive(Debug, Default)]
pub struct Lifting {
    /// Each has the length of its list.
    steps: Vec<(StepKind, Vertex, u32)>,
    lists: Vec<Vertex>,
}

impl Lifting {
    pub fn push(&mut self, kind: StepKind, vertex: Vertex, list: impl IntoIterator<Item = Vertex>) {
        let start = self.lists.len();
        self.lists.extend(list);
        self.steps.push((kind, vertex, (self.lists.len() - start) as u32));
    }

    /// The steps in the order in which they are applied.
    pub fn steps(&self) -> impl Iterator<Item = (StepKind, Vertex, &[Vertex])> {
        let mut lists = &self.lists[..];
        self.steps.iter().rev().map(move |&(kind, vertex, len)| {
            let list;
            (lists, list) = lists.split_at(lists.len() - len as usize);
            (kind, vertex, list)
        })
    }

    pub(crate) fn renumber(&mut self, new_number: impl Fn(Vertex) -> Vertex) {
        let vertices = self.steps.iter_mut().map(|(_, vertex, _)| vertex).chain(&mut self.lists);
        vertices.for_each(|vertex| *vertex = new_number(*vertex));
    }

    pub(crate) fn step_count(&self) -> usize {
        self.steps.len()
    }

    pub(crate) fn truncate(&mut self, step_count: usize) {
        let dropped: usize = self.steps.drain(step_count..).map(|(.., len)| len as usize).sum();
        self.lists.truncate(self.lists.len() - dropped);
    }

    /// Every vertex is below this, if the graph had `len`. Each one that a rule makes has a step.
    pub(crate) fn vertex_limit(&self, len: usize) -> usize {
        len + self.steps.len()
    }

    /// Turns an independent set of the reduced graph into one of the graph, which has `len` vertices.
    pub(crate) fn lift(&self, len: usize, set: impl IntoIterator<Item = Vertex>) -> Vec<Vertex> {
        let mut is_member = vec![false; self.vertex_limit(len)];
        set.into_iter().for_each(|vertex| is_member[vertex as usize] = true);
        for (kind, vertex, list) in self.steps() {
            match kind {
                StepKind::JoinsUnless => {
                    is_member[vertex as usize] |= !list.iter().any(|&v| is_member[v as usize]);
                }
                StepKind::StandsFor if is_member[vertex as usize] => {
                    list.iter().for_each(|&other| is_member[other as usize] = true);
                }
                StepKind::StandsFor => {}
            }
        }
        (0..len as Vertex).filter(|&vertex| is_member[vertex as usize]).collect()
    }
}
