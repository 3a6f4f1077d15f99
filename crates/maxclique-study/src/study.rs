use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use maxclique::internals::{self, Engine, Incumbent, Pause, Searcher, StopCondition};
use maxclique::{Graph, Options};

use crate::{Clock, Error, Trial};

/// The most workers in a trial.
pub const MAX_WORKERS: usize = 1024;

/// A graph, ready to be measured. Several threads may use it at once.
pub struct Study<'a> {
    pub(crate) engine: Box<dyn Engine + 'a>,
    pub(crate) options: Options,
    pub(crate) stop: StopCondition,
    nodes_searched: AtomicU64,
    /// The nodes and the work of one worker. `None` if the study was stopped first.
    sequential: OnceLock<Option<(u64, u64)>>,
}

impl<'a> Study<'a> {
    /// Vertex weights are ignored.
    ///
    /// Takes the algorithm, back end and split depth from `options`. Their time limit, counted from
    /// now, and their cancel token end any measurement with [`Error::Stopped`].
    ///
    /// # Errors
    ///
    /// Fails where [`maxclique::solve`] would.
    pub fn new(graph: &'a Graph, options: &Options) -> Result<Self, Error> {
        let stop = StopCondition::start(options);
        Ok(Self {
            engine: internals::prepare(graph, options, &stop)?.ok_or(Error::Stopped)?,
            options: options.clone(),
            stop,
            nodes_searched: AtomicU64::new(0),
            sequential: OnceLock::new(),
        })
    }

    /// The nodes searched so far by all measurements, for another thread to show as progress.
    pub fn nodes_searched(&self) -> u64 {
        self.nodes_searched.load(Relaxed)
    }

    pub(crate) fn sequential_time(&self, clock: Clock) -> Option<u64> {
        let (nodes, work) = (*self.sequential.get_or_init(|| {
            let mut searcher = self.engine.searcher();
            searcher.start(&self.engine.root());
            let nodes =
                self.exhaust(searcher.as_mut(), &Incumbent::new(None), &mut Vec::new()).ok()?;
            Some((nodes, searcher.work()))
        }))?;
        Some(if clock == Clock::Nodes { nodes } else { work })
    }

    /// Searches to the end and returns the nodes taken. `location` follows the incumbent.
    pub(crate) fn exhaust(
        &self,
        searcher: &mut dyn Searcher,
        incumbent: &Incumbent,
        location: &mut Vec<u32>,
    ) -> Result<u64, Error> {
        let before = searcher.nodes();
        while self.advance(searcher, incumbent, location, self.engine.poll_interval())? {}
        Ok(searcher.nodes() - before)
    }

    /// Runs up to `budget` nodes, and returns whether work may remain.
    pub(crate) fn advance(
        &self,
        searcher: &mut dyn Searcher,
        incumbent: &Incumbent,
        location: &mut Vec<u32>,
        budget: u64,
    ) -> Result<bool, Error> {
        let before = searcher.nodes();
        let pause = searcher.advance(incumbent.shared_floor(), budget);
        if pause == Pause::Found && searcher.clique().len() as u64 > incumbent.floor() {
            incumbent.offer(searcher.clique(), self.engine.value_of(searcher.clique()));
            *location = searcher.location();
        }
        self.poll(searcher.nodes() - before)?;
        Ok(pause != Pause::Exhausted)
    }

    pub(crate) fn count(&self, nodes: u64) {
        self.nodes_searched.fetch_add(nodes, Relaxed);
    }

    /// Counts `nodes` more, and fails if it is time to stop.
    pub(crate) fn poll(&self, nodes: u64) -> Result<(), Error> {
        self.count(nodes);
        if self.stop.has_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }
}

pub(crate) fn checked(trial: Trial) -> Result<Trial, Error> {
    match trial.workers {
        1..=MAX_WORKERS => Ok(trial),
        workers => Err(Error::Workers(workers)),
    }
}
