//! What `--verbose` prints on standard error.

use std::io::{self, Write};
use std::sync::{Mutex, PoisonError};
use std::time::Instant;

use maxclique::Value;

pub struct Log {
    started: Instant,
    /// The best value and the bound last shown.
    shown: Mutex<Option<(Value, Value)>>,
    /// The lines of the account, which are held back so that the log ends with them.
    account: Mutex<Vec<String>>,
}

impl Log {
    pub fn new(started: Instant) -> Self {
        Self { started, shown: Mutex::new(None), account: Mutex::default() }
    }

    pub fn say(&self, message: &str) {
        if message.starts_with("account:") {
            self.account.lock().unwrap_or_else(PoisonError::into_inner).push(message.to_owned());
        } else {
            self.print(message);
        }
    }

    /// Ends with the answer's value and bound, and the account.
    pub fn finish(&self, best: Value, bound: Value) {
        self.show(best, bound);
        let account = self.account.lock().unwrap_or_else(PoisonError::into_inner);
        account.iter().for_each(|line| self.print(line));
    }

    fn print(&self, message: &str) {
        let line = format!("[{:8.3} s] {message}\n", self.started.elapsed().as_secs_f64());
        // A log that cannot be written is no reason to lose the answer.
        let _ = io::stderr().write_all(line.as_bytes());
    }

    /// Shows the best value and the bound, if either has changed.
    pub fn show(&self, best: Value, bound: Value) {
        let mut shown = self.shown.lock().unwrap_or_else(PoisonError::into_inner);
        if shown.replace((best, bound)) != Some((best, bound)) {
            self.say(&format!("best {best}, bound {bound}"));
        }
    }
}
