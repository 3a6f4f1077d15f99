//! A solution, as the Python half gets it.

use maxclique::Solution;
use pyo3::prelude::*;

use crate::graph::from_value;

#[pyclass(frozen, get_all, module = "maxclique._native")]
pub struct Answer {
    vertices: Vec<usize>,
    weight: Py<PyAny>,
    bound: Py<PyAny>,
    status: String,
    search_nodes: u64,
    seconds: f64,
    estimated_seconds: Option<f64>,
}

impl Answer {
    pub fn new(py: Python<'_>, solution: Solution) -> PyResult<Self> {
        Ok(Self {
            vertices: solution.vertices,
            weight: from_value(py, solution.value)?.unbind(),
            bound: from_value(py, solution.bound)?.unbind(),
            status: solution.status.to_string(),
            search_nodes: solution.statistics.nodes,
            seconds: solution.statistics.elapsed.as_secs_f64(),
            estimated_seconds: solution.estimated_seconds,
        })
    }
}
