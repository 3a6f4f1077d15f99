use std::ops::RangeInclusive;
use std::path::PathBuf;

use maxclique::Split;
use maxclique_study::{Clock, Finding, MAX_WORKERS, Measurement, Simulation, Spread, Study, Trial};
use serde_json::{Value, json};

use super::{Common, DEFAULT_WORKERS, Plan, Screen};
use crate::{output, values};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graph
    file: PathBuf,

    #[command(flatten)]
    plan: Plan,

    /// Simulate stealing once with each of these seeds, such as 1-10
    #[arg(long, value_name = "LIST", default_value = "1", value_delimiter = ',')]
    #[arg(value_parser = values::seeds, conflicts_with = "real")]
    seed: Vec<RangeInclusive<usize>>,

    /// Simulate a cluster, where each message takes as long as this many nodes, or units of work
    #[arg(long, value_name = "NODES", default_value = "0", conflicts_with = "real")]
    delay: u32,

    /// Run real threads and measure seconds; --workers then defaults to the cores
    #[arg(long, conflicts_with = "work")]
    real: bool,

    /// With --real, run each search this many times [default: 1]
    #[arg(long, value_name = "N", requires = "real", value_parser = values::positive)]
    repeat: Option<u32>,

    #[command(flatten)]
    common: Common,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<()> {
    let Arguments { file, plan, common, .. } = arguments;
    if !arguments.real {
        let with_seeds = |trial: Trial| {
            let seeds = arguments.seed.iter().cloned().flatten();
            let count = if trial.split == Split::Stealing { usize::MAX } else { 1 };
            seeds
                .take(count)
                .map(move |seed| trial.with_seed(seed as u64).with_delay(arguments.delay))
        };
        let trials: Vec<Trial> =
            plan.trials(&DEFAULT_WORKERS).into_iter().flat_map(with_seeds).collect();
        return common.study(file, plan.split_depth, |study, screen| {
            simulate(study, screen, &trials, common.json, drop)
        });
    }

    let cores = values::cores();
    let trials = plan.trials(&[cores.min(MAX_WORKERS)]);
    if let Some(most) = trials.iter().map(|trial| trial.workers).max().filter(|&most| most > cores)
    {
        output::warn(&format!(
            "{most} workers are more than the {cores} cores, so their times say little; \
             without --real they are simulated"
        ));
    }
    common.study(file, plan.split_depth, |study, screen| {
        screen.expect(trials.len());
        if !common.json {
            screen.print(MEASUREMENT_HEADER)?;
        }
        for run in study.measure(&trials, arguments.repeat.unwrap_or(1) as usize)? {
            let run = run?;
            screen.result(&if common.json {
                measurement_json(&run).to_string()
            } else {
                measurement_row(&run)
            })?;
        }
        Ok(())
    })
}

/// Prints each simulation as it is ready, and passes it to `keep`.
pub fn simulate(
    study: &Study<'_>,
    screen: &Screen,
    trials: &[Trial],
    as_json: bool,
    mut keep: impl FnMut(Simulation),
) -> anyhow::Result<()> {
    screen.expect(trials.len());
    if !as_json {
        let unit = if trials.iter().any(|trial| trial.clock == Clock::Work) {
            "units of work"
        } else {
            "nodes"
        };
        screen.print(&format!("Simulated workers; times are in {unit}.\n{SIMULATION_HEADER}"))?;
    }
    study.simulate_all(trials, |run| {
        screen.result(&if as_json {
            simulation_json(&run).to_string()
        } else {
            simulation_row(&run)
        })?;
        keep(run);
        Ok(())
    })
}

const SIMULATION_HEADER: &str =
    "split              workers  omega   speedup         nodes  longest time  shortest time";

fn simulation_row(run: &Simulation) -> String {
    let Simulation {
        trial: Trial { split, workers, seed, .. }, omega, speedup, nodes, busy, ..
    } = run;
    let name =
        if *split == Split::Stealing { format!("{split}, seed {seed}") } else { split.to_string() };
    let (longest, shortest) = (busy.iter().max().unwrap_or(&0), busy.iter().min().unwrap_or(&0));
    format!("{name:18} {workers:7} {omega:6} {speedup:9.2} {nodes:13} {longest:13} {shortest:14}")
}

fn simulation_json(run: &Simulation) -> Value {
    json!({
        "split": run.trial.split.to_string(), "workers": run.trial.workers, "simulated": true,
        "seed": (run.trial.split == Split::Stealing).then_some(run.trial.seed),
        "delay": run.trial.delay, "clock": if run.trial.clock == Clock::Work { "work" } else { "nodes" },
        "omega": run.omega, "speedup": run.speedup, "time": run.time, "nodes": run.nodes,
        "busy": run.busy, "incumbents": findings_json(&run.incumbents),
    })
}

const MEASUREMENT_HEADER: &str = "Real threads; the deviation and the range are relative to the mean.\n\
    split       workers  omega  speedup     seconds      sd   range          nodes      sd   range";

fn measurement_row(run: &Measurement) -> String {
    let Measurement { trial: Trial { split, workers, .. }, omega, speedup, seconds, nodes, .. } =
        run;
    let variation = |spread: &Spread| {
        format!("{:5.1} % {:5.1} %", 100.0 * spread.relative_sd, 100.0 * spread.relative_range())
    };
    let seconds = format!("{:11.4} {}", seconds.mean, variation(seconds));
    let nodes = format!("{:14.0} {}", nodes.mean, variation(nodes));
    format!("{split:11} {workers:7} {omega:6} {speedup:8.2} {seconds} {nodes}")
}

fn measurement_json(run: &Measurement) -> Value {
    let spread = |spread: &Spread| {
        json!({
            "mean": spread.mean, "relative_sd": spread.relative_sd,
            "relative_range": spread.relative_range(), "min": spread.min, "max": spread.max,
        })
    };
    json!({
        "split": run.trial.split.to_string(), "workers": run.trial.workers, "simulated": false,
        "omega": run.omega, "speedup": run.speedup, "time": run.seconds.mean,
        "nodes": run.nodes.mean.round() as u64,
        "spread": {"seconds": spread(&run.seconds), "nodes": spread(&run.nodes)},
        "sequential": {"seconds": spread(&run.sequential_seconds), "nodes": run.sequential_nodes},
        "busy": run.busy, "incumbents": findings_json(&run.incumbents),
    })
}

fn findings_json<T: serde::Serialize>(findings: &[Finding<T>]) -> Value {
    let objects = findings.iter().map(|Finding { size, at, worker, location, .. }| {
        json!({"size": size, "at": at, "worker": worker, "location": location})
    });
    objects.collect()
}
