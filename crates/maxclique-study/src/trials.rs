//! Runs simulated trials, and sets their times against that of one worker.

use std::collections::BTreeMap;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc;
use std::thread;

use crate::simulator::Simulator;
use crate::study::checked;
use crate::{Clock, Error, Simulation, Study, Trial};

impl Study<'_> {
    /// Runs the real engine and scheduler with simulated workers. The result depends only on the
    /// graph, the options and the trial.
    ///
    /// # Errors
    ///
    /// Fails if the trial has too few or too many workers, or the study is stopped.
    pub fn simulate(&self, trial: Trial) -> Result<Simulation, Error> {
        let mut simulation = Simulator::new(self, checked(trial)?, 0).run()?;
        let sequential = self.sequential_time(trial.clock).ok_or(Error::Stopped)?;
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
                        self.sequential_time(Clock::Nodes);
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
}
