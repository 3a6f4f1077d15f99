//! Speedups on real threads.

use maxclique::Split;
use maxclique::internals::{self, Incumbent, SharedSearch};

use crate::recorder::{Log, Recorder};
use crate::study::checked;
use crate::{Error, Measurement, Spread, Study, Trial};

struct Sample {
    omega: u64,
    seconds: f64,
    nodes: u64,
    log: Log,
}

impl Study<'_> {
    /// Times the sequential search and then each trial, `repeat` times each (at least once), and
    /// yields each trial's result as it is ready. Nothing else should be running.
    ///
    /// # Errors
    ///
    /// Fails if a trial has too few or too many workers, or the study is stopped.
    pub fn measure(
        &self,
        trials: &[Trial],
        repeat: usize,
    ) -> Result<impl Iterator<Item = Result<Measurement, Error>>, Error> {
        let sequential = self.samples(Trial::new(Split::Resplit, 1), repeat)?;
        let sequential_seconds = Spread::of(sequential.iter().map(|sample| sample.seconds));
        let sequential_nodes = sequential[0].nodes;
        Ok(trials.iter().map(move |&trial| {
            let mut samples = self.samples(checked(trial)?, repeat)?;
            let seconds = Spread::of(samples.iter().map(|sample| sample.seconds));
            let nodes = Spread::of(samples.iter().map(|sample| sample.nodes as f64));
            samples.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
            let Sample { omega, log, .. } = samples.swap_remove(samples.len() / 2);
            Ok(Measurement {
                trial,
                omega,
                speedup: sequential_seconds.mean / seconds.mean,
                seconds,
                nodes,
                sequential_seconds,
                sequential_nodes,
                busy: log.busy,
                incumbents: log.findings,
            })
        }))
    }

    fn samples(&self, trial: Trial, repeat: usize) -> Result<Vec<Sample>, Error> {
        let options = self.options.clone().split(trial.split).threads(trial.workers);
        let sample = |_| {
            let (recorder, incumbent) =
                (Recorder::start(self, trial.workers), Incumbent::new(None));
            let search = SharedSearch {
                interceptor: Some(&|worker, searcher, floor, budget| {
                    recorder.advance(worker, searcher, floor, budget)
                }),
                ..SharedSearch::new(self.engine.as_ref(), &incumbent, &self.stop)
            };
            let nodes = internals::search_alone(search, &options).counts.nodes;
            let (seconds, log) = recorder.finish();
            self.poll(0)?;
            Ok(Sample { omega: incumbent.floor(), seconds, nodes, log })
        };
        (0..repeat.max(1)).map(sample).collect()
    }
}
