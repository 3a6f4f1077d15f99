//! Starting threads.

use std::thread::{self, Scope, ScopedJoinHandle};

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
