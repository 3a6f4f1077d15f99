//! The solver's messages, as MPI's.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};
use std::{io, thread};

use maxclique::internals::{Link, Message};
use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, Destination, MatchedReceiveVec, Source};
use mpi::{Rank, Tag};
use signal_hook::consts::{SIGINT, SIGTERM};

/// MPI counts bytes in 31 bits, so a large graph goes in pieces.
const PIECE_BYTES: usize = 1 << 20;

const PIECE: Tag = 0;
const LAST_PIECE: Tag = 1;
const SIGNAL: Tag = 2;

#[derive(Default)]
pub struct MpiLink {
    inbox: VecDeque<(usize, Message)>,
    /// By sender, the pieces so far.
    unfinished: HashMap<Rank, Vec<u8>>,
    /// A signal that this rank has caught, or 0.
    signal: Arc<AtomicUsize>,
}

impl MpiLink {
    /// For a rank other than 0. Ctrl-C and SIGTERM go to rank 0, which stops the search in good order.
    pub fn passing_on_signals() -> io::Result<Self> {
        let link = Self::default();
        for signal in [SIGINT, SIGTERM] {
            signal_hook::flag::register_usize(signal, Arc::clone(&link.signal), signal as usize)?;
        }
        Ok(link)
    }

    /// It receives while it waits, or two ranks that sent to each other would wait for ever.
    fn send_bytes(&mut self, rank: Rank, bytes: &[u8], tag: Tag) {
        let (world, started) = (SimpleCommunicator::world(), Instant::now());
        mpi::request::scope(|scope| {
            let mut request =
                world.process_at_rank(rank).immediate_send_with_tag(scope, bytes, tag);
            while let Err(unsent) = request.test() {
                request = unsent;
                if !self.take_in_piece() {
                    thread::sleep((started.elapsed() / 4).min(Duration::from_millis(1)));
                }
            }
        });
    }

    /// Returns whether there was one.
    fn take_in_piece(&mut self) -> bool {
        let world = SimpleCommunicator::world();
        // A probe that finds nothing may itself bring a message in.
        let probe = || world.any_process().immediate_matched_probe();
        let Some(arrived) = probe().or_else(probe) else { return false };
        let (piece, status) = arrived.matched_receive_vec::<u8>();
        if status.tag() == SIGNAL {
            // It fails only for a number that is no signal.
            let _ = signal_hook::low_level::raise(piece[0].into());
            return true;
        }
        let bytes = self.unfinished.entry(status.source_rank()).or_default();
        bytes.extend(piece);
        if status.tag() == LAST_PIECE {
            let message = postcard::from_bytes(&std::mem::take(bytes))
                .expect("every rank runs the same release");
            self.inbox.push_back((status.source_rank() as usize, message));
        }
        true
    }
}

impl Link for MpiLink {
    fn send(&mut self, rank: usize, message: Message) {
        let bytes = postcard::to_stdvec(&message).expect("a message is plain data");
        let mut pieces = bytes.chunks(PIECE_BYTES).peekable();
        while let Some(piece) = pieces.next() {
            self.send_bytes(
                rank as Rank,
                piece,
                if pieces.peek().is_some() { PIECE } else { LAST_PIECE },
            );
        }
    }

    fn try_receive(&mut self) -> Option<(usize, Message)> {
        if let signal @ 1.. = self.signal.swap(0, Ordering::Relaxed) {
            self.send_bytes(0, &[signal as u8], SIGNAL);
        }
        while self.inbox.is_empty() && self.take_in_piece() {}
        self.inbox.pop_front()
    }
}
