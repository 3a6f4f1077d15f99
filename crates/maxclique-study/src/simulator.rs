//! Workers in virtual time, where a node or a unit of work takes one tick, and scheduling takes none.
//!
//! Each worker has a real searcher and a clock. The one whose clock is earliest runs next, for a
//! short turn. What it finds takes effect when the turn ends, so nobody sees the future.
//!
//! With a delay, everything between a worker and the scheduler takes that long each way, as between
//! ranks: a request and its job, a wish and the branches given up, a new incumbent and the news of it.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::AtomicU64;

use maxclique::internals::{self, Pause, Report, Scheduler, Searcher};
use rand::rngs::ChaCha8Rng;
use rand::{RngExt, SeedableRng};

use crate::post::{Letter, Post};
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
    /// The best that it has found itself.
    best: u64,
    /// Whether its request for a job has reached the scheduler.
    has_asked: bool,
}

pub struct Simulator<'a> {
    study: &'a Study<'a>,
    trial: Trial,
    scheduler: Box<dyn Scheduler>,
    post: Post,
    /// The best that anyone has found, and the best that everyone has heard of.
    best: u64,
    heard_best: u64,
    /// The distance that the scheduler last said it wants, and the one that the workers last heard.
    wish: u32,
    heard_wish: u32,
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
        let depth = internals::split_depth(&study.options, trial.delay > 0);
        let scheduler = if trial.split == maxclique::Split::Stealing {
            let mut random = ChaCha8Rng::seed_from_u64(trial.seed);
            let victim = move || random.random_range(0..trial.workers as u32) as usize;
            Box::new(internals::Stealing::new(trial.workers, depth, victim))
        } else {
            internals::scheduler(trial.split, trial.workers, depth)
        };
        let new_worker = |_| Worker {
            searcher: study.engine.searcher(),
            pause: Pause::Exhausted,
            nearest: 1,
            best: 0,
            has_asked: false,
        };
        let mut workers: Vec<Worker<'_>> = (0..trial.workers).map(new_worker).collect();
        workers[0].searcher.start(&study.engine.root());
        workers[0].pause = Pause::BudgetSpent;
        Self {
            study,
            trial,
            post: Post::new(trial.delay),
            best: floor,
            heard_best: floor,
            wish: scheduler.wanted_distance(),
            heard_wish: scheduler.wanted_distance(),
            scheduler,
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
        loop {
            let next_turn = self.turns.peek().map_or(u64::MAX, |&Reverse((time, _))| time);
            if let Some((now, letter)) = self.post.take_by(next_turn) {
                self.open(letter, now);
                continue;
            }
            let Some(Reverse((now, worker))) = self.turns.pop() else { break };
            if self.get_ready(worker, now) {
                uncounted += self.take_turn(worker, now);
            }
            if uncounted >= LONGEST_TURN {
                self.study.poll(std::mem::take(&mut uncounted))?;
            }
        }
        self.study.poll(uncounted)?;
        let busy: Vec<u64> = self
            .workers
            .iter()
            .map(|worker| self.trial.clock.read(worker.searcher.as_ref()))
            .collect();
        Ok(Simulation {
            trial: self.trial,
            omega: self.best,
            speedup: f64::NAN,
            time: self.finish_time,
            nodes: self.workers.iter().map(|worker| worker.searcher.nodes()).sum(),
            busy,
            incumbents: self.findings,
            longest_queue: self.longest_queue,
        })
    }

    fn open(&mut self, letter: Letter, now: u64) {
        match letter {
            Letter::Best(best) => self.heard_best = self.heard_best.max(best),
            Letter::Wish(distance) => self.heard_wish = distance,
            Letter::Report(worker, report) => {
                report.given_up.into_iter().for_each(|fork| self.scheduler.accept(worker, fork));
                self.scheduler.note_nearest(worker, report.nearest);
                self.wake_sleepers(now);
            }
        }
    }

    /// Acts on the worker's last turn, and returns whether it has something to search now.
    fn get_ready(&mut self, index: usize, now: u64) -> bool {
        let worker = &mut self.workers[index];
        if worker.pause == Pause::Exhausted {
            return self.find_job(index, now);
        }
        if worker.pause == Pause::Found {
            worker.best = worker.best.max(self.study.engine.value_of(worker.searcher.clique()));
        }
        if worker.best > self.best {
            self.best = worker.best;
            self.findings.push(Finding {
                size: self.best,
                at: now,
                worker: index + 1,
                location: worker.searcher.location(),
            });
            if self.trial.delay == 0 {
                self.heard_best = self.best;
            } else {
                self.post.send(now, 2, Letter::Best(self.best));
            }
        }
        if worker.nearest > self.heard_wish {
            return true;
        }
        if self.trial.delay == 0 {
            worker.nearest = internals::hand_over(
                self.scheduler.as_mut(),
                index,
                worker.searcher.as_mut(),
                |_| {},
            );
            self.wake_sleepers(now);
        } else {
            let report =
                Report::new(worker.searcher.as_mut(), self.heard_wish, self.heard_best, false);
            worker.nearest = report.nearest;
            self.post.send(now, 1, Letter::Report(index, report));
        }
        true
    }

    fn wake_sleepers(&mut self, now: u64) {
        self.spread_wish(now);
        self.longest_queue = self.longest_queue.max(self.scheduler.waiting());
        for _ in 0..self.scheduler.waiting() {
            let Some(Reverse(sleeper)) = self.asleep.pop() else { break };
            self.turns.push(Reverse((now, sleeper)));
        }
    }

    fn spread_wish(&mut self, now: u64) {
        let wish = self.scheduler.wanted_distance();
        if self.trial.delay == 0 {
            self.heard_wish = wish;
        } else if std::mem::replace(&mut self.wish, wish) != wish {
            self.post.send(now, 1, Letter::Wish(wish));
        }
    }

    fn find_job(&mut self, index: usize, now: u64) -> bool {
        let delay = u64::from(self.trial.delay);
        if delay > 0 && !std::mem::replace(&mut self.workers[index].has_asked, true) {
            self.turns.push(Reverse((now + delay, index)));
            return false;
        }
        let job = self.scheduler.next_job(index, self.heard_best);
        self.spread_wish(now);
        let Some(job) = job else {
            // The search ends only once the scheduler has heard that every worker is idle.
            self.finish_time = self.finish_time.max(if delay > 0 { now } else { 0 });
            if self.scheduler.waiting() > 0 {
                // A thief chose a victim with nothing to steal.
                self.turns.push(Reverse((now + 1 + 2 * delay, index)));
            } else {
                self.asleep.push(Reverse(index));
            }
            return false;
        };
        let worker = &mut self.workers[index];
        worker.searcher.start(&self.study.engine.child(&job.fork, job.index));
        (worker.nearest, worker.pause, worker.has_asked) =
            (job.fork.distance() + 1, Pause::BudgetSpent, false);
        if delay > 0 {
            self.turns.push(Reverse((now + delay, index)));
        }
        delay == 0
    }

    /// Returns the nodes run.
    fn take_turn(&mut self, index: usize, now: u64) -> u64 {
        let worker = &mut self.workers[index];
        let (nodes_before, ticks_before) =
            (worker.searcher.nodes(), self.trial.clock.read(worker.searcher.as_ref()));
        let ticks_per_node = (ticks_before / nodes_before.max(1)).max(1);
        let budget = if worker.nearest <= self.heard_wish {
            1
        } else {
            (now / TURNS_PER_ELAPSED_TIME / ticks_per_node).clamp(1, LONGEST_TURN)
        };
        worker.pause =
            worker.searcher.advance(&AtomicU64::new(self.heard_best.max(worker.best)), budget);
        let end = now + self.trial.clock.read(worker.searcher.as_ref()) - ticks_before;
        self.finish_time = self.finish_time.max(end);
        self.turns.push(Reverse((end, index)));
        worker.searcher.nodes() - nodes_before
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
            graph in graphs(1..=70), workers in 1..80usize, depth in 1..7u32, seed: u64, delay in prop_oneof![Just(0), 1..50u32],
        ) {
            let omega = paper_tree(&graph, 0).best;
            let expected = paper_tree(&graph, omega).nodes;
            let built = Graph::from_edges(graph.vertex_count(), graph.edges())?;
            let study = Study::new(&built, &Options::new().algorithm(Algorithm::Paper).split_depth(depth))?;
            for &split in Split::ALL {
                let trial = Trial::new(split, workers).with_seed(seed).with_delay(delay);
                prop_assert_eq!(Simulator::new(&study, trial, omega as u64).run()?.nodes, expected);
            }
        }
    }

    #[test]
    fn the_work_clock_counts_the_default_engines_work() {
        let graph = maxclique_testkit::TestGraph::random(190, 0.8, 1);
        let built = Graph::from_edges(graph.vertex_count(), graph.edges()).unwrap();
        let study = Study::new(&built, &Options::new()).unwrap();
        let on = |workers| {
            study
                .simulate(Trial::new(Split::Resplit, workers).with_clock(crate::Clock::Work))
                .unwrap()
        };
        let (alone, two) = (on(1), on(2));
        assert_eq!(alone.busy, [alone.time]);
        assert!(alone.time > 5 * alone.nodes);
        assert!((0.9..1.1).contains(&alone.speedup), "{}", alone.speedup);
        assert!(two.time < alone.time && two.omega == alone.omega);
    }
}
