use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;

use crate::boundary::{Code, Context};
use crate::options::{Options, change};
use crate::solution::Solution;

/// The state of a running search.
pub struct Progress(solver::Progress);

/// Is shown a better solution, which lasts until it returns and is not its to free. Anything but 0
/// stops the search, which then gives that solution. It must not throw.
pub type SolutionCallback =
    Option<unsafe extern "C" fn(solution: *const Solution, context: *mut c_void) -> c_int>;

/// Is shown the state of a search, which lasts until it returns. It must not throw.
pub type ProgressCallback =
    Option<unsafe extern "C" fn(progress: *const Progress, context: *mut c_void)>;

/// Has `callback` shown each better solution, on the thread that called maxclique_solve. Of several
/// that come within a few milliseconds it may see only the best. `context` is passed on. A null
/// `callback` removes an earlier one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_set_solution_callback(
    options: Option<&mut Options>,
    callback: SolutionCallback,
    context: *mut c_void,
) -> Code {
    let context = Context(context);
    let listener = move |solution: &solver::Solution| {
        // SAFETY: the caller passes a function that takes a solution, and its own context.
        match callback.map(|callback| unsafe { callback(&solution.into(), context.pointer()) }) {
            None | Some(0) => ControlFlow::Continue(()),
            Some(_) => ControlFlow::Break(()),
        }
    };
    change(options, |options| Ok(options.on_solution(listener)))
}

/// Likewise has `callback` shown the progress about 20 times a second. That thread also searches, so
/// it should return quickly. It may call maxclique_cancel_request.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_set_progress_callback(
    options: Option<&mut Options>,
    callback: ProgressCallback,
    context: *mut c_void,
) -> Code {
    let context = Context(context);
    let observer = move |progress: &solver::Progress| {
        if let Some(callback) = callback {
            // SAFETY: the caller passes a function that takes a report, and its own context.
            unsafe { callback(&Progress(progress.clone()), context.pointer()) }
        }
    };
    change(options, |options| Ok(options.on_progress(observer)))
}

/// The size or the weight of the best solution so far, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_progress_best(progress: Option<&Progress>) -> f64 {
    progress.map_or(0.0, |progress| progress.0.best.to_f64())
}

/// No solution is better than this.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_progress_bound(progress: Option<&Progress>) -> f64 {
    progress.map_or(0.0, |progress| progress.0.bound.to_f64())
}

/// The nodes of the search tree so far.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_progress_nodes(progress: Option<&Progress>) -> u64 {
    progress.map_or(0, |progress| progress.0.nodes)
}

/// The seconds since the call.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_progress_seconds(progress: Option<&Progress>) -> f64 {
    progress.map_or(0.0, |progress| progress.0.elapsed.as_secs_f64())
}

/// A guess at the seconds that the whole proof takes, or -1 while there is none.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_progress_estimated_seconds(progress: Option<&Progress>) -> f64 {
    progress.and_then(|progress| progress.0.estimated_seconds).unwrap_or(-1.0)
}
