//! The file behind `--checkpoint`.

mod format;
mod hex;
mod identity;
mod store;

use std::cell::RefCell;
use std::path::Path;

use anyhow::{Context, ensure};
use maxclique::Options;
use maxclique::internals::{self, SavedRun};

use crate::output;
use format::Document;
use identity::Identity;
pub use identity::Question;
use store::Store;

/// A checkpoint that this run alone holds, but has yet to match with its graph.
pub struct Claim {
    name: String,
    store: Store,
    saved: Option<Document<'static>>,
}

pub struct Checkpoint {
    name: String,
    identity: Identity,
    store: RefCell<Store>,
    /// Why the last write failed, if it did.
    failure: RefCell<Option<anyhow::Error>>,
    pub is_resumed: bool,
}

impl Claim {
    pub fn new(path: &Path) -> anyhow::Result<Self> {
        let name = format!("checkpoint {}", path.display());
        let attempt = || {
            let (store, content) = Store::open(path)?;
            let saved = content.map(format::decode).transpose()?;
            anyhow::Ok(Self { name: name.clone(), store, saved })
        };
        attempt().context(name.clone())
    }

    /// Returns the progress so far. A new file is written at once, so that a run which could not
    /// save fails at its start.
    pub fn begin(self, question: &Question<'_>) -> anyhow::Result<(Checkpoint, SavedRun)> {
        let Self { name, mut store, saved } = self;
        let (identity, is_resumed) = (Identity::new(question), saved.is_some());
        let attempt = || {
            let Some(saved) = saved else {
                store.replace(&format::encode(&identity, &SavedRun::default())?)?;
                return Ok(SavedRun::default());
            };
            identity.check(&saved.identity)?;
            let record = saved.into_record()?;
            let Question { graph, problem, looped, include, exclude, .. } = *question;
            let options =
                Options::new().problem(problem).include(include.to_vec()).exclude(exclude.to_vec());
            let options = internals::with_conflicting_loops(options, looped);
            ensure!(record.fits(graph, &options)?, "it is damaged: its sets do not fit the graph");
            Ok(record)
        };
        let record = attempt().context(name.clone())?;
        Ok((
            Checkpoint {
                name,
                identity,
                store: store.into(),
                failure: RefCell::default(),
                is_resumed,
            },
            record,
        ))
    }
}

impl Checkpoint {
    /// A failure does not stop the search, since the next write may succeed.
    pub fn write(&self, record: &SavedRun) {
        let written = format::encode(&self.identity, record)
            .and_then(|bytes| self.store.borrow_mut().replace(&bytes));
        let failure =
            written.with_context(|| format!("{} was not brought up to date", self.name)).err();
        if let (Some(failure), None) = (&failure, &*self.failure.borrow()) {
            output::warn(&format!("{failure:#}"));
        }
        self.failure.replace(failure);
    }

    /// Fails if the last write did.
    pub fn close(self) -> anyhow::Result<()> {
        self.failure.into_inner().map_or(Ok(()), Err)
    }
}
