//! Turns Ctrl-C and SIGTERM into a cancelled search, so that its result is still printed.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use maxclique::{CancelToken, Status};
use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};
use signal_hook::flag;

/// Rust reports an allocation that has failed, and then aborts. The large ones are checked first,
/// and this makes an ordinary failure of any other.
pub fn fail_instead_of_aborting() {
    // Without the handler, the process only ends less tidily.
    _ = flag::register_conditional_shutdown(SIGABRT, 1, Arc::new(AtomicBool::new(true)));
}

pub struct Signals {
    pub token: CancelToken,
    exit_status: Arc<AtomicUsize>,
}

impl Signals {
    pub fn catch() -> io::Result<Self> {
        let cancelled = Arc::new(AtomicBool::new(false));
        let exit_status = Arc::new(AtomicUsize::new(0));
        for signal in [SIGINT, SIGTERM] {
            flag::register_usize(signal, Arc::clone(&exit_status), 128 + signal as usize)?;
            flag::register(signal, Arc::clone(&cancelled))?;
        }
        Ok(Self { token: cancelled.into(), exit_status })
    }

    /// Of a run that has stopped before its search.
    pub fn stop_reason(&self) -> Status {
        if self.token.is_cancelled() { Status::Interrupted } else { Status::TimeLimit }
    }

    /// 130 after Ctrl-C, 143 after SIGTERM, and otherwise 0.
    pub fn exit_status(&self) -> u8 {
        self.exit_status.load(Ordering::SeqCst) as u8
    }
}
