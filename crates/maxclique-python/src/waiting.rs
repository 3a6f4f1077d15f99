//! Long work runs on a thread of its own, so the caller's can look out for Ctrl-C whatever it is doing.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

const POLL_INTERVAL: Duration = Duration::from_millis(20);

pub fn spawn(work: impl FnOnce() + Send + 'static) -> PyResult<JoinHandle<()>> {
    Ok(thread::Builder::new().name("maxclique".into()).spawn(work)?)
}

/// Runs `work` without the GIL. If a signal handler raises, the work is left to end by itself.
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    work: impl FnOnce() -> T + Send + 'static,
) -> PyResult<T> {
    let (sender, receiver) = mpsc::channel();
    spawn(move || drop(sender.send(work())))?;
    receive(py, &Mutex::new(receiver))
}

pub fn receive<T: Send>(py: Python<'_>, receiver: &Mutex<Receiver<T>>) -> PyResult<T> {
    loop {
        match py
            .detach(|| receiver.lock().ok().map(|receiver| receiver.recv_timeout(POLL_INTERVAL)))
        {
            Some(Ok(value)) => return Ok(value),
            Some(Err(RecvTimeoutError::Timeout)) => py.check_signals()?,
            _ => {
                return Err(PyRuntimeError::new_err(
                    "internal error: the solver's thread has died; please report this",
                ));
            }
        }
    }
}
