//! The cuts that the workers of a search share, and that a checkpoint keeps. Each holds in the
//! whole graph, whichever node it was found at. Other tasks learn here what the root has found.

use std::sync::{Arc, Mutex, OnceLock};

use crate::bound::linear_programme::{Cut, LinearProgramme, PricedRows};
use crate::graph::{CompressedRows, Groups};
use crate::{Vertex, Weight, lock};

#[derive(Default)]
pub struct SharedCuts {
    /// Those of an earlier run, or of another process.
    pub(super) inherited: Vec<Cut>,
    /// The programme of the last worker to give work away. Its rows and its basis suit that work.
    latest: Mutex<Option<Arc<LinearProgramme>>>,
    /// The cliques that the first programme has covered the edges with, if they are few.
    pub cover: OnceLock<Groups>,
    /// With the bound of the programme that it is from.
    promise: Mutex<Option<(Weight, Arc<[f32]>)>>,
    /// Likewise, before that bound is rounded.
    prices: Mutex<Option<(f64, Arc<PricedRows>)>>,
}

impl SharedCuts {
    pub fn new(inherited: Vec<Cut>) -> Self {
        Self { inherited, ..Self::default() }
    }

    pub fn rows(&self) -> Vec<Cut> {
        let as_cut = |(vertices, limit): (&[_], _)| Cut::new(vertices.to_vec(), limit);
        match self.latest() {
            Some(programme) => programme.rows().map(as_cut).collect(),
            None => self.inherited.clone(),
        }
    }

    /// For each vertex, how far the tightest programme of the whole graph has favoured it.
    pub fn promise(&self) -> Option<Arc<[f32]>> {
        lock(&self.promise).as_ref().map(|(_, promise)| Arc::clone(promise))
    }

    pub fn offer_promise(&self, bound: Weight, promise: impl Iterator<Item = f32>) {
        let best = &mut *lock(&self.promise);
        if best.as_ref().is_none_or(|&(least, _)| bound <= least) {
            *best = Some((bound, promise.collect()));
        }
    }

    /// Those of the tightest programme of the whole graph.
    pub fn prices(&self) -> Option<Arc<PricedRows>> {
        lock(&self.prices).as_ref().map(|(_, prices)| Arc::clone(prices))
    }

    /// `programme` has just proven a bound for the whole graph.
    pub(super) fn offer_root(&self, programme: &LinearProgramme) {
        self.offer_promise(programme.exact.bound(), programme.promise());
        let (best, bound) = (&mut *lock(&self.prices), programme.exact.estimate());
        if best.as_ref().is_none_or(|&(least, _)| bound < least) {
            *best = Some((bound, Arc::new(programme.priced_rows())));
        }
    }

    pub(super) fn offer_cover<'a>(&self, len: usize, cliques: impl Iterator<Item = &'a [Vertex]>) {
        let mut members = CompressedRows::default();
        cliques.take(len).for_each(|clique| members.push_row(clique.iter().copied()));
        if (1..len).contains(&members.len()) {
            self.cover.get_or_init(|| Groups::new(len, members));
        }
    }

    pub(super) fn latest(&self) -> Option<Arc<LinearProgramme>> {
        lock(&self.latest).clone()
    }

    pub(super) fn publish(&self, programme: &LinearProgramme) -> Arc<LinearProgramme> {
        let copy = Arc::new(programme.clone());
        *lock(&self.latest) = Some(Arc::clone(&copy));
        copy
    }
}
