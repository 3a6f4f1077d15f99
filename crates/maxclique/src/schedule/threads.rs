//! The threads of a call. Each takes short turns at whatever needs one.

use std::panic::resume_unwind;
use std::thread::{self, Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

use crate::Options;
use crate::stop::StopCondition;

/// Starting threads costs about this much, so a search gets this long to finish without them.
pub const SOLO_TIME: Duration = Duration::from_micros(200);

/// Beyond this, threads only take memory and time to start.
const MAX_THREADS: usize = 4096;

/// The addresses that a thread takes for its stack, its arena in the allocator, and its search.
const ROOM_PER_THREAD: usize = 128 << 20;

/// What a turn has left for the next one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Next {
    Ready,
    /// There is nothing to do until something else has got further.
    Waiting,
    Done,
}

/// The other ranks of a cluster, as one thread of this process acts for them.
#[derive(Clone, Copy)]
pub struct Ranks<'a> {
    pub threads: usize,
    /// They are left out for this long, since sharing a search costs some milliseconds.
    pub delay: Duration,
    pub relay: &'a (dyn Fn() + Sync),
}

/// Calls `take_turn` on every thread until one call is done, and returns how many threads took
/// part. The caller's thread works alone for `solo_time`, and calls `between_turns`.
///
/// The turns and the relay have to end once `stop` is met, since that is how one thread recalls the
/// others.
pub fn take_turns(
    options: &Options,
    stop: &StopCondition,
    solo_time: Duration,
    take_turn: &(dyn Fn() -> Next + Sync),
    between_turns: &mut dyn FnMut(),
    ranks: Option<Ranks<'_>>,
) -> usize {
    let started = stop.elapsed();
    while stop.elapsed() < started + solo_time {
        if take_turn() == Next::Done {
            return 1;
        }
        between_turns();
    }
    let threads = thread_count(options);
    // Otherwise the thread that is to receive a signal, or to hand over work, can wait a whole time
    // slice for each of the others.
    let is_crowded = threads > 1 && threads > cores();
    let work = |between_turns: &mut dyn FnMut()| {
        let (_recall, mut sleep) = (stop.recall_on_drop(), IdleSleep::new());
        loop {
            match take_turn() {
                Next::Done => return,
                Next::Waiting => thread::sleep(sleep.duration()),
                Next::Ready => sleep = IdleSleep::new(),
            }
            between_turns();
            if is_crowded {
                thread::yield_now();
            }
        }
    };
    let took_part = thread::scope(|scope| {
        let mut helpers: Vec<_> = (0..helpers_with_room(threads - 1))
            .take_while(|_| !stop.has_stopped())
            .map_while(|_| spawn(scope, || work(&mut || {})))
            .collect();
        let (mut took_part, mut waiting_ranks) = (1 + helpers.len(), ranks);
        work(&mut || {
            if let Some(ranks) =
                waiting_ranks.take_if(|ranks| stop.elapsed() >= started + ranks.delay)
            {
                took_part += ranks.threads;
                helpers.extend(spawn(scope, move || {
                    let _recall = stop.recall_on_drop();
                    (ranks.relay)();
                }));
            }
            between_turns();
        });
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
        took_part
    });
    stop.end_recall();
    took_part
}

/// How many of the `wanted` threads a limit on the address space leaves room for. One that starts
/// without room fails at its first allocation, and that ends the process.
fn helpers_with_room(wanted: usize) -> usize {
    let reserve = |_| {
        let mut room = Vec::<u8>::new();
        room.try_reserve_exact(ROOM_PER_THREAD).ok().map(|()| std::hint::black_box(room))
    };
    // Windows has no such limit, and would commit the memory.
    if cfg!(unix) { (0..wanted).map_while(reserve).collect::<Vec<_>>().len() } else { wanted }
}

/// How many threads of this process a long search has.
pub fn thread_count(options: &Options) -> usize {
    let asked = if options.threads == 0 { cores() } else { options.threads };
    asked.min(MAX_THREADS)
}

/// If the system refuses a thread, the others do its share.
pub fn spawn<'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, ()>> {
    thread::Builder::new().name("maxclique".into()).spawn_scoped(scope, work).ok()
}

/// How many cores this process may use.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// How long to sleep between looks for work or for a message. It grows with the wait.
pub struct IdleSleep {
    since: Instant,
}

impl IdleSleep {
    pub fn new() -> Self {
        Self { since: Instant::now() }
    }

    pub fn duration(&self) -> Duration {
        (self.since.elapsed() / 4).clamp(Duration::from_micros(20), Duration::from_millis(1))
    }
}
