//! What studies take and give.

use maxclique::Split;
use maxclique::internals::Searcher;

/// The sequential search tree: a row of the paper's Table 1.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tree {
    /// The size of a maximum clique.
    pub omega: u64,
    /// The nodes of the search.
    pub total_nodes: u64,
    /// The nodes when the incumbent's size starts at `omega`.
    pub prove_nodes: u64,
    /// The branch taken at each level to the first maximum clique found, counted from 1.
    pub location: Vec<u32>,
    /// The root's branches that were searched, in order.
    pub branches: Vec<BranchSize>,
}

impl Tree {
    /// The share of the nodes that knowing `omega` from the start would have saved.
    pub fn avoidable_percent(&self) -> f64 {
        let avoidable = self.total_nodes.saturating_sub(self.prove_nodes);
        100.0 * avoidable as f64 / self.total_nodes.max(1) as f64
    }

    /// The location with runs shortened as in the paper: `8 1x3` is 8, 1, 1, 1.
    pub fn short_location(&self) -> String {
        shorten(&self.location)
    }
}

pub(crate) fn shorten(location: &[u32]) -> String {
    let runs = location.chunk_by(|a, b| a == b).flat_map(|run| match run.len() {
        1 | 2 => run.iter().map(u32::to_string).collect(),
        length => vec![format!("{}x{length}", run[0])],
    });
    runs.collect::<Vec<_>>().join(" ")
}

/// The nodes below one branch of the root.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct BranchSize {
    /// Those that knowing `omega` from the start would have saved.
    pub avoidable: u64,
    /// The others.
    pub unavoidable: u64,
}

/// What a simulation counts as time.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Clock {
    /// A node takes one tick.
    #[default]
    Nodes,
    /// A tick is a unit of the engine's work, of about a nanosecond, local search included. The paper's engine
    /// counts its nodes.
    Work,
}

impl Clock {
    /// The ticks that `searcher` has taken.
    pub(crate) fn read(self, searcher: &dyn Searcher) -> u64 {
        match self {
            Self::Nodes => searcher.nodes(),
            Self::Work => searcher.work(),
        }
    }
}

/// A way of splitting, and how many workers share the search.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Trial {
    /// The way of splitting.
    pub split: Split,
    /// The number of workers.
    pub workers: usize,
    /// Decides the victims of simulated [`Split::Stealing`]. Nothing else is random.
    pub seed: u64,
    /// In a simulation, how many ticks a message takes between the scheduler and any worker.
    pub delay: u32,
    /// In a simulation, what a tick is.
    pub clock: Clock,
}

impl Trial {
    /// A trial with seed 1 and no delay.
    pub fn new(split: Split, workers: usize) -> Self {
        Self { split, workers, seed: 1, delay: 0, clock: Clock::Nodes }
    }

    /// The same trial with time counted by `clock`.
    #[must_use]
    pub fn with_clock(self, clock: Clock) -> Self {
        Self { clock, ..self }
    }

    /// The same trial with another seed.
    #[must_use]
    pub fn with_seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// The same trial on a simulated cluster. As under MPI, resplitting then has no default depth.
    #[must_use]
    pub fn with_delay(self, delay: u32) -> Self {
        Self { delay, ..self }
    }
}

/// A new incumbent. `T` is the unit of time: ticks when simulated, seconds when real.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding<T> {
    /// The clique's size.
    pub size: u64,
    /// When it was found.
    pub at: T,
    /// Who found it, counted from 1.
    pub worker: usize,
    /// The branch taken at each level to reach it, counted from 1.
    pub location: Vec<u32>,
}

/// A search by simulated workers, whose times are in ticks of the trial's [`Clock`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulation {
    /// What was simulated.
    pub trial: Trial,
    /// The size of the clique found.
    pub omega: u64,
    /// The time of the sequential search, over `time`.
    pub speedup: f64,
    /// When the last worker finished.
    pub time: u64,
    /// The nodes of all workers.
    pub nodes: u64,
    /// The time that each worker searched.
    pub busy: Vec<u64>,
    /// The incumbents, in order.
    pub incumbents: Vec<Finding<u64>>,
    /// The most jobs that waited at once.
    pub longest_queue: usize,
}

/// Repeated searches on real threads: a row of the paper's Table 2.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Measurement {
    /// What was run.
    pub trial: Trial,
    /// The size of the clique found.
    pub omega: u64,
    /// The mean time of the sequential search, over the mean of `seconds`.
    pub speedup: f64,
    /// The time of a run.
    pub seconds: Spread,
    /// The nodes of a run.
    pub nodes: Spread,
    /// The time of the sequential search.
    pub sequential_seconds: Spread,
    /// The nodes of the sequential search.
    pub sequential_nodes: u64,
    /// The seconds that each worker searched, in the run of median time.
    pub busy: Vec<f64>,
    /// The incumbents of that run, in order.
    pub incumbents: Vec<Finding<f64>>,
}

/// How a figure varies over repeated runs.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Spread {
    /// The arithmetic mean.
    pub mean: f64,
    /// The sample standard deviation over the mean; 0 for one run.
    pub relative_sd: f64,
    /// The least.
    pub min: f64,
    /// The greatest.
    pub max: f64,
}

impl Spread {
    pub(crate) fn of(samples: impl Iterator<Item = f64>) -> Self {
        let samples: Vec<f64> = samples.collect();
        let mean = samples.iter().sum::<f64>() / samples.len() as f64;
        let squares: f64 = samples.iter().map(|sample| (sample - mean).powi(2)).sum();
        let deviation = (squares / (samples.len() - 1).max(1) as f64).sqrt();
        Self {
            mean,
            relative_sd: if mean > 0.0 { deviation / mean } else { 0.0 },
            min: samples.iter().copied().fold(f64::INFINITY, f64::min),
            max: samples.iter().copied().fold(0.0, f64::max),
        }
    }

    /// The greatest less the least, over the mean.
    pub fn relative_range(&self) -> f64 {
        if self.mean > 0.0 { (self.max - self.min) / self.mean } else { 0.0 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spread_uses_the_sample_deviation() {
        let spread = Spread::of([6.0, 8.0, 10.0].into_iter());
        assert_eq!(spread, Spread { mean: 8.0, relative_sd: 0.25, min: 6.0, max: 10.0 });
        assert_eq!(spread.relative_range(), 0.5);
    }

    #[test]
    fn only_runs_of_three_are_shortened() {
        assert_eq!(shorten(&[7, 5, 5, 2, 2, 2, 1]), "7 5 5 2x3 1");
    }
}
