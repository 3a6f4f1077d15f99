//! A rank other than 0. Its calling thread carries the messages, and the others search.

use std::panic::resume_unwind;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use super::message::{Assignment, Message, SchedulerNews};
use super::{LISTING_WINDOW, Link};
use crate::bitset::Detected;
use crate::engine::{self, Engine, Subproblem};
use crate::schedule::incumbent::Incumbent;
use crate::schedule::reporter::REPORT_INTERVAL;
use crate::schedule::shared_search::{Counts, SharedSearch};
use crate::schedule::threads::{IdleSleep, spawn};
use crate::schedule::worker::{JobSource, Worker};
use crate::stop::StopCondition;
use crate::{Error, Options, Simd, Vertex};

/// Takes part in each search that rank 0 starts, until it is dismissed. After an error or a panic
/// the other ranks would wait for ever, so either has to end them all.
pub fn follow(link: &mut dyn Link, threads: usize, simd: Simd) -> Result<(), Error> {
    let backend = Detected::new(simd).ok_or(Error::UnsupportedSimd(simd))?;
    let mut sleep = IdleSleep::new();
    loop {
        match link.try_receive() {
            Some((_, Message::Start { assignment, shows_cliques })) => {
                let follower = Follower {
                    incumbent: Incumbent::seeking(assignment.goal),
                    stop: StopCondition::start(&Options::new()),
                    shows_cliques,
                    wanted_distance: AtomicU32::new(0),
                    snapshot_number: AtomicU32::new(0),
                    listed: AtomicU64::new(0),
                    shown: AtomicU64::new(0),
                };
                follower.take_part(link, assignment, threads, backend)?;
                sleep = IdleSleep::new();
            }
            Some(_) => return Ok(()),
            None => thread::sleep(sleep.duration()),
        }
    }
}

struct Follower {
    incumbent: Incumbent,
    /// It is halted when rank 0 says to stop.
    stop: StopCondition,
    shows_cliques: bool,
    wanted_distance: AtomicU32,
    snapshot_number: AtomicU32,
    listed: AtomicU64,
    shown: AtomicU64,
}

impl Follower {
    fn take_part(
        &self,
        link: &mut dyn Link,
        assignment: Assignment,
        threads: usize,
        backend: Detected,
    ) -> Result<(), Error> {
        let (outbox, outgoing) = mpsc::channel();
        let (mut mailboxes, jobs): (Vec<_>, Vec<_>) = (0..threads).map(|_| mpsc::channel()).unzip();
        thread::scope(|scope| {
            let search = scope.spawn(move || self.search(assignment, backend, jobs, outbox));
            let (mut sleep, mut best_sent) = (IdleSleep::new(), 0);
            loop {
                let message = outgoing.recv_timeout(sleep.duration());
                // A report may rest on a new clique, so the clique goes first.
                if self.incumbent.best() > best_sent {
                    let clique;
                    (clique, best_sent) = self.incumbent.clique();
                    link.send(0, Message::Found(clique));
                }
                match message {
                    Ok(message) => {
                        link.send(0, message);
                        sleep = IdleSleep::new();
                    }
                    Err(RecvTimeoutError::Timeout) => {}
                    Err(RecvTimeoutError::Disconnected) => break,
                }
                self.receive(link, &mut mailboxes);
            }
            search.join().unwrap_or_else(|panic| resume_unwind(panic))
        })?;
        // If its workers left on meeting a target, rank 0 is about to say the same.
        while !self.stop.has_stopped() {
            thread::sleep(IdleSleep::new().duration());
            self.receive(link, &mut mailboxes);
        }
        link.send(0, Message::Stopped);
        Ok(())
    }

    fn receive(&self, link: &mut dyn Link, mailboxes: &mut Vec<Sender<Subproblem>>) {
        while let Some((_, message)) = link.try_receive() {
            match message {
                Message::SchedulerNews(SchedulerNews {
                    floor,
                    wanted_distance,
                    snapshot_number,
                    shown,
                }) => {
                    self.incumbent.raise_floor(floor);
                    self.wanted_distance.store(wanted_distance, Relaxed);
                    self.snapshot_number.store(snapshot_number, Relaxed);
                    self.shown.store(shown, Relaxed);
                }
                // A thread that is sent a job is waiting for it.
                Message::Job { thread, subproblem } => drop(mailboxes[thread].send(subproblem)),
                _ => {
                    self.stop.halt();
                    mailboxes.clear();
                }
            }
        }
    }

    fn search(
        &self,
        assignment: Assignment,
        backend: Detected,
        jobs: Vec<Receiver<Subproblem>>,
        outbox: Sender<Message>,
    ) -> Result<(), Error> {
        let goal = assignment.goal;
        assignment.unpack(|input, weights, algorithm| {
            if let Some(prepared) =
                engine::prepare(input, weights, algorithm, backend, goal, &self.stop)?
            {
                self.work(prepared.engine.as_ref(), jobs, outbox);
            }
            Ok(())
        })
    }

    fn work(&self, engine: &dyn Engine, jobs: Vec<Receiver<Subproblem>>, outbox: Sender<Message>) {
        let show = |clique: &[Vertex]| self.show(clique, &outbox);
        let mut search = SharedSearch::new(engine, &self.incumbent, &self.stop);
        search.visitor = self.shows_cliques.then_some(&show);
        search.offer(engine.first_clique());

        thread::scope(|scope| {
            for (jobs, thread) in jobs.into_iter().zip(0..) {
                let source = RemoteJobSource { follower: self, thread, jobs, outbox: &outbox };
                spawn(scope, move || source.work(search));
            }
        });
    }

    fn show(&self, clique: &[Vertex], outbox: &Sender<Message>) {
        drop(outbox.send(Message::Listed(clique.to_vec())));
        let number = self.listed.fetch_add(1, Relaxed);
        while number > self.shown.load(Relaxed) + LISTING_WINDOW && !self.stop.has_stopped() {
            thread::sleep(Duration::from_millis(1));
        }
    }
}

/// One thread's line to the scheduler on rank 0.
struct RemoteJobSource<'a> {
    follower: &'a Follower,
    thread: usize,
    jobs: Receiver<Subproblem>,
    outbox: &'a Sender<Message>,
}

impl RemoteJobSource<'_> {
    /// Its turns end often enough for rank 0 to report progress.
    fn work(&self, search: SharedSearch<'_>) {
        let (mut worker, stop) = (Worker::new(self.thread, search.engine.searcher()), search.stop);
        while !search.should_stop() {
            let until = stop.elapsed() + REPORT_INTERVAL / 2;
            worker.take_turn(self, search, |_| stop.elapsed() < until);
        }
        let work = if worker.is_busy() { worker.searcher.open_work() } else { Vec::new() };
        let (thread, counts) = (self.thread, worker.counts());
        drop(self.outbox.send(Message::Left { thread, work, counts }));
    }
}

impl JobSource for RemoteJobSource<'_> {
    fn wanted_distance(&self) -> u32 {
        self.follower.wanted_distance.load(Relaxed)
    }

    fn snapshot_number(&self) -> u32 {
        self.follower.snapshot_number.load(Relaxed)
    }

    fn check_in(&self, worker: &mut Worker<'_>, shows_work: bool) -> u32 {
        let floor = self.follower.incumbent.floor();
        let report = worker.report(self.wanted_distance(), floor, shows_work);
        let nearest = report.nearest;
        drop(self.outbox.send(Message::CheckIn { thread: self.thread, report }));
        nearest
    }

    /// It waits, so `None` means that the search is over.
    fn next_job(&self, _: usize, counts: Counts) -> Option<Subproblem> {
        self.outbox.send(Message::Idle { thread: self.thread, counts }).ok()?;
        self.jobs.recv().ok()
    }
}
