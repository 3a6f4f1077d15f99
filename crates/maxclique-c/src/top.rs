use crate::boundary::{Code, Failure, create, free};
use crate::graph::Graph;
use crate::options::Options;
use crate::solution::{Solution, Status};

/// The best few solutions, in order.
pub struct TopSolutions {
    solutions: Vec<Solution>,
    status: Status,
}

/// Finds the `count` best maximal solutions, or all of them if there are fewer. `options` may be null.
/// Any target, gap and solution callback are ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_solve_top(
    graph: Option<&Graph>,
    options: Option<&Options>,
    count: usize,
    result: *mut *mut TopSolutions,
) -> Code {
    let make = || {
        let graph = graph.ok_or_else(|| Failure::null("graph"))?;
        let top =
            solver::top_solutions(&graph.0, count, &options.unwrap_or(&Options::default()).0)?;
        let solutions = top.solutions.iter().map(Solution::from).collect();
        Ok(TopSolutions { solutions, status: top.status.into() })
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// MAXCLIQUE_STATUS_OPTIMAL if the list is complete, and otherwise what cut it short.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_top_solutions_status(top: Option<&TopSolutions>) -> Status {
    top.map_or(Status::None, |top| top.status)
}

/// How many solutions there are, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_top_solutions_count(top: Option<&TopSolutions>) -> usize {
    top.map_or(0, |top| top.solutions.len())
}

/// The solution at `index`, from 0 for the best, or null if there is none. It lasts as long as the list,
/// and is not freed by itself. Its status is MAXCLIQUE_STATUS_OPTIMAL if its place is proven.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_top_solutions_get(
    top: Option<&TopSolutions>,
    index: usize,
) -> Option<&Solution> {
    top?.solutions.get(index)
}

/// Frees the list and its solutions. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_top_solutions_free(top: *mut TopSolutions) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(top) }
}
