//! Results on standard output, with a progress line below them on a terminal.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use indicatif::ProgressBar;
use maxclique_study::Study;

use crate::{output, progress};

const REFRESH_INTERVAL: Duration = Duration::from_millis(100);

pub struct Screen {
    line: Option<ProgressBar>,
    done: AtomicUsize,
    expected: AtomicUsize,
}

impl Screen {
    pub fn during<T>(study: &Study<'_>, name: &str, measure: impl FnOnce(&Self) -> T) -> T {
        let screen = &Self { line: progress::line(), done: 0.into(), expected: 0.into() };
        let Some(line) = &screen.line else { return measure(screen) };
        thread::scope(|scope| {
            let (_running, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                while finished.recv_timeout(REFRESH_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                    let (done, expected) =
                        (screen.done.load(Relaxed), screen.expected.load(Relaxed));
                    let nodes = progress::with_prefix(study.nodes_searched() as f64);
                    let name = output::printable(name);
                    line.set_message(format!("{done}/{expected} results, {nodes} nodes, {name}"));
                }
            });
            measure(screen)
        })
    }

    /// Announces `count` more calls of [`Screen::result`].
    pub fn expect(&self, count: usize) {
        self.expected.fetch_add(count, Relaxed);
    }

    pub fn result(&self, text: &str) -> anyhow::Result<()> {
        self.done.fetch_add(1, Relaxed);
        self.print(text)
    }

    pub fn print(&self, text: &str) -> anyhow::Result<()> {
        let print = || output::print(&format!("{text}\n"));
        self.line.as_ref().map_or_else(print, |line| line.suspend(print))
    }
}
