//! Workers in virtual time, where a node takes one tick and scheduling takes none.
//!
//! Each worker has a real searcher and a clock. The one whose clock is earliest runs next, for a
//! short turn. What it finds takes effect when the turn ends, so nobody sees the future.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use maxclique::internals::{self, Incumbent, Pause, Scheduler, Searcher};

use crate::stealing_model::StealingModel;
use crate::{Error, Finding, Simulation, Study, Trial};

/// A turn lasts at most this fraction of the time so far. That is how late a worker can be to hear
/// news; shorter turns cost more real time, in switching.
const TURNS_PER_ELAPSED_TIME: u64 = 128;

const LONGEST_TURN: u64 = 4096;

struct Worker<'a> {
    searcher: Box<dyn Searcher + 'a>,
    /// How its last turn ended.
    pause: Pause,
    /// What the scheduler knows of its nearest unstarted branches.
    nearest: u32,
}

pub struct Simulator<'a> {
    study: &'a Study<'a>,
    trial: Trial,
    scheduler: Box<dyn Scheduler>,
    incumbent: Incumbent,
    workers: Vec<Worker<'a>>,
    /// When each worker that is awake has its next turn. Ties go to the lower number.
    turns: BinaryHeap<Reverse<(u64, usize)>>,
    asleep: BinaryHeap<Reverse<usize>>,
    findings: Vec<Finding<u64>>,
    longest_queue: usize,
    finish_time: u64,
}

impl<'a> Simulator<'a> {
    pub fn new(study: &'a Study<'a>, trial: Trial, floor: u64) -> Self {
        let depth = internals::split_depth(&study.options);
        let scheduler = internals::scheduler(trial.split, trial.workers, depth)
            .unwrap_or_else(|| Box::new(StealingModel::new(trial.workers, depth, trial.seed)));
        let new_worker =
            |_| Worker { searcher: study.engine.searcher(), pause: Pause::Exhausted, nearest: 1 };
        let mut workers: Vec<Worker<'_>> = (0..trial.workers).map(new_worker).collect();
        workers[0].searcher.start(&study.engine.root());
        workers[0].pause = Pause::BudgetSpent;
        Self {
            study,
            trial,
            scheduler,
            incumbent: Incumbent::with_floor(floor),
            workers,
            turns: (0..trial.workers).map(|worker| Reverse((0, worker))).collect(),
            asleep: BinaryHeap::new(),
            findings: Vec::new(),
            longest_queue: 0,
            finish_time: 0,
        }
    }

    /// Runs to the end. The speedup is left for the caller to fill in.
    pub fn run(mut self) -> Result<Simulation, Error> {
        let mut uncounted = 0;
        while let Some(Reverse((now, worker))) = self.turns.pop() {
            if self.get_ready(worker, now) {
                uncounted += self.take_turn(worker, now);
            }
            if uncounted >= LONGEST_TURN {
                self.study.poll(std::mem::take(&mut uncounted))?;
            }
        }
        self.study.poll(uncounted)?;
        let busy: Vec<u64> = self.workers.iter().map(|worker| worker.searcher.nodes()).collect();
        Ok(Simulation {
            trial: self.trial,
            omega: self.incumbent.floor(),
            speedup: f64::NAN,
            time: self.finish_time,
            nodes: busy.iter().sum(),
            busy,
            incumbents: self.findings,
            longest_queue: self.longest_queue,
        })
    }

    /// Acts on the worker's last turn, and returns whether it has something to search.
    fn get_ready(&mut self, index: usize, now: u64) -> bool {
        let worker = &mut self.workers[index];
        if worker.pause == Pause::Exhausted {
            return self.find_job(index, now);
        }
        let floor = self.incumbent.floor();
        if worker.pause == Pause::Found {
            self.incumbent.offer(worker.searcher.clique());
        }
        if self.incumbent.floor() > floor {
            let (size, location) = (self.incumbent.floor(), worker.searcher.location());
            self.findings.push(Finding { size, at: now, worker: index + 1, location });
        }
        if worker.nearest <= self.scheduler.wanted_distance() {
            worker.nearest =
                internals::hand_over(self.scheduler.as_mut(), index, worker.searcher.as_mut());
            self.longest_queue = self.longest_queue.max(self.scheduler.waiting());
            for _ in 0..self.scheduler.waiting() {
                let Some(Reverse(sleeper)) = self.asleep.pop() else { break };
                self.turns.push(Reverse((now, sleeper)));
            }
        }
        true
    }

    fn find_job(&mut self, index: usize, now: u64) -> bool {
        let Some(job) = self.scheduler.next_job(index, self.incumbent.floor()) else {
            if self.scheduler.waiting() > 0 {
                // A thief chose a victim with nothing to steal.
                self.turns.push(Reverse((now + 1, index)));
            } else {
                self.asleep.push(Reverse(index));
            }
            return false;
        };
        let worker = &mut self.workers[index];
        worker.searcher.start(&self.study.engine.child(&job.fork, job.index));
        worker.nearest = job.fork.distance() + 1;
        true
    }

    /// Returns the nodes run.
    fn take_turn(&mut self, index: usize, now: u64) -> u64 {
        let worker = &mut self.workers[index];
        let budget = if worker.nearest <= self.scheduler.wanted_distance() {
            1
        } else {
            (now / TURNS_PER_ELAPSED_TIME).clamp(1, LONGEST_TURN)
        };
        let before = worker.searcher.nodes();
        worker.pause = worker.searcher.advance(self.incumbent.shared_floor(), budget);
        let nodes = worker.searcher.nodes() - before;
        self.finish_time = self.finish_time.max(now + nodes);
        self.turns.push(Reverse((now + nodes, index)));
        nodes
    }
}

#[cfg(test)]
mod tests {
    use maxclique::{Algorithm, Graph, Options, Split};
    use maxclique_testkit::{graphs, paper_tree, seeded};
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(150))]

        #[test]
        fn every_scheduler_explores_exactly_the_sequential_proof(
            graph in graphs(1..=70), workers in 1..80usize, depth in 1..7u32, seed: u64,
        ) {
            let omega = paper_tree(&graph, 0).best;
            let expected = paper_tree(&graph, omega).nodes;
            let built = Graph::from_edges(graph.vertex_count(), graph.edges())?;
            let study = Study::new(&built, &Options::new().algorithm(Algorithm::Paper).split_depth(depth))?;
            for &split in Split::ALL {
                let trial = Trial::new(split, workers).with_seed(seed);
                prop_assert_eq!(Simulator::new(&study, trial, omega as u64).run()?.nodes, expected);
            }
        }
    }
}
