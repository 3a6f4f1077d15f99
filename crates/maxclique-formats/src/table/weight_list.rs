//! A table of labels and their weights.

use std::io::Read;

use super::rows::Rows;
use super::sample::Sample;
use crate::error::quoted;
use crate::head::Head;
use crate::lines::Lines;
use crate::text::{self, LabelDecoder};
use crate::weights::{Given, parse};
use crate::{GraphFile, ReadError, fields};

/// Titles and headers take no more rows than this.
const MAX_HEADINGS: usize = 5;

impl GraphFile {
    /// Replaces the graph's weights by a table of `label weight` rows. With more columns, or in another
    /// order, it needs a header that names one `weight`. A vertex without a row weighs 1, with a warning.
    ///
    /// # Errors
    ///
    /// Fails if `input` does, or a row names no vertex or has no weight.
    pub fn with_weights_from(self, mut input: impl Read) -> Result<Self, ReadError> {
        let mut text = text::decoded(&[], &mut input);
        let mut lines = Lines::new(&mut text);
        let delimiter = Sample::of(&Head::of(&mut lines)?, None).delimiter;
        let (mut rows, mut decoder) = (Rows::new(lines, delimiter), LabelDecoder::default());
        let (mut given, mut headings, mut named) = (Given::default(), 0, None);
        while rows.advance()? {
            let (label, weight) = named.unwrap_or((0, 1));
            let vertex = self.labels.vertex(&decoder.decode(rows.field(label)));
            // A data frame leaves its index without a name, and may call its column 0.
            let is_text = rows.fields().all(|field| fields::number(field).is_none())
                || rows.field(0).is_empty();
            if given.is_empty() && vertex.is_none() && is_text && headings < MAX_HEADINGS {
                (headings, named) = (headings + 1, named_columns(&rows).or(named));
                continue;
            }
            let pair = match vertex {
                _ if named.is_none() && rows.fields().skip(2).any(|field| !field.is_empty()) => {
                    Err(ReadError::new(
                        "there are more than two columns, and no header names one \"weight\"",
                    ))
                }
                Some(vertex) => parse(rows.field(weight)).map(|weight| (vertex, weight)),
                None => Err(ReadError::new(format!(
                    "the graph has no vertex {}",
                    quoted(rows.field(label))
                ))),
            };
            let (vertex, weight) = pair.map_err(|error| error.on_line(rows.number))?;
            given.set(vertex as u32, weight);
        }
        if given.is_empty() {
            return Err(ReadError::new("there are no weights in it"));
        }
        given.apply(self)
    }
}

/// The columns of the labels and the weights, if the current row names one `weight`. The labels are in the
/// first other that has a name, or else in the first.
fn named_columns(rows: &Rows<'_>) -> Option<(usize, usize)> {
    let weight = rows.fields().position(|name| name.eq_ignore_ascii_case(b"weight"))?;
    let mut columns = rows.fields().enumerate();
    let label =
        columns.position(|(column, name)| column != weight && !name.is_empty()).unwrap_or(0);
    (label != weight).then_some((label, weight))
}
