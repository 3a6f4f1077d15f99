//! The engine for vertex weights that differ.

mod expand;
mod pushing;
mod searcher;
mod splitting;

use super::Techniques;
use super::layout::Layout;
use super::sparse::{SparseRoot, SparseSearcher};
use super::symmetry::Symmetry;
use crate::bitset::Backend;
use crate::engine::layer::{Layer, Renumbering};
use crate::engine::{Engine, Fork, Searcher, Sought, Subproblem};
use crate::graph::{Adjacency, Weights};
use crate::watch::Watch;
use crate::{Error, Vertex, Weight};
use pushing::PushingSearch;
use searcher::WeightedSearcher;

/// Local search gets this much work for each vertex before the tree search starts, up to a limit.
const OPENING_WORK: (u64, u64) = (1000, 2_000_000);

pub struct Weighted<'a, B> {
    backend: B,
    adjacency: &'a Adjacency,
    weights: Weights<'a>,
    whole: Layer,
    /// Each vertex's row in `whole`, or its position in the core.
    rows: Renumbering,
    root: Subproblem,
    sparse: Option<SparseRoot>,
    first_clique: Vec<Vertex>,
    techniques: Techniques,
}

impl<'a, B: Backend> Weighted<'a, B> {
    /// `None` if `watch` stops first.
    pub fn new(
        backend: B,
        adjacency: &'a Adjacency,
        weights: Weights<'a>,
        sought: Sought,
        mut techniques: Techniques,
        watch: &Watch,
    ) -> Result<Option<Self>, Error> {
        let layout = Layout::new(backend, adjacency, weights, sought.floor, techniques, watch)?;
        let Some(Layout { mut whole, core, clique: mut first_clique }) = layout else {
            return Ok(None);
        };
        whole.weights = whole.vertices.iter().map(|&vertex| weights.of(vertex)).collect();
        let vertices = core.as_ref().map_or(&whole.vertices, |core| &core.vertices);
        let mut rows = Renumbering::default();
        rows.set(adjacency.len(), vertices);
        let mut root = Subproblem { candidates: vertices.clone(), ..Subproblem::NOTHING };

        if techniques.local_search && !whole.vertices.is_empty() {
            let mut search = PushingSearch::new(&whole, 0);
            search.run(backend, (OPENING_WORK.0 * whole.vertices.len() as u64).min(OPENING_WORK.1));
            first_clique =
                std::cmp::max_by_key(first_clique, search.best, |clique| weights.sum(clique));
        }
        let floor = sought.floor.max(weights.sum(&first_clique));
        let sparse = match core.map(|core| SparseRoot::new(core, weights, floor, watch)) {
            Some(None) => return Ok(None),
            sparse => sparse.flatten(),
        };
        root.bound = sparse
            .as_ref()
            .map_or(Weight::MAX, SparseRoot::bound)
            .min(adjacency.weight_bound(weights));
        techniques.symmetry &=
            techniques.is_forced || sparse.is_none() && Symmetry::is_likely(&whole, adjacency);
        // Choosing a vertex of weight zero would lose the ties that leave it out.
        techniques.domination &= !techniques.is_listing;
        Ok(Some(Self {
            backend,
            adjacency,
            weights,
            whole,
            rows,
            root,
            sparse,
            first_clique,
            techniques,
        }))
    }
}

impl<B: Backend> Engine for Weighted<'_, B> {
    fn root(&self) -> Subproblem {
        self.root.clone()
    }

    fn child(&self, fork: &Fork, index: usize) -> Subproblem {
        let of_sparse_root = self.sparse.as_ref().and_then(|root| root.child(fork, index));
        of_sparse_root.unwrap_or_else(|| fork.child(index, self.adjacency))
    }

    fn searcher(&self) -> Box<dyn Searcher + '_> {
        match &self.sparse {
            Some(root) => Box::new(SparseSearcher::new(root, WeightedSearcher::new(self))),
            None => Box::new(WeightedSearcher::new(self)),
        }
    }

    fn first_clique(&self) -> &[Vertex] {
        &self.first_clique
    }

    /// The searcher also pauses by the work done.
    fn poll_interval(&self) -> u64 {
        1 << 16
    }

    fn value_of(&self, clique: &[Vertex]) -> Weight {
        self.weights.sum(clique)
    }
}
