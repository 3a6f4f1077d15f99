use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;

use crate::boundary::{Code, Context, Failure, create, free};
use crate::graph::Graph;
use crate::options::Options;
use crate::solution::Status;

/// What a listing or a count of maximal sets came to.
pub struct MaximalSets(solver::MaximalSets);

/// Is shown one set, whose vertices are in increasing order and last until it returns. Anything but 0
/// ends the list. The calls come from the threads of the search, one at a time, and must not throw.
pub type Visitor =
    Option<unsafe extern "C" fn(vertices: *const u32, size: usize, context: *mut c_void) -> c_int>;

/// Shows `visitor` every maximal clique of `min_size` vertices or more, once, in no fixed order; or every
/// maximal independent set, if that is the problem. With a null `visitor` it only counts them. `context`
/// is passed on, and `options` may be null. Weights and any target are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_list_maximal(
    graph: Option<&Graph>,
    options: Option<&Options>,
    min_size: usize,
    visitor: Visitor,
    context: *mut c_void,
    result: *mut *mut MaximalSets,
) -> Code {
    let make = || {
        let (graph, defaults) =
            (&graph.ok_or_else(|| Failure::null("graph"))?.0, Options::default());
        let options = &options.unwrap_or(&defaults).0;
        let Some(visitor) = visitor else {
            return Ok(MaximalSets(solver::count_maximal(graph, min_size, options)?));
        };
        let (context, mut vertices) = (Context(context), Vec::new());
        let visit = move |set: &[usize]| {
            vertices.clear();
            vertices.extend(set.iter().map(|&vertex| vertex as u32));
            // SAFETY: the caller passes a function that takes an array of this length, and its own context.
            match unsafe { visitor(vertices.as_ptr(), vertices.len(), context.pointer()) } {
                0 => ControlFlow::Continue(()),
                _ => ControlFlow::Break(()),
            }
        };
        Ok(MaximalSets(solver::for_each_maximal(graph, min_size, options, visit)?))
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// MAXCLIQUE_STATUS_OPTIMAL if every set was found, and otherwise what cut the list short.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_maximal_sets_status(sets: Option<&MaximalSets>) -> Status {
    sets.map_or(Status::None, |sets| sets.0.status.into())
}

/// How many sets were found, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_maximal_sets_count(sets: Option<&MaximalSets>) -> u64 {
    sets.map_or(0, |sets| sets.0.count())
}

/// How many of them have `size` vertices.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_maximal_sets_count_of_size(
    sets: Option<&MaximalSets>,
    size: usize,
) -> u64 {
    sets.and_then(|sets| sets.0.by_size.get(&size).copied()).unwrap_or(0)
}

/// The size of the largest, or 0 if there is none.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_maximal_sets_largest_size(sets: Option<&MaximalSets>) -> usize {
    sets.and_then(|sets| sets.0.by_size.keys().next_back().copied()).unwrap_or(0)
}

/// Frees the counts. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_maximal_sets_free(sets: *mut MaximalSets) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(sets) }
}
