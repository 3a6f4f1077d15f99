//! One search on many processes, called ranks.
//!
//! Rank 0 has the only scheduler, and every thread of every rank is one of its workers. So branches
//! are taken in order and resplit exactly as among the threads of one machine. The other ranks get
//! the graph, prepare engines of their own, and exchange plain data with rank 0.

#![cfg_attr(
    not(feature = "internals"),
    allow(dead_code, reason = "only `internals` makes a cluster")
)]

mod follower;
mod message;
mod relay;
#[cfg(all(test, not(loom)))]
mod tests;

use std::sync::{Mutex, MutexGuard};
use std::time::Duration;

#[cfg(feature = "internals")]
pub use follower::follow;
pub use message::{Assignment, Message};
pub use relay::Relay;

use super::threads::Ranks;
use crate::lock;

/// Carries messages between ranks. Those from one rank to another arrive in order.
pub trait Link: Send {
    fn send(&mut self, rank: usize, message: Message);

    /// A message and its sender, if one has arrived.
    fn try_receive(&mut self) -> Option<(usize, Message)>;
}

/// The other ranks, as rank 0 sees them.
pub struct Cluster {
    link: Mutex<Box<dyn Link>>,
    /// How many threads each has, from rank 1 on.
    threads: Vec<usize>,
    /// Rank 0 works alone for this long, since sharing a search costs some milliseconds.
    solo_time: Duration,
}

impl Cluster {
    pub fn new(link: Box<dyn Link>, threads: Vec<usize>) -> Self {
        Self { link: Mutex::new(link), threads, solo_time: Duration::from_millis(10) }
    }

    /// Tells the other ranks that no more searches will come.
    pub fn dismiss(self) {
        (1..=self.threads.len()).for_each(|rank| self.link().send(rank, Message::Dismissed));
    }

    pub fn remote_threads(&self) -> usize {
        self.threads.iter().sum()
    }

    /// `relay` lends them to one search after another.
    pub(crate) fn ranks<'a>(&self, relay: &'a (dyn Fn() + Sync)) -> Ranks<'a> {
        Ranks { threads: self.remote_threads(), delay: self.solo_time, relay }
    }

    fn link(&self) -> MutexGuard<'_, Box<dyn Link>> {
        lock(&self.link)
    }
}

/// What it takes to share one search with a cluster.
#[derive(Clone, Copy)]
pub struct Remote<'a> {
    pub cluster: &'a Cluster,
    pub assignment: &'a (dyn Fn() -> Assignment + Sync),
}

/// A rank may have this many listed cliques on their way, which keeps memory constant.
const LISTING_WINDOW: u64 = 4096;
