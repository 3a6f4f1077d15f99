//! The thread of rank 0 that acts for the workers of all the other ranks.

use std::collections::BTreeSet;
use std::sync::MutexGuard;

use super::message::{Message, SchedulerNews};
use super::{LISTING_WINDOW, Link, Remote};
use crate::schedule::parallel_search::ParallelSearch;
use crate::schedule::threads::IdleSleep;
use crate::schedule::worker::JobSource;

struct Rank {
    /// The worker that is its thread 0.
    first_worker: usize,
    /// What it was last told.
    news: SchedulerNews,
    shown: u64,
}

pub struct Relay<'a, 's> {
    tree: &'a ParallelSearch<'s>,
    remote: Remote<'a>,
    link: MutexGuard<'a, Box<dyn Link>>,
    /// From rank 1 on.
    ranks: Vec<Rank>,
    /// The rank and the thread of each worker that waits for a job.
    idle: BTreeSet<(usize, usize)>,
    running: usize,
}

impl<'a, 's> Relay<'a, 's> {
    pub fn new(tree: &'a ParallelSearch<'s>, remote: Remote<'a>) -> Self {
        let mut first_worker = tree.share();
        let new_rank = |&threads: &usize| {
            first_worker += threads;
            Rank { first_worker: first_worker - threads, news: SchedulerNews::default(), shown: 0 }
        };
        let ranks: Vec<Rank> = remote.cluster.threads.iter().map(new_rank).collect();
        Self {
            tree,
            remote,
            link: remote.cluster.link(),
            running: ranks.len(),
            ranks,
            idle: BTreeSet::new(),
        }
    }

    /// Lends the ranks to the search until it is over, or `goes_on` is false. They then give back
    /// what they have left undone.
    pub fn run(mut self, goes_on: impl Fn() -> bool) {
        let (mut sleep, mut has_stopped) = (IdleSleep::new(), false);
        let mut assignment = (self.remote.assignment)();
        assignment.goal.floor = self.tree.search.incumbent.floor();
        for rank in 1..=self.ranks.len() {
            let shows_cliques = self.tree.search.visitor.is_some();
            self.link.send(rank, Message::Start { assignment: assignment.clone(), shows_cliques });
        }
        drop(assignment);
        while self.running > 0 {
            if let Some((rank, message)) = self.link.try_receive() {
                self.receive(rank, message, has_stopped);
                sleep = IdleSleep::new();
            } else {
                std::thread::sleep(sleep.duration());
            }
            if !has_stopped && (self.tree.is_over() || !goes_on()) {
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
        let (tree, first_worker) = (self.tree, self.ranks[rank - 1].first_worker);
        match message {
            Message::Found(clique) => _ = tree.search.offer(&clique),
            Message::Listed(clique) => {
                tree.search.visitor.inspect(|visit| visit(&clique));
                self.ranks[rank - 1].shown += 1;
            }
            Message::CheckIn { thread, report } => {
                tree.with_state(|state| state.update_from_report(first_worker + thread, report))
            }
            Message::Idle { thread, counts } => {
                tree.with_state(|state| state.mark_idle(first_worker + thread, counts));
                if !has_stopped && !self.serve(rank, thread) {
                    self.idle.insert((rank, thread));
                }
            }
            Message::Left { thread, work, counts } => {
                tree.with_state(|state| state.dismiss(first_worker + thread, work, counts))
            }
            Message::Stopped => self.running -= 1,
            _ => {}
        }
    }

    fn broadcast_news(&mut self) {
        let (tree, floor) = (self.tree, self.tree.search.incumbent.floor());
        let (wanted_distance, snapshot_number) = (tree.wanted_distance(), tree.snapshot_number());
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
            && self.tree.with_state(|state| state.has_job_for_idle_worker())
            && self.serve(rank, thread)
        {
            self.idle.pop_first();
        }
    }

    /// Returns whether there was a job.
    fn serve(&mut self, rank: usize, thread: usize) -> bool {
        let (search, worker) = (self.tree.search, self.ranks[rank - 1].first_worker + thread);
        let Some(job) =
            self.tree.with_state(|state| state.next_job(worker, search.incumbent.floor()))
        else {
            return false;
        };
        self.link.send(
            rank,
            Message::Job { thread, subproblem: search.engine.child(&job.fork, job.index) },
        );
        true
    }
}
