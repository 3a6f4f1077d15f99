//! The cuts that the workers of a search share, and that a checkpoint keeps. Each holds in the
//! whole graph, whichever node it was found at.

use std::sync::{Arc, Mutex};

use crate::bound::linear_programme::{Cut, LinearProgramme};
use crate::lock;

#[derive(Default)]
pub struct SharedCuts {
    /// Those of an earlier run, or of another process.
    pub(super) inherited: Vec<Cut>,
    /// The programme of the last worker to give work away. Its rows and its basis suit that work.
    latest: Mutex<Option<Arc<LinearProgramme>>>,
}

impl SharedCuts {
    pub fn new(inherited: Vec<Cut>) -> Self {
        Self { inherited, latest: Mutex::default() }
    }

    pub fn rows(&self) -> Vec<Cut> {
        let as_cut = |(vertices, limit): (&[_], _)| Cut::new(vertices.to_vec(), limit);
        match self.latest() {
            Some(programme) => programme.rows().map(as_cut).collect(),
            None => self.inherited.clone(),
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
