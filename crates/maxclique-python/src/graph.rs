//! Graphs from arrays of native-endian integers, and from files.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use maxclique::{Value, internals};
use maxclique_formats::{Directed, Label, Labels, Reader};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyIndexError, PyValueError};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::{errors, waiting};

#[pyclass(module = "maxclique._native")]
pub struct Graph {
    pub graph: Arc<maxclique::Graph>,
    labels: Option<Labels>,
    /// The vertices that had a loop, in order.
    #[pyo3(get)]
    looped: Vec<usize>,
    /// Whether it has only the vertices that its edges or its rows name.
    #[pyo3(get)]
    has_only_named_vertices: bool,
}

#[pymethods]
impl Graph {
    /// `ends` has two 32-bit vertices for each edge. With `is_mutual`, a pair counts only if its reverse is there too.
    #[staticmethod]
    fn from_pairs(
        py: Python<'_>,
        vertex_count: usize,
        ends: PyBackedBytes,
        is_mutual: bool,
    ) -> PyResult<Self> {
        let pairs = ends.as_chunks::<4>().0.as_chunks::<2>().0.iter();
        let looped: BTreeSet<usize> =
            pairs.filter(|[u, v]| u == v).map(|&[u, _]| u32::from_ne_bytes(u) as usize).collect();
        let graph = Self::build(py, move || {
            let pairs = ends.as_chunks::<4>().0.as_chunks::<2>().0.iter();
            let pairs = pairs
                .map(|&[u, v]| (u32::from_ne_bytes(u) as usize, u32::from_ne_bytes(v) as usize));
            if !is_mutual {
                return maxclique::Graph::from_edges(vertex_count, pairs)
                    .map_err(errors::of_solver);
            }
            let mut arcs: Vec<_> = pairs.collect();
            arcs.sort_unstable();
            let mutual =
                arcs.iter().copied().filter(|&(u, v)| u < v && arcs.binary_search(&(v, u)).is_ok());
            maxclique::Graph::from_edges(vertex_count, mutual).map_err(errors::of_solver)
        })?;
        Ok(Self { looped: looped.into_iter().collect(), ..graph })
    }

    /// Compressed rows, with 64-bit `starts` and 32-bit `columns`, of a symmetric or triangular matrix.
    #[staticmethod]
    fn from_rows(py: Python<'_>, starts: PyBackedBytes, columns: PyBackedBytes) -> PyResult<Self> {
        Self::build(py, move || {
            let starts = starts
                .as_chunks()
                .0
                .iter()
                .map(|&start| u64::from_ne_bytes(start) as usize)
                .collect();
            let columns =
                columns.as_chunks().0.iter().map(|&column| u32::from_ne_bytes(column)).collect();
            internals::graph_from_rows(starts, columns).map_err(errors::of_solver)?.ok_or_else(|| {
                PyValueError::new_err("an adjacency matrix must be well formed, and symmetric or triangular; for a directed one, pass directed=\"either\" or \"mutual\"")
            })
        })
    }

    /// Also returns the reader's warnings.
    #[staticmethod]
    fn read(
        py: Python<'_>,
        path: PathBuf,
        weight: Option<String>,
        label: Option<String>,
        columns: Option<(String, String)>,
        directed: Option<&str>,
    ) -> PyResult<(Self, Vec<String>)> {
        let mut reader = match weight.as_deref() {
            None => Reader::new().unweighted(),
            Some("weight") => Reader::new(),
            Some(name) => Reader::new().weight_attribute(name),
        };
        if let Some(name) = label {
            reader = reader.label_attribute(name);
        }
        if let Some((from, to)) = columns {
            reader = reader.columns(from, to);
        }
        if let Some(rule) = directed {
            reader =
                reader.directed(if rule == "mutual" { Directed::Mutual } else { Directed::Either });
        }
        let read =
            move || reader.read_path(&path).map_err(|error| errors::of_reader(&error, &path));
        let file = waiting::run(py, read, || Ok(()))??;
        if weight.is_some() && file.graph.weights().is_none() {
            return Err(PyValueError::new_err("the file has no vertex weights"));
        }
        Ok((
            Self {
                graph: Arc::new(file.graph),
                labels: Some(file.labels),
                looped: file.looped,
                has_only_named_vertices: !file.format.declares_vertices(),
            },
            file.warnings,
        ))
    }

    fn set_weights(&mut self, weights: Vec<Bound<'_, PyAny>>) -> PyResult<()> {
        let weights: Vec<Value> = weights.iter().map(to_value).collect::<PyResult<_>>()?;
        let nothing = maxclique::Graph::from_edges(0, []).map_err(errors::of_solver)?;
        let graph = Arc::unwrap_or_clone(std::mem::replace(&mut self.graph, Arc::new(nothing)));
        self.graph = Arc::new(graph.with_weights(weights).map_err(errors::of_solver)?);
        Ok(())
    }

    /// Adds vertices without edges. It drops any weights.
    fn add_vertices(&mut self, count: usize) -> PyResult<()> {
        let graph =
            maxclique::Graph::from_edges(self.graph.vertex_count() + count, self.graph.edges());
        self.graph = Arc::new(graph.map_err(errors::of_solver)?);
        Ok(())
    }

    fn edges(&self) -> Vec<(usize, usize)> {
        self.graph.edges().collect()
    }

    fn __len__(&self) -> usize {
        self.graph.vertex_count()
    }

    /// What the file calls one of its own vertices.
    fn label<'py>(&self, py: Python<'py>, vertex: usize) -> PyResult<Bound<'py, PyAny>> {
        match self
            .labels
            .as_ref()
            .filter(|_| vertex < self.graph.vertex_count())
            .map(|labels| labels.label(vertex))
        {
            Some(Label::Number(number)) => number.into_bound_py_any(py),
            Some(label) => label.to_string().into_bound_py_any(py),
            None => Err(PyIndexError::new_err(vertex)),
        }
    }
}

impl Graph {
    fn build(
        py: Python<'_>,
        build: impl FnOnce() -> PyResult<maxclique::Graph> + Send + 'static,
    ) -> PyResult<Self> {
        Ok(Self {
            graph: Arc::new(waiting::run(py, build, || Ok(()))??),
            labels: None,
            looped: Vec::new(),
            has_only_named_vertices: false,
        })
    }
}

/// Anything that Python takes for an integer stays exact.
pub fn to_value(number: &Bound<'_, PyAny>) -> PyResult<Value> {
    if let Ok(integer) = number.extract() {
        Ok(Value::Integer(integer))
    } else if number.call_method0("__index__").is_ok() {
        Err(PyValueError::new_err(format!(
            "{number} does not fit 63 bits; pass floats to give up exactness"
        )))
    } else {
        number.extract().map(Value::Real)
    }
}

pub fn from_value(py: Python<'_>, value: Value) -> PyResult<Bound<'_, PyAny>> {
    match value {
        Value::Integer(integer) => integer.into_bound_py_any(py),
        Value::Real(real) => real.into_bound_py_any(py),
    }
}
