use solver::Value;

use crate::boundary::{Code, Failure, create, free};
use crate::graph::Graph;
use crate::options::Options;

/// The best solution found, and what is proven about it.
pub struct Solution {
    vertices: Vec<u32>,
    status: Status,
    value: Value,
    bound: Value,
    nodes: u64,
}

impl From<&solver::Solution> for Solution {
    fn from(solution: &solver::Solution) -> Self {
        Self {
            vertices: solution.vertices.iter().map(|&vertex| vertex as u32).collect(),
            status: solution.status.into(),
            value: solution.value,
            bound: solution.bound,
            nodes: solution.statistics.nodes,
        }
    }
}

/// Why a search ended.
#[repr(C)]
#[derive(Debug, Clone, Copy)]
pub enum Status {
    /// There was no search: the solution is null.
    None = 0,
    /// No solution is better.
    Optimal = 1,
    /// The solution is at least as good as the target.
    TargetReached = 2,
    /// No solution is as good as the target.
    TargetImpossible = 3,
    /// The time limit passed.
    TimeLimit = 4,
    /// The search was cancelled, or stopped by a callback.
    Interrupted = 5,
    /// The bound is within the gap of the solution.
    GapReached = 6,
}

impl From<solver::Status> for Status {
    fn from(status: solver::Status) -> Self {
        match status {
            solver::Status::Optimal => Self::Optimal,
            solver::Status::TargetReached => Self::TargetReached,
            solver::Status::TargetImpossible => Self::TargetImpossible,
            solver::Status::TimeLimit => Self::TimeLimit,
            solver::Status::GapReached => Self::GapReached,
            _ => Self::Interrupted,
        }
    }
}

/// Searches `graph`. `options` may be null, for the defaults. A stop is not a failure: it still
/// gives a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_solve(
    graph: Option<&Graph>,
    options: Option<&Options>,
    result: *mut *mut Solution,
) -> Code {
    let make = || {
        let graph = graph.ok_or_else(|| Failure::null("graph"))?;
        let solution = solver::solve(&graph.0, &options.unwrap_or(&Options::default()).0)?;
        Ok(Solution::from(&solution))
    };
    // SAFETY: the caller passes a place for the handle.
    unsafe { create(result, make) }
}

/// Why the search ended.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_status(solution: Option<&Solution>) -> Status {
    solution.map_or(Status::None, |solution| solution.status)
}

/// How many vertices the solution has, or 0 for null.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_size(solution: Option<&Solution>) -> usize {
    solution.map_or(0, |solution| solution.vertices.len())
}

/// Its vertices in increasing order, which last as long as it does. Null if there are none.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_vertices(solution: Option<&Solution>) -> *const u32 {
    let vertices = solution.map(|solution| &solution.vertices).filter(|list| !list.is_empty());
    vertices.map_or(std::ptr::null(), Vec::as_ptr)
}

/// Its weight, or its size if the graph has no weights.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_value(solution: Option<&Solution>) -> f64 {
    solution.map_or(0.0, |solution| solution.value.to_f64())
}

/// No solution has a better value, whatever the status. For a vertex cover it is a lower bound.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_bound(solution: Option<&Solution>) -> f64 {
    solution.map_or(0.0, |solution| solution.bound.to_f64())
}

/// The value, exactly, unless the weights are fractional: then it is rounded.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_integer_value(solution: Option<&Solution>) -> i64 {
    solution.map_or(0, |solution| rounded(solution.value))
}

/// The bound, likewise.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_integer_bound(solution: Option<&Solution>) -> i64 {
    solution.map_or(0, |solution| rounded(solution.bound))
}

fn rounded(value: Value) -> i64 {
    match value {
        Value::Integer(integer) => integer,
        Value::Real(real) => real.round() as i64,
    }
}

/// The nodes of the search tree, over all threads.
#[unsafe(no_mangle)]
pub extern "C" fn maxclique_solution_nodes(solution: Option<&Solution>) -> u64 {
    solution.map_or(0, |solution| solution.nodes)
}

/// Frees a solution. Null is ignored.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn maxclique_solution_free(solution: *mut Solution) {
    // SAFETY: the caller gives up a handle that this library made.
    unsafe { free(solution) }
}
