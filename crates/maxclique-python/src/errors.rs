//! The solver's errors as Python's ordinary exceptions.

use std::path::Path;

use maxclique::{Error, internals};
use maxclique_formats::ReadError;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

pub fn of_solver(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::OutOfMemory { .. } | Error::MatrixTooLarge { .. } | Error::TooManyEdges { .. } => {
            PyMemoryError::new_err(message)
        }
        Error::VerificationFailed => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// For an error about fixed vertices, which `name` gives as the caller knows them.
pub fn with_names(error: &Error, name: &Bound<'_, PyAny>) -> PyErr {
    let name = |vertex: usize| {
        name.call1((vertex,)).map_or_else(|_| vertex.to_string(), |name| name.to_string())
    };
    PyValueError::new_err(internals::describe_with_names(error, name))
}

/// For a file that the search keeps.
pub fn of_file(error: anyhow::Error) -> PyErr {
    let message = format!("{error:#}");
    match error.downcast_ref::<std::io::Error>() {
        Some(cause) => std::io::Error::new(cause.kind(), message).into(),
        None => PyValueError::new_err(message),
    }
}

pub fn of_prover(error: maxclique_proof::Error) -> PyErr {
    let message = error.to_string();
    match error {
        maxclique_proof::Error::Io { cause, .. } => {
            std::io::Error::new(cause.kind(), message).into()
        }
        maxclique_proof::Error::SolverFault => PyRuntimeError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

pub fn of_reader(error: &ReadError, path: &Path) -> PyErr {
    let name = path.display().to_string();
    match error.io_error().and_then(|error| Some((error.raw_os_error()?, error.kind()))) {
        // Python picks the subclass, such as FileNotFoundError, from the number.
        Some((number, kind)) => PyOSError::new_err((number, kind.to_string(), name)),
        None => PyValueError::new_err(format!("{name}: {error}")),
    }
}
