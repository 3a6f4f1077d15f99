//! The thread of rank 0 that acts for the workers of all the other ranks.

use std::collections::BTreeSet;
use std::sync::MutexGuard;

use super::message::{Message, SchedulerNews};
use super::{IdleSleep, LISTING_WINDOW, Link, Remote};
use crate::schedule::shared::SharedScheduler;
use crate::schedule::worker::JobSource;

struct Rank {
    /// The worker that is its thread 0.
    first_worker: usize,
    /// What it was last told.
    news: SchedulerNews,
    shown: u64,
}

pub struct Relay<'a> {
    shared: &'a SharedScheduler<'a>,
    remote: Remote<'a>,
    link: MutexGuard<'a, Box<dyn Link>>,
    /// From rank 1 on.
    ranks: Vec<Rank>,
    /// The rank and the thread of each worker that waits for a job.
    idle: BTreeSet<(usize, usize)>,
    running: usize,
}

impl<'a> Relay<'a> {
    /// The workers before `first_worker` are the threads of rank 0.
    pub fn new(
        shared: &'a SharedScheduler<'a>,
        remote: Remote<'a>,
        mut first_worker: usize,
    ) -> Self {
        let new_rank = |&threads: &usize| {
            first_worker += threads;
            Rank { first_worker: first_worker - threads, news: SchedulerNews::default(), shown: 0 }
        };
        let ranks: Vec<Rank> = remote.cluster.threads.iter().map(new_rank).collect();
        Self {
            shared,
            remote,
            link: remote.cluster.link(),
            running: ranks.len(),
            ranks,
            idle: BTreeSet::new(),
        }
    }

    /// Returns once the search is over and every rank has sent its last message.
    pub fn run(mut self) {
        let _guard = self.shared.end_on_drop();
        let (mut sleep, mut has_stopped) = (IdleSleep::new(), false);
        let (mut task, config) = ((self.remote.task)(), self.shared.config);
        task.goal.floor = self.shared.run.incumbent.floor();
        for rank in 1..=self.ranks.len() {
            let shows_cliques = self.remote.visitor.is_some();
            self.link.send(rank, Message::Start { task: task.clone(), config, shows_cliques });
        }
        drop(task);
        while self.running > 0 {
            if let Some((rank, message)) = self.link.try_receive() {
                self.receive(rank, message, has_stopped);
                sleep = IdleSleep::new();
            } else {
                std::thread::sleep(sleep.duration());
            }
            if !has_stopped && (self.shared.is_over() || self.shared.run.should_stop()) {
                (1..=self.ranks.len()).for_each(|rank| self.link.send(rank, Message::Stop));
                has_stopped = true;
            }
            if !has_stopped {
                self.broadcast_news();
                self.serve_idle_workers();
            }
        }
    }

    fn receive(&mut self, rank: usize, message: Message, has_stopped: bool) {
        let (shared, first_worker) = (self.shared, self.ranks[rank - 1].first_worker);
        match message {
            Message::Found(clique) => shared.run.offer(&clique),
            Message::Listed(clique) => {
                self.remote.visitor.inspect(|visit| visit(&clique));
                self.ranks[rank - 1].shown += 1;
            }
            Message::CheckIn { thread, report } => {
                shared.with_state(|state| state.update_from_report(first_worker + thread, report))
            }
            Message::Idle { thread, counts } => {
                shared.with_state(|state| state.mark_idle(first_worker + thread, counts));
                if !has_stopped && !self.serve(rank, thread) {
                    self.idle.insert((rank, thread));
                }
            }
            Message::Stopped => self.running -= 1,
            _ => {}
        }
    }

    fn broadcast_news(&mut self) {
        let (shared, floor) = (self.shared, self.shared.run.incumbent.floor());
        let (wanted_distance, snapshot_number) =
            (shared.wanted_distance(), shared.snapshot_number());
        for (rank, number) in self.ranks.iter_mut().zip(1..) {
            let shown = rank.shown - rank.shown % (LISTING_WINDOW / 4);
            let news = SchedulerNews { floor, wanted_distance, snapshot_number, shown };
            if std::mem::replace(&mut rank.news, news) != news {
                self.link.send(number, Message::SchedulerNews(news));
            }
        }
    }

    fn serve_idle_workers(&mut self) {
        while let Some(&(rank, thread)) = self.idle.first()
            && self.shared.with_state(|state| state.has_job_for_idle_worker())
            && self.serve(rank, thread)
        {
            self.idle.pop_first();
        }
    }

    /// Returns whether there was a job.
    fn serve(&mut self, rank: usize, thread: usize) -> bool {
        let (run, worker) = (self.shared.run, self.ranks[rank - 1].first_worker + thread);
        let Some(job) =
            self.shared.with_state(|state| state.next_job(worker, run.incumbent.floor()))
        else {
            return false;
        };
        self.link.send(
            rank,
            Message::Job { thread, subproblem: run.engine.child(&job.fork, job.index) },
        );
        true
    }
}
