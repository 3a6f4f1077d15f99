//! The thread of rank 0 that speaks for the workers of all the other ranks.

use std::collections::BTreeSet;
use std::sync::MutexGuard;

use super::message::{Message, News};
use super::{LISTING_WINDOW, Link, Pace, Remote};
use crate::schedule::team::Team;
use crate::schedule::worker::Desk;

struct Rank {
    /// The worker that is its thread 0.
    first_worker: usize,
    /// What it was last told.
    news: News,
    shown: u64,
}

pub struct Relay<'a> {
    team: &'a Team<'a>,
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
    pub fn new(team: &'a Team<'a>, remote: Remote<'a>, mut first_worker: usize) -> Self {
        let new_rank = |&threads: &usize| {
            first_worker += threads;
            Rank { first_worker: first_worker - threads, news: News::default(), shown: 0 }
        };
        let ranks: Vec<Rank> = remote.cluster.threads.iter().map(new_rank).collect();
        Self {
            team,
            remote,
            link: remote.cluster.link(),
            running: ranks.len(),
            ranks,
            idle: BTreeSet::new(),
        }
    }

    /// Returns once the search is over and every rank has had its last word.
    pub fn run(mut self) {
        let _guard = self.team.end_on_drop();
        let (mut pace, mut has_stopped) = (Pace::new(), false);
        let (mut task, manners) = ((self.remote.task)(), self.team.manners);
        task.sought.floor = self.team.run.incumbent.floor();
        for rank in 1..=self.ranks.len() {
            let shows_cliques = self.remote.visitor.is_some();
            self.link.send(rank, Message::Start { task: task.clone(), manners, shows_cliques });
        }
        drop(task);
        while self.running > 0 {
            if let Some((rank, message)) = self.link.try_receive() {
                self.hear(rank, message, has_stopped);
                pace = Pace::new();
            } else {
                std::thread::sleep(pace.nap());
            }
            if !has_stopped && (self.team.is_over() || self.team.run.should_stop()) {
                (1..=self.ranks.len()).for_each(|rank| self.link.send(rank, Message::Stop));
                has_stopped = true;
            }
            if !has_stopped {
                self.spread_news();
                self.serve_idle_workers();
            }
        }
    }

    fn hear(&mut self, rank: usize, message: Message, has_stopped: bool) {
        let (team, first_worker) = (self.team, self.ranks[rank - 1].first_worker);
        match message {
            Message::Found(clique) => team.run.offer(&clique),
            Message::Listed(clique) => {
                self.remote.visitor.inspect(|visit| visit(&clique));
                self.ranks[rank - 1].shown += 1;
            }
            Message::CheckIn { thread, report } => {
                team.with_board(|board| board.hear_report(first_worker + thread, report))
            }
            Message::Idle { thread, tally } => {
                team.with_board(|board| board.hear_idle(first_worker + thread, tally));
                if !has_stopped && !self.serve(rank, thread) {
                    self.idle.insert((rank, thread));
                }
            }
            Message::Stopped => self.running -= 1,
            _ => {}
        }
    }

    fn spread_news(&mut self) {
        let (team, floor) = (self.team, self.team.run.incumbent.floor());
        let (wanted_distance, snapshot_number) = (team.wanted_distance(), team.snapshot_number());
        for (rank, number) in self.ranks.iter_mut().zip(1..) {
            let shown = rank.shown - rank.shown % (LISTING_WINDOW / 4);
            let news = News { floor, wanted_distance, snapshot_number, shown };
            if std::mem::replace(&mut rank.news, news) != news {
                self.link.send(number, Message::News(news));
            }
        }
    }

    fn serve_idle_workers(&mut self) {
        while let Some(&(rank, thread)) = self.idle.first()
            && self.team.with_board(|board| board.has_job_for_idle_worker())
            && self.serve(rank, thread)
        {
            self.idle.pop_first();
        }
    }

    /// Returns whether there was a job.
    fn serve(&mut self, rank: usize, thread: usize) -> bool {
        let (run, worker) = (self.team.run, self.ranks[rank - 1].first_worker + thread);
        let Some(job) = self.team.with_board(|board| board.next_job(worker, run.incumbent.floor()))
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
