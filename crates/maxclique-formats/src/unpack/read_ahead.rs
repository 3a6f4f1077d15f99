//! Reads and unpacks on one thread while another parses.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver};
use std::thread;

const CHUNK_BYTES: u64 = 1 << 18;
const CHUNKS_AHEAD: usize = 4;

/// Gives `parse` the bytes of `input`, on a thread of its own.
pub fn read_ahead<Parsed: Send>(
    input: &mut dyn Read,
    parse: impl FnOnce(&mut dyn Read) -> Parsed + Send,
) -> io::Result<Parsed> {
    let (sender, chunks) = mpsc::sync_channel(CHUNKS_AHEAD);
    thread::scope(|scope| {
        let parser = thread::Builder::new()
            .spawn_scoped(scope, || parse(&mut Chunks { chunks, current: Cursor::default() }))?;
        loop {
            let mut chunk = Vec::with_capacity(CHUNK_BYTES as usize);
            let outcome = input.take(CHUNK_BYTES).read_to_end(&mut chunk).map(|_| chunk);
            let is_last = !outcome.as_ref().is_ok_and(|chunk| !chunk.is_empty());
            // Sending fails once the parser has given up.
            if sender.send(outcome).is_err() || is_last {
                break;
            }
        }
        drop(sender);
        Ok(parser.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

struct Chunks {
    chunks: Receiver<io::Result<Vec<u8>>>,
    current: Cursor<Vec<u8>>,
}

impl Read for Chunks {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.current.position() == self.current.get_ref().len() as u64 {
            self.current = Cursor::new(self.chunks.recv().unwrap_or(Ok(Vec::new()))?);
        }
        self.current.read(buffer)
    }
}
