//! Writes the steps of a proof by cutting planes.
//!
//! The checker's `pol` rule takes an expression in reverse Polish notation, so this is a stack machine: each
//! entry is the text of an inequality that is not yet on a line. A subtree of a search then needs one line and
//! no deletion. An entry that grows long is given a line, which is deleted once it has been used.
//!
//! Every entry says that a sum of variables with positive coefficients is at most some limit. The checker
//! holds that with the variables negated. An entry may be stronger than its caller knows, which does no harm.

use std::collections::HashMap;

use crate::model::Model;
use crate::writer::{Text, Writer};
use crate::{ConstraintId, Error, Vertex};

const MAX_EXPRESSION_BYTES: usize = 1 << 12;

/// Deletions wait until there are this many, which keeps their lines few.
const DELETIONS_PER_LINE: usize = 64;

/// Each takes the checker a few hundred bytes.
const MAX_CACHED_CLIQUES: usize = 1 << 20;

/// The prefixes of a larger clique are too seldom met again.
const MAX_CACHED_SIZE: usize = 24;

/// Where its text and the lines that it alone uses start. Without text it is the empty sum.
#[derive(Clone, Copy)]
struct Entry {
    text: usize,
    lines: usize,
}

pub struct Derivation<'a> {
    pub out: Writer<'a>,
    model: &'a Model,
    last_id: ConstraintId,
    stack: Vec<Entry>,
    text: Text,
    lines: Vec<ConstraintId>,
    deletions: Vec<ConstraintId>,
    /// The conflicts that are not in the model, by their lesser and their greater vertex.
    derived_conflicts: HashMap<[Vertex; 2], ConstraintId>,
    /// From the inequality of a clique and one more vertex to that of both.
    cliques: HashMap<(ConstraintId, Vertex), ConstraintId>,
}

impl<'a> Derivation<'a> {
    pub fn new(model: &'a Model, mut out: Writer<'a>) -> Self {
        let pairs = model.later_conflicts.entry_count();
        let last_id = model.groups.as_ref().map_or(pairs, |groups| groups.len()) as ConstraintId;
        out.text.put("pseudo-Boolean proof version 3.0\nf").number(last_id).put(";\n");
        Self {
            out,
            model,
            last_id,
            stack: Vec::new(),
            text: Text::default(),
            lines: Vec::new(),
            deletions: Vec::new(),
            derived_conflicts: HashMap::new(),
            cliques: HashMap::new(),
        }
    }

    /// Numbers a constraint that the caller has just written.
    pub fn next_id(&mut self) -> ConstraintId {
        self.last_id += 1;
        self.last_id
    }

    /// Writes a clause that unit propagation shows. Each literal is a vertex, and whether it is in the set.
    pub fn propagated_clause(&mut self, literals: &[(Vertex, bool)]) -> ConstraintId {
        self.start_clause("rup", literals).put(";\n");
        self.next_id()
    }

    pub fn start_clause(&mut self, rule: &str, literals: &[(Vertex, bool)]) -> &mut Text {
        self.out.text.put(rule);
        literals
            .iter()
            .for_each(|&(vertex, is_in)| _ = self.out.text.put(" 1").literal(vertex, is_in));
        self.out.text.put(" >= 1")
    }

    /// Makes sure that there is a constraint for two vertices which unit propagation shows to conflict.
    pub fn derive_conflict(&mut self, u: Vertex, v: Vertex) {
        if self.model.constraint(u, v).is_none() {
            let id = self.propagated_clause(&[(u, false), (v, false)]);
            self.derived_conflicts.insert([u.min(v), u.max(v)], id);
        }
    }

    pub fn delete(&mut self, id: ConstraintId) {
        self.deletions.push(id);
        if self.deletions.len() >= DELETIONS_PER_LINE {
            self.write_deletions();
        }
    }

    pub fn write_deletions(&mut self) {
        if !self.deletions.is_empty() {
            self.out.text.put("deld");
            self.deletions.drain(..).for_each(|id| _ = self.out.text.number(id));
            self.out.text.put(";\n");
        }
    }

    pub fn push_nothing(&mut self) {
        self.stack.push(Entry { text: self.text.0.len(), lines: self.lines.len() });
    }

    pub fn push(&mut self, id: ConstraintId) {
        self.push_nothing();
        self.text.number(id);
    }

    /// The constraint is deleted once it has been used.
    pub fn push_once(&mut self, id: ConstraintId) {
        self.push(id);
        self.lines.push(id);
    }

    /// The variable is at most 1.
    pub fn push_upper_limit(&mut self, vertex: Vertex) {
        self.push_nothing();
        self.text.literal(vertex, false);
    }

    /// The variable is at least 0. Adding this lowers its coefficient.
    pub fn push_lower_limit(&mut self, vertex: Vertex) {
        self.push_nothing();
        self.text.literal(vertex, true);
    }

    pub fn push_conflict(&mut self, u: Vertex, v: Vertex) -> Result<(), Error> {
        let id = self.conflict(u, v)?;
        self.push(id);
        Ok(())
    }

    /// A suggestion that takes two vertices for a conflict, when they are none, is the solver's fault.
    fn conflict(&self, u: Vertex, v: Vertex) -> Result<ConstraintId, Error> {
        let derived = || self.derived_conflicts.get(&[u.min(v), u.max(v)]).copied();
        self.model.constraint(u, v).or_else(derived).ok_or(Error::SolverFault)
    }

    fn is_top_empty(&self) -> bool {
        self.stack.last().is_none_or(|top| top.text == self.text.0.len())
    }

    pub fn multiply(&mut self, factor: impl Into<u128>) {
        self.scale(factor.into(), " *");
    }

    /// Every coefficient is a multiple of `divisor`, and the limit is rounded down.
    pub fn divide(&mut self, divisor: impl Into<u128>) {
        self.scale(divisor.into(), " d");
    }

    fn scale(&mut self, number: u128, operator: &str) {
        if number != 1 && !self.is_top_empty() {
            self.text.number(number).put(operator);
        }
    }

    /// Replaces the top two entries by their sum.
    pub fn add(&mut self) {
        let has_second = !self.is_top_empty();
        let (Some(second), Some(&first)) = (self.stack.pop(), self.stack.last()) else { return };
        if has_second && first.text < second.text {
            self.text.put(" +");
        }
        if self.text.0.len() - first.text > MAX_EXPRESSION_BYTES {
            self.pop().into_iter().for_each(|id| self.push_once(id));
        }
    }

    /// Pushes the sum of what `push` pushes for each item. The checker's time for an addition grows with both
    /// sides, so sums of like length are added.
    pub fn push_sum<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        mut push: impl FnMut(&mut Self, T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut count = 0_usize;
        for item in items {
            push(self, item)?;
            count += 1;
            (0..count.trailing_zeros()).for_each(|_| self.add());
            self.out.poll()?;
        }
        if count == 0 {
            self.push_nothing();
        }
        (1..count.count_ones()).for_each(|_| self.add());
        Ok(())
    }

    /// Gives the top entry a line, which is the caller's to delete. `None` for the empty sum.
    pub fn pop(&mut self) -> Option<ConstraintId> {
        let top = self.stack.pop().filter(|top| top.text < self.text.0.len())?;
        self.out.text.put("pol").0.extend(self.text.0.drain(top.text..));
        self.out.text.put(";\n");
        while self.lines.len() > top.lines
            && let Some(id) = self.lines.pop()
        {
            self.delete(id);
        }
        Some(self.next_id())
    }

    /// At most one of `vertices`, which are increasing and all conflict, is in the set.
    pub fn push_clique(&mut self, vertices: &[Vertex]) -> Result<(), Error> {
        if self.cliques.len() >= MAX_CACHED_CLIQUES {
            self.forget_cliques();
        }
        let &[first, second, ..] = vertices else {
            return self.push_sum(vertices, |this, &only| {
                this.push_upper_limit(only);
                Ok(())
            });
        };
        let cached_len = if vertices.len() <= MAX_CACHED_SIZE { vertices.len() } else { 2 };
        let mut id = self.conflict(first, second)?;
        for len in 2..cached_len {
            let key = (id, vertices[len]);
            if let Some(&cached) = self.cliques.get(&key) {
                id = cached;
                continue;
            }
            self.push(id);
            self.extend_clique(&vertices[..len], vertices[len])?;
            id = self.pop().ok_or(Error::SolverFault)?;
            self.cliques.insert(key, id);
        }
        self.push(id);
        (cached_len..vertices.len())
            .try_for_each(|len| self.extend_clique(&vertices[..len], vertices[len]))
    }

    fn extend_clique(&mut self, clique: &[Vertex], vertex: Vertex) -> Result<(), Error> {
        self.multiply(clique.len() as u64 - 1);
        self.push_sum(clique, |this, &other| this.push_conflict(vertex, other))?;
        self.add();
        self.divide(clique.len() as u64);
        Ok(())
    }

    /// The entries may name cached cliques, so each gets a line first.
    fn forget_cliques(&mut self) {
        let ids: Vec<_> = (0..self.stack.len()).map(|_| self.pop()).collect();
        for id in ids.into_iter().rev() {
            match id {
                Some(id) => self.push_once(id),
                None => self.push_nothing(),
            }
        }
        let mut cached: Vec<_> = self.cliques.drain().map(|(_, id)| id).collect();
        cached.sort_unstable();
        cached.into_iter().for_each(|id| self.delete(id));
    }
}
