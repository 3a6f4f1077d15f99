//! Which charts a graph gets, and what is in them.

use maxclique::Split;

use super::Section;
use super::chart::{Axis, Chart, Point, Series, Shape};
use crate::{Clock, Error, Simulation};

/// One plot of a report.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Plot {
    /// One word that tells it from the section's other plots.
    pub name: &'static str,
    /// How to read it.
    pub caption: &'static str,
    /// A whole SVG document.
    pub svg: String,
}

impl Section {
    /// Draws the section's plots.
    ///
    /// # Errors
    ///
    /// Fails if the plotting library does.
    pub fn plots(&self) -> Result<Vec<Plot>, Error> {
        let charts = [
            (
                "speedup",
                self.speedup(),
                "Above the dashed line, a worker found a good clique early. A jump is predicted where the workers first reach the optimum's branch of the root.",
            ),
            (
                "tree",
                self.tree_shape(),
                "The nodes below each branch of the root. Knowing the answer from the start would save the avoidable ones.",
            ),
            (
                "longest",
                self.extreme_worker("Longest", u64::max),
                "The search cannot end before its busiest worker does. A flat line is a cap on the speedup.",
            ),
            (
                "shortest",
                self.extreme_worker("Shortest", u64::min),
                "The further this lies below the longest worker's time, the worse the balance.",
            ),
            ("workers", self.each_worker(), "A level line is a perfect balance."),
            (
                "incumbents",
                self.incumbents(),
                "The sooner a line rises, the more of the tree is pruned. The tables below say who found each clique, and where.",
            ),
        ];
        let draw = |(name, chart, caption): (_, Chart, _)| {
            Ok(Plot { name, caption, svg: chart.to_svg()? })
        };
        charts.into_iter().map(draw).collect()
    }

    pub(super) fn most_workers(&self) -> usize {
        self.simulations.iter().map(|run| run.trial.workers).max().unwrap_or(1)
    }

    /// Each scheduler's first simulation with the most workers.
    pub(super) fn largest_runs(&self) -> impl Iterator<Item = &Simulation> {
        Split::ALL.iter().filter_map(|&split| {
            self.runs_of(split).into_iter().find(|run| run.trial.workers == self.most_workers())
        })
    }

    fn time_title(&self) -> &'static str {
        let counts_work = self.simulations.iter().any(|run| run.trial.clock == Clock::Work);
        if counts_work { "Time, in units of work" } else { "Time, in nodes" }
    }

    fn runs_of(&self, split: Split) -> Vec<&Simulation> {
        let mut runs: Vec<_> =
            self.simulations.iter().filter(|run| run.trial.split == split).collect();
        runs.sort_by_key(|run| run.trial.workers);
        runs
    }

    /// A line for each scheduler, of `value` against the workers.
    fn against_workers(&self, value: impl Fn(&Simulation) -> f64) -> Vec<Series> {
        let lines = Split::ALL.iter().map(|&split| {
            let runs = self.runs_of(split).into_iter();
            series_of(split, Shape::Line, runs.map(|run| (run.trial.workers as f64, value(run))))
        });
        lines.filter(|line| !line.points.is_empty()).collect()
    }

    fn optimum_mark(&self, name: &str, limit: usize) -> Option<Series> {
        let branch = self.tree.location.first().filter(|&&branch| branch as usize <= limit)?;
        let points = vec![(f64::from(*branch), 0.0)];
        Some(Series { name: format!("{name}: {branch}"), shape: Shape::Mark, points })
    }

    fn speedup(&self) -> Chart {
        let most = self.most_workers();
        let mut series = self.against_workers(|run| run.speedup);
        let points = vec![(0.0, 0.0), (most as f64, most as f64)];
        series.push(Series { name: "linear".to_owned(), shape: Shape::Reference, points });
        series.extend(
            self.optimum_mark("predicted jump", most).filter(|mark| mark.points[0].0 > 1.0),
        );
        let title = "Simulated speedup".to_owned();
        Chart { title, x: Axis::linear("Workers"), y: Axis::linear("Speedup"), series }
    }

    fn extreme_worker(&self, which: &str, pick: fn(u64, u64) -> u64) -> Chart {
        let shortest =
            self.simulations.iter().flat_map(|run| &run.busy).copied().min().unwrap_or(1);
        let longest = self.simulations.iter().map(|run| run.time).max().unwrap_or(1);
        Chart {
            title: format!("{which} worker's simulated time"),
            x: Axis::linear("Workers"),
            y: Axis {
                spans: (shortest as f64, longest as f64),
                ..Axis::logarithmic(self.time_title())
            },
            series: self
                .against_workers(|run| run.busy.iter().copied().reduce(pick).unwrap_or(0) as f64),
        }
    }

    fn each_worker(&self) -> Chart {
        let series = self.largest_runs().map(|run| {
            let mut busy = run.busy.clone();
            busy.sort_unstable();
            let points =
                busy.iter().rev().zip(1..).map(|(&time, rank)| (f64::from(rank), time as f64));
            series_of(run.trial.split, Shape::Line, points)
        });
        Chart {
            title: format!("Simulated time of each of {} workers", self.most_workers()),
            x: Axis::linear("Workers, busiest first"),
            y: Axis::linear(self.time_title()),
            series: series.collect(),
        }
    }

    fn incumbents(&self) -> Chart {
        let series = self.largest_runs().map(|run| {
            let found =
                run.incumbents.iter().map(|finding| (finding.at as f64, finding.size as f64));
            series_of(
                run.trial.split,
                Shape::Steps,
                found.chain([(run.time as f64, run.omega as f64)]),
            )
        });
        Chart {
            title: format!("Incumbents of {} simulated workers", self.most_workers()),
            x: Axis::logarithmic(self.time_title()),
            y: Axis::linear("Clique size"),
            series: series.collect(),
        }
    }

    fn tree_shape(&self) -> Chart {
        let bars = |name: &str, style, height: fn(u64, u64) -> u64| {
            let branches = self.tree.branches.iter().zip(1..);
            let points = branches.map(|(size, number)| {
                (f64::from(number), height(size.avoidable, size.unavoidable) as f64)
            });
            Series { name: name.to_owned(), shape: Shape::Bars(style), points: points.collect() }
        };
        let mut series = vec![bars("avoidable", 2, |a, u| a + u), bars("unavoidable", 1, |_, u| u)];
        series.extend(self.optimum_mark("optimum", usize::MAX));
        Chart {
            title: "Shape of the sequential tree".to_owned(),
            x: Axis {
                spans: (0.0, self.tree.branches.len() as f64 + 0.5),
                ..Axis::linear("Branch of the root")
            },
            y: Axis::linear("Nodes"),
            series,
        }
    }
}

/// A scheduler has the same style in every chart.
fn series_of(
    split: Split,
    shape: fn(usize) -> Shape,
    points: impl Iterator<Item = Point>,
) -> Series {
    let style = Split::ALL.iter().position(|&other| other == split).unwrap_or(0);
    let name =
        if split == Split::Stealing { format!("{split} (model)") } else { split.to_string() };
    Series { name, shape: shape(style), points: points.collect() }
}
