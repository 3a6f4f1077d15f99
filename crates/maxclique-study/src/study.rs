use std::collections::BTreeMap;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{OnceLock, mpsc};
use std::thread;

use maxclique::internals::{self, Engine, Incumbent, Pause, Searcher, Watch};
use maxclique::{Graph, Options};

use crate::simulator::Simulator;
use crate::{Error, Simulation, Trial};

/// The most workers in a trial.
pub const MAX_WORKERS: usize = 1024;

/// A graph, ready to be measured. Several threads may use it at once.
pub struct Study<'a> {
    pub(crate) engine: Box<dyn Engine + 'a>,
    pub(crate) options: Options,
    pub(crate) watch: Watch,
    nodes_searched: AtomicU64,
    /// `None` if the study was stopped first.
    sequential_nodes: OnceLock<Option<u64>>,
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
        let watch = Watch::start(options);
        Ok(Self {
            engine: internals::prepare(graph, options, &watch)?.ok_or(Error::Stopped)?,
            options: options.clone(),
            watch,
            nodes_searched: AtomicU64::new(0),
            sequential_nodes: OnceLock::new(),
        })
    }

    /// The nodes searched so far by all measurements, for another thread to show as progress.
    pub fn nodes_searched(&self) -> u64 {
        self.nodes_searched.load(Relaxed)
    }

    /// Runs the real engine and scheduler with simulated workers. The result depends only on the
    /// graph, the options and the trial.
    ///
    /// Rayon cannot run in virtual time, so [`Split::Stealing`](maxclique::Split::Stealing) is here
    /// a seeded model of it.
    ///
    /// # Errors
    ///
    /// Fails if the trial has too few or too many workers, or the study is stopped.
    pub fn simulate(&self, trial: Trial) -> Result<Simulation, Error> {
        let mut simulation = Simulator::new(self, checked(trial)?, 0).run()?;
        let sequential = self.sequential_nodes().ok_or(Error::Stopped)?;
        simulation.speedup = sequential.max(1) as f64 / simulation.time.max(1) as f64;
        Ok(simulation)
    }

    /// Simulates `trials` side by side on all cores, and passes each result to `receive` in order,
    /// as soon as it can. The first error, from either, ends it once the running trials have.
    ///
    /// # Errors
    ///
    /// As for [`Study::simulate`], and whatever `receive` returns.
    pub fn simulate_all<E: From<Error>>(
        &self,
        trials: &[Trial],
        mut receive: impl FnMut(Simulation) -> Result<(), E>,
    ) -> Result<(), E> {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let next = &AtomicUsize::new(0);
        thread::scope(|scope| {
            let (sender, results) = mpsc::channel();
            for core in 0..cores.min(trials.len() + 1) {
                let sender = sender.clone();
                scope.spawn(move || {
                    if core == 0 {
                        self.sequential_nodes();
                    }
                    loop {
                        let index = next.fetch_add(1, Relaxed);
                        let Some(&trial) = trials.get(index) else { return };
                        if sender.send((index, self.simulate(trial))).is_err() {
                            return;
                        }
                    }
                });
            }
            drop(sender);
            let (mut early, mut due) = (BTreeMap::new(), 0);
            for (index, result) in results {
                early.insert(index, result);
                while let Some(result) = early.remove(&due) {
                    due += 1;
                    let received = result.map_err(E::from).and_then(&mut receive);
                    received.inspect_err(|_| next.store(trials.len(), Relaxed))?;
                }
            }
            Ok(())
        })
    }

    fn sequential_nodes(&self) -> Option<u64> {
        *self.sequential_nodes.get_or_init(|| {
            let mut searcher = self.engine.searcher();
            searcher.start(&self.engine.root());
            self.exhaust(searcher.as_mut(), &Incumbent::new(None), &mut Vec::new()).ok()
        })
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
        if self.watch.has_stopped() { Err(Error::Stopped) } else { Ok(()) }
    }
}

pub(crate) fn checked(trial: Trial) -> Result<Trial, Error> {
    match trial.workers {
        1..=MAX_WORKERS => Ok(trial),
        workers => Err(Error::Workers(workers)),
    }
}
