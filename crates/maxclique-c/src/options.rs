use std::ffi::c_int;
use std::time::Duration;

use solver::CancelToken;

use crate::boundary::{Code, Failure, array, free, guard};

/// How to search. The defaults find a maximum clique on all cores, however long that takes.
#[derive(Default)]
pub struct Options(pub solver::Options);

/// Stops searches from another thread.
pub struct Cancel(CancelToken);

/// What to look for.
#[repr(C)]
pub enum Problem {
    /// A maximum clique.
    Clique = 0,
    /// A maximum independent set.
    IndependentSet = 1,
    /// A minimum vertex cover.
    VertexCover = 2,
}

pub fn change(
    options: Option<&mut Options>,
    edit: impl FnOnce(solver::Options) -> Result<solver::Options, Failure>,
) -> Code {
    guard(|| {
        let options = options.ok_or_else(|| Failure::null("options"))?;
        options.0 = edit(options.0.clone())?;
        Ok(())
    })
}

/// Makes the default options. It never returns null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_new() -> *mut Options {
    Box::into_raw(Box::default())
}

/// Chooses what to look for: a maxclique_problem.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_problem(
    options: Option<&mut Options>,
    problem: c_int,
) -> Code {
    // It arrives as an integer, since a value outside a Rust enum could not be refused.
    let known = [
        (Problem::Clique as c_int, solver::Problem::Clique),
        (Problem::IndependentSet as c_int, solver::Problem::IndependentSet),
        (Problem::VertexCover as c_int, solver::Problem::VertexCover),
    ];
    change(options, |options| match known.into_iter().find(|&(code, _)| code == problem) {
        Some((_, problem)) => Ok(options.problem(problem)),
        None => Err(Failure::invalid(format!("{problem} is not a maxclique_problem"))),
    })
}

/// Searches on this many threads, the caller's included; 0 means every core. A search that ends
/// within a fraction of a millisecond starts none.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_threads(
    options: Option<&mut Options>,
    threads: usize,
) -> Code {
    change(options, |options| Ok(options.threads(threads)))
}

/// Stops each search this long after its call, with its best solution and a proven bound.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_time_limit(
    options: Option<&mut Options>,
    seconds: f64,
) -> Code {
    change(options, |options| {
        if seconds.is_nan() || seconds < 0.0 {
            return Err(Failure::invalid(format!("{seconds} is not a time limit")));
        }
        Ok(options.time_limit(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)))
    })
}

/// Stops at the first solution whose size or weight is at least `value` (at most, for a vertex
/// cover), or proves that there is none.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_target(options: Option<&mut Options>, value: f64) -> Code {
    change(options, |options| Ok(options.target(value)))
}

/// Likewise, for an integer that a double would round.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_integer_target(
    options: Option<&mut Options>,
    value: i64,
) -> Code {
    change(options, |options| Ok(options.target(value)))
}

/// Stops once the bound differs from the solution's value by at most `share` of it, such as 0.01. It is
/// ignored with a target.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_gap(options: Option<&mut Options>, share: f64) -> Code {
    change(options, |options| {
        if share >= 0.0 { Ok(options.gap(share)) } else { Err(solver::Error::InvalidGap.into()) }
    })
}

/// Starts from the solution that has `vertices`, and never ends with a worse one. If it is no solution,
/// it is repaired.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_set_start(
    options: Option<&mut Options>,
    vertices: *const u32,
    count: usize,
) -> Code {
    change(options, |options| {
        // SAFETY: the caller passes that many vertices.
        Ok(options.start(widened(unsafe { array("vertices", vertices, count) }?)))
    })
}

/// Looks only for solutions that have all of `vertices`. It replaces any earlier list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_set_include(
    options: Option<&mut Options>,
    vertices: *const u32,
    count: usize,
) -> Code {
    change(options, |options| {
        // SAFETY: the caller passes that many vertices.
        Ok(options.include(widened(unsafe { array("vertices", vertices, count) }?)))
    })
}

/// Looks only for solutions that have none of `vertices`. It replaces any earlier list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_set_exclude(
    options: Option<&mut Options>,
    vertices: *const u32,
    count: usize,
) -> Code {
    change(options, |options| {
        // SAFETY: the caller passes that many vertices.
        Ok(options.exclude(widened(unsafe { array("vertices", vertices, count) }?)))
    })
}

pub fn widened(vertices: &[u32]) -> impl Iterator<Item = usize> {
    vertices.iter().map(|&vertex| vertex as usize)
}

/// Unless `is_reproducible` is 0, a search that finishes gives the same vertices on any number of threads.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_reproducible(
    options: Option<&mut Options>,
    is_reproducible: c_int,
) -> Code {
    change(options, |options| Ok(options.reproducible(is_reproducible != 0)))
}

/// Lets `cancel` stop searches with these options. Either may be freed first.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_options_set_cancel(
    options: Option<&mut Options>,
    cancel: Option<&Cancel>,
) -> Code {
    change(options, |options| {
        Ok(options.cancel_token(cancel.ok_or_else(|| Failure::null("cancel"))?.0.clone()))
    })
}

/// Frees options. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_options_free(options: *mut Options) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(options) }
}

/// Makes a handle for cancelling. It never returns null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_cancel_new() -> *mut Cancel {
    Box::into_raw(Box::new(Cancel(CancelToken::new())))
}

/// Stops every search that has this handle, now or later. Any thread or signal handler may call it.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_cancel_request(cancel: Option<&Cancel>) {
    cancel.inspect(|cancel| cancel.0.cancel());
}

/// Frees a handle for cancelling. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_cancel_free(cancel: *mut Cancel) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(cancel) }
}
