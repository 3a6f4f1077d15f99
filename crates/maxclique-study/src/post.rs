//! Messages on their way, in virtual time.

use std::collections::BTreeMap;

use maxclique::internals::Report;

pub enum Letter {
    /// To every worker: the incumbent's value.
    Best(u64),
    /// To every worker: the distance that the scheduler wants.
    Wish(u32),
    /// To the scheduler, from a worker.
    Report(usize, Report),
}

pub struct Post {
    delay: u64,
    /// By when they arrive, and then in the order sent.
    letters: BTreeMap<(u64, u64), Letter>,
    sent: u64,
}

impl Post {
    pub fn new(delay: u32) -> Self {
        Self { delay: delay.into(), letters: BTreeMap::new(), sent: 0 }
    }

    pub fn send(&mut self, now: u64, hops: u64, letter: Letter) {
        self.sent += 1;
        self.letters.insert((now + hops * self.delay, self.sent), letter);
    }

    /// The next letter and when it arrives, if that is by `time`.
    pub fn take_by(&mut self, time: u64) -> Option<(u64, Letter)> {
        let ((arrival, _), letter) =
            self.letters.first_entry().filter(|first| first.key().0 <= time)?.remove_entry();
        Some((arrival, letter))
    }
}
