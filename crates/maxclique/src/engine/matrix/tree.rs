//! One worker's search tree, and the steps that are the same with and without weights.

use super::effort::Backoff;
use super::prepared::MatrixEngine;
use super::techniques::Usage;
use crate::bitset::{Backend, vectorised, words};
use crate::bound::{Branch, BranchKind};
use crate::engine::path::Path;
use crate::engine::subproblem::Subproblem;
use crate::graph::{Submatrix, SubmatrixStack};
use crate::reduce::matrix_domination::MatrixDomination;
use crate::reduce::symmetry::Symmetry;

pub struct Tree<'a, B> {
    pub engine: &'a MatrixEngine<'a, B>,
    pub path: Path,
    pub matrices: SubmatrixStack<'a>,
    /// The rows that the last step has listed.
    pub rows: Vec<u32>,
    /// Scratch for [`Core::fill`](crate::bound::degeneracy::Core::fill).
    core_rows: Vec<u32>,
    domination: MatrixDomination,
    domination_backoff: Backoff,
    symmetry: Symmetry,
    /// Nodes up to this distance from the root are looked at for symmetry.
    pub symmetric_distance: usize,
    pub nodes: u64,
    /// The work that no technique counts by itself.
    pub overhead: u64,
}

impl<'a, B: Backend> Tree<'a, B> {
    pub fn new(engine: &'a MatrixEngine<'a, B>) -> Self {
        Self {
            engine,
            path: Path::default(),
            matrices: SubmatrixStack::new(&engine.whole),
            rows: Vec::new(),
            core_rows: Vec::new(),
            domination: MatrixDomination::default(),
            domination_backoff: Backoff::default(),
            symmetry: Symmetry::default(),
            symmetric_distance: 0,
            nodes: 0,
            overhead: 0,
        }
    }

    /// Starts in the shared matrix if the candidates all lie there, and otherwise in a new one.
    pub fn start(&mut self, subproblem: &Subproblem) {
        let MatrixEngine { rows: numbering, core_root, weights, whole, is_weighted, .. } =
            self.engine;
        self.symmetric_distance = subproblem.location.len();
        // Work from another engine may have vertices that this one has ruled out.
        let is_possible = subproblem.chosen.iter().all(|&vertex| numbering.get(vertex).is_some());
        let subproblem = if is_possible { subproblem } else { &Subproblem::NOTHING };
        self.rows.clear();
        self.rows.extend(subproblem.candidates.iter().filter_map(|&vertex| numbering.get(vertex)));
        let is_outside = |&position: &u32| position as usize >= whole.vertices.len();
        if let Some(root) = core_root.as_ref().filter(|_| self.rows.iter().any(is_outside)) {
            self.rows.sort_unstable();
            let base = self.matrices.own_base();
            self.overhead += root.core.fill(base, &self.rows, &mut self.core_rows);
            if *is_weighted {
                base.weigh(*weights);
            }
            self.path.start(subproblem, base.width(), std::iter::empty());
            self.path.enter(1, base);
        } else {
            self.path.start(subproblem, whole.width(), self.rows.iter().copied());
        }
        self.path.set_value(weights.sum(self.path.chosen()));
    }

    #[inline(always)]
    pub fn work(&self) -> u64 {
        self.overhead + self.domination.work + self.symmetry.work
    }

    /// The current node's matrix and candidates.
    pub fn node(&self) -> (&Submatrix, &[u64]) {
        let matrix = self.matrices.get(self.path.node_matrix());
        (matrix, self.path.candidates(matrix.width()))
    }

    pub fn candidate_count(&self) -> usize {
        words::count(self.node().1)
    }

    /// Adds `rows` to the chosen vertices.
    pub fn choose_rows(&mut self) {
        let matrix = self.matrices.get(self.path.node_matrix());
        self.rows.iter().for_each(|&row| self.path.choose(matrix, row as usize));
    }

    /// Applies domination, unless it has lately failed to remove one candidate in `worthwhile`. If
    /// it ran, returns how many there were before.
    pub fn apply_domination(&mut self, worthwhile: usize) -> Option<usize> {
        let MatrixEngine { backend, techniques, .. } = *self.engine;
        let matrix = self.matrices.get(self.path.node_matrix());
        let candidates = self.path.candidates_mut(matrix.width());
        let would_pay = || {
            self.domination_backoff.is_due() && MatrixDomination::is_promising(matrix, candidates)
        };
        if !techniques.domination.applies(would_pay) {
            return None;
        }
        let (before, keeps_ties) = (words::count(candidates), techniques.is_listing);
        vectorised!(backend, matrix.width(), |LINE| {
            self.domination.reduce::<LINE>(matrix, candidates, keeps_ties, &mut self.rows)
        });
        self.domination_backoff.record(worthwhile * (before - words::count(candidates)) > before);
        self.choose_rows();
        Some(before)
    }

    /// Moves the current node to a matrix of its own, which has `rows` of matrix number `source`.
    pub fn gather(&mut self, source: usize) {
        let backend = self.engine.backend;
        vectorised!(backend, self.matrices.gather(backend, source, &self.rows));
        self.path.enter(source + 1, self.matrices.get(source + 1));
    }

    /// Whether the current node has too many of its matrix's rows to be worth a copy. Copies of a
    /// large matrix must shrink quickly, or a deep path would fill the memory.
    pub fn fills_own_matrix(&self) -> bool {
        self.path.node_matrix() > 0
            && 10 * self.candidate_count() > 7 * self.node().0.vertices.len()
    }

    /// Whether every ancestor of the current node has been symmetric. It is asked once for each
    /// node.
    pub fn may_be_symmetric(&mut self) -> bool {
        let distance = self.path.distance();
        self.symmetric_distance = self.symmetric_distance.min(distance);
        self.engine.techniques.symmetry != Usage::Never && self.symmetric_distance == distance
    }

    /// Keeps one of `branches` for each orbit.
    pub fn skip_symmetric(&mut self, branches: &mut Vec<Branch>) {
        let (matrix, distance) = (self.matrices.get(self.path.node_matrix()), self.path.distance());
        let candidates = self.path.candidates(matrix.width());
        let takes = branches.iter().filter(|branch| branch.kind == BranchKind::Take).count();
        // With one branch there is nothing to skip, but its child may still be symmetric.
        if takes == 1
            || takes > 1 && self.symmetry.skip_images(matrix, candidates, branches, distance == 0)
        {
            self.symmetric_distance = distance + 1;
        }
    }
}
