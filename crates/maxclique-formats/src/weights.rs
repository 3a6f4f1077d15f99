//! Vertex weights, as any file gives them.

use maxclique::{Value, internals};

use crate::error::quoted;
use crate::{GraphFile, ReadError, fields, limits};

pub fn parse(field: &[u8]) -> Result<Value, ReadError> {
    let digits = field.strip_prefix(b"-").unwrap_or(field);
    if let [b'1'..=b'9', .., b',', a, b, c] = digits
        && digits.len() <= 7
        && [a, b, c].iter().all(|digit| digit.is_ascii_digit())
    {
        let shown = quoted(field);
        return Err(ReadError::new(format!(
            "the comma in the weight {shown} could mark thousands or a fraction; drop it or use a point"
        )));
    }
    let value = if fields::whole_number(digits).is_some() {
        let integer = str::from_utf8(field).ok().and_then(|text| text.parse().ok());
        Value::Integer(integer.ok_or_else(|| {
            ReadError::new(format!("the weight {} does not fit 63 bits", quoted(field)))
        })?)
    } else {
        Value::Real(fields::number(field).ok_or_else(|| {
            ReadError::new(format!("the weight is not a finite number: {}", quoted(field)))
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
    pub fn set(&mut self, vertex: u32, weight: Value) -> Result<(), ReadError> {
        self.pairs.push((vertex, weight));
        limits::check_memory_of(&self.pairs)
    }

    pub fn is_empty(&self) -> bool {
        self.pairs.is_empty() && self.default.is_none()
    }

    pub fn apply(self, mut file: GraphFile) -> Result<GraphFile, ReadError> {
        if self.is_empty() {
            return Ok(file);
        }
        let count = file.graph.vertex_count();
        let entries = internals::groups(&file.graph).map_or_else(
            || 2 * file.graph.edge_count(),
            |groups| groups.map(|members| members.len()).sum(),
        );
        if !limits::is_in_proportion(count, self.pairs.len() + entries) {
            return Err(ReadError::new(format!(
                "it declares {count} vertices and names few of them, so a weight for each would take too much memory; correct the count, or give `--unweighted`"
            )));
        }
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
