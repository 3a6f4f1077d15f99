//! Vertex weights, from a graph's own file or from a table of labels and weights.

use std::io::Read;

use maxclique::Value;

use crate::detect::Head;
use crate::error::quoted;
use crate::lines::Lines;
use crate::table::{Rows, Sample};
use crate::text::{self, LabelDecoder};
use crate::{GraphFile, ReadError, fields, limits};

pub fn parse(field: &[u8]) -> Result<Value, ReadError> {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    let value = if fields::whole_number(digits).is_some() {
        let integer = str::from_utf8(field).ok().and_then(|text| text.parse().ok());
        Value::Integer(integer.ok_or_else(|| {
            ReadError::new(format!("the weight {} does not fit 63 bits", quoted(field)))
        })?)
    } else {
        Value::Real(fields::number(field).ok_or_else(|| {
            ReadError::new(format!("the weight is not a number: {}", quoted(field)))
        })?)
    };
    Ok(value)
}

/// The weights that a file gives, by vertex.
#[derive(Debug, Default)]
pub struct Given {
    pairs: Vec<(u32, Value)>,
    /// The weight of the other vertices, if the file states one.
    pub default: Option<Value>,
}

impl Given {
    pub fn set(&mut self, vertex: u32, weight: Value) {
        self.pairs.push((vertex, weight));
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty() && self.default.is_none()
    }

    pub fn apply(self, mut file: GraphFile) -> Result<GraphFile, ReadError> {
        if self.is_empty() {
            return Ok(file);
        }
        let count = file.graph.vertex_count();
        limits::check_memory(2 * count * size_of::<Value>())?;
        let mut weights = vec![None; count];
        for (vertex, weight) in self.pairs {
            if weights[vertex as usize].replace(weight).is_some_and(|other: Value| other != weight)
            {
                let label = file.labels.label(vertex as usize).to_string();
                return Err(ReadError::new(format!(
                    "vertex {} has two weights",
                    quoted(label.as_bytes())
                )));
            }
        }
        let missing = weights.iter().filter(|weight| weight.is_none()).count();
        let default = self.default.unwrap_or(Value::Integer(1));
        file.graph =
            file.graph.with_weights(weights.iter().map(|weight| weight.unwrap_or(default)))?;
        Ok(file.warn_if(
            missing > 0 && self.default.is_none(),
            format!("{missing} vertices have no weight, and weigh 1"),
        ))
    }
}

impl GraphFile {
    /// Replaces the graph's weights by a table of `label weight` rows, which may have a header. A
    /// vertex without a row weighs 1, with a warning.
    ///
    /// # Errors
    ///
    /// Fails if `input` does, or a row names no vertex or has no weight.
    pub fn with_weights_from(self, mut input: impl Read) -> Result<Self, ReadError> {
        let mut text = text::decoded(&[], &mut input);
        let mut lines = Lines::new(&mut text);
        let delimiter = Sample::of(&Head::of(&mut lines)?, None).delimiter;
        let (mut rows, mut decoder) = (Rows::new(lines, delimiter), LabelDecoder::default());
        let (mut given, mut is_first) = (Given::default(), true);
        while rows.advance()? {
            let (vertex, weight) =
                (self.labels.vertex(&decoder.decode(rows.field(0))), parse(rows.field(1)));
            if std::mem::take(&mut is_first) && vertex.is_none() && weight.is_err() {
                continue;
            }
            let unknown =
                || ReadError::new(format!("the graph has no vertex {}", quoted(rows.field(0))));
            let pair = vertex.ok_or_else(unknown).and_then(|vertex| Ok((vertex, weight?)));
            let (vertex, weight) = pair.map_err(|error| error.on_line(rows.number))?;
            given.set(vertex as u32, weight);
        }
        if given.is_empty() {
            return Err(ReadError::new("there are no weights in it"));
        }
        given.apply(self)
    }
}
