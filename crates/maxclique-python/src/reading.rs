//! The reader's settings, and a data frame as the text that the reader takes.

use std::io::Write;

use maxclique_formats::{Directed, Format, Reader};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyFloat, PyInt, PyList, PyString};

/// Ctrl-C is looked for once in this many rows.
const ROWS_PER_POLL: usize = 1 << 14;

/// The fields of Python's `Reading`, with its columns as text.
#[derive(FromPyObject)]
pub struct Reading<'py> {
    label: Option<String>,
    columns: Option<(String, String)>,
    directed: Option<String>,
    above: Option<f64>,
    below: Option<f64>,
    absolute: bool,
    value: Option<String>,
    nodes: Option<Bound<'py, PyAny>>,
    format: Option<String>,
    header: Option<bool>,
}

impl Reading<'_> {
    pub fn apply_to(self, mut reader: Reader) -> PyResult<Reader> {
        if let Some(name) = self.label {
            reader = reader.label_attribute(name);
        }
        if let Some((from, to)) = self.columns {
            reader = reader.columns(from, to);
        }
        if let Some(rule) = self.directed {
            reader =
                reader.directed(if rule == "mutual" { Directed::Mutual } else { Directed::Either });
        }
        if let Some(name) = self.format {
            let format = Format::ALL.iter().find(|format| format.to_string() == name);
            let unknown = || PyValueError::new_err(format!("there is no format {name:?}"));
            reader = reader.format(*format.ok_or_else(unknown)?);
        }
        reader = self.header.into_iter().fold(reader, Reader::header);
        reader = self.above.into_iter().fold(reader, Reader::above);
        reader = self.below.into_iter().fold(reader, Reader::below);
        reader = self.value.into_iter().fold(reader, Reader::value);
        // The caller's own objects are added later. The reader need only know that some will be.
        if self.nodes.is_some() {
            reader = reader.vertices([""; 0]);
        }
        Ok(if self.absolute { reader.absolute() } else { reader })
    }
}

/// Its first line says that it has commas, and its second has the `names`.
pub fn as_csv(names: &Bound<'_, PyList>, columns: &[Bound<'_, PyList>]) -> PyResult<Vec<u8>> {
    let mut text = b"sep=,\n".to_vec();
    for (place, name) in names.iter().enumerate() {
        let label = label_of(&name)?;
        // A header without quotation marks is never taken for a row, whose text has them.
        if label.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_.".contains(&byte)) {
            text.extend(label.as_bytes());
        } else {
            push_quoted(&mut text, &label);
        }
        text.push(if place + 1 < names.len() { b',' } else { b'\n' });
    }
    for row in 0..columns.first().map_or(0, |column| column.len()) {
        if row % ROWS_PER_POLL == 0 {
            names.py().check_signals()?;
        }
        for (place, column) in columns.iter().enumerate() {
            let cell = column.get_item(row)?;
            match cell.cast_exact::<PyInt>().ok().and_then(|number| number.extract::<i64>().ok()) {
                Some(number) => write!(text, "{number}")?,
                None if cell.is_instance_of::<PyFloat>() || cell.is_none() => {
                    text.extend(label_of(&cell)?.as_bytes())
                }
                None => push_quoted(&mut text, &label_of(&cell)?),
            }
            text.push(if place + 1 < columns.len() { b',' } else { b'\n' });
        }
    }
    Ok(text)
}

/// Values that Python holds equal, such as `2` and `2.0`, have one label.
pub fn label_of(value: &Bound<'_, PyAny>) -> PyResult<String> {
    if let Ok(text) = value.cast::<PyString>() {
        // The reader would trim it, or break the line.
        let is_kept =
            |text: &str| !text.is_empty() && text.trim() == text && !text.contains(['\r', '\n']);
        return Ok(match text.to_str() {
            Ok(text) if is_kept(text) => text.to_owned(),
            _ => value.repr()?.to_string(),
        });
    }
    Ok(match value.cast::<PyFloat>().map(|number| number.value()) {
        Ok(number) if number.is_nan() => String::new(),
        Ok(number) => (number + 0.0).to_string(),
        Err(_) if value.is_none() => String::new(),
        Err(_) => match value.extract::<i64>() {
            Ok(number) => number.to_string(),
            Err(_) => value.str()?.to_string(),
        },
    })
}

fn push_quoted(text: &mut Vec<u8>, label: &str) {
    text.push(b'"');
    text.extend(label.replace('"', "\"\"").as_bytes());
    text.push(b'"');
}
