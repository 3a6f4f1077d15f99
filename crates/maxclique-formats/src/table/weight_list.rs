//! A table of labels and their weights.

use std::collections::HashSet;
use std::io::Read;

use super::cell::{Kind, name_of};
use super::rows::Rows;
use super::sample::{Row, Sample, cell_of, cells};
use crate::error::quoted;
use crate::head::Head;
use crate::labels::Names;
use crate::lines::Lines;
use crate::text::{self, LabelDecoder};
use crate::weights::{Given, parse};
use crate::{GraphFile, Labels, ReadError};

/// Titles and headers take no more rows than this.
const MAX_HEADINGS: usize = 5;

const LABEL_NAMES: [&str; 8] = ["id", "node", "nodeid", "vertex", "label", "name", "key", "index"];

/// Where the labels and the weights are.
struct Layout {
    headings: usize,
    label: usize,
    /// `None` if no header names it, and there are just the two columns.
    weight: Option<usize>,
    warning: Option<String>,
}

impl GraphFile {
    /// Replaces the graph's weights by a table of `label weight` rows. With more columns, or in another
    /// order, it needs a header that names one `weight`. A vertex without a row weighs 1, with a warning.
    /// Unless the graph's format [declares its vertices](crate::Format::declares_vertices), a label that is
    /// in no edge becomes a vertex, also with a warning.
    ///
    /// # Errors
    ///
    /// Fails if `input` does, or a row names no vertex or has no weight.
    pub fn with_weights_from(mut self, mut input: impl Read) -> Result<Self, ReadError> {
        let mut text = text::decoded(&[], &mut input);
        let mut lines = Lines::new(&mut text);
        let sample = Sample::of(&Head::of(&mut lines)?, None);
        let layout = Layout::of(&sample, &self.labels);
        let (mut rows, mut decoder) = (Rows::new(lines, sample.dialect), LabelDecoder::default());
        let (mut given, mut added, mut has_match) = (Given::default(), Names::default(), false);
        let (count, mut first_stray) = (self.graph.vertex_count(), None);
        for _ in 0..layout.headings {
            rows.advance()?;
        }
        while rows.advance()? {
            let mut add_row = || {
                if layout.weight.is_none() && rows.width() > 2 {
                    return Err(ReadError::new(
                        "there are more than two columns, and no header names one \"weight\"",
                    ));
                }
                let field = rows.field(layout.label);
                let (label, stray) = (decoder.decode(field), || {
                    ReadError::new(format!("the graph has no vertex {}", quoted(field)))
                });
                let vertex = match self.labels.vertex_by_value(&label) {
                    Some(vertex) => vertex,
                    None if self.format.declares_vertices() || label.is_empty() => {
                        return Err(stray());
                    }
                    None => {
                        first_stray.get_or_insert_with(|| stray().on_line(rows.number));
                        count + added.vertex(&label)? as usize
                    }
                };
                has_match |= vertex < count;
                given.set(vertex as u32, parse(rows.field(layout.weight.unwrap_or(1)))?)
            };
            add_row().map_err(|error| error.on_line(rows.number))?;
        }
        if given.is_empty() {
            return Err(ReadError::new("there are no weights in it"));
        }
        // A table that names no vertex at all is for another graph, or has other labels.
        if let Some(error) = first_stray.filter(|_| !has_match && count > 0) {
            return Err(error);
        }
        if let Some(first) = added.iter().next().map(|label| quoted(label.as_bytes())) {
            self.warnings.push(match added.len() {
                1 => format!("{first} has a weight and no edge, and was added as a vertex"),
                more => format!("{more} labels such as {first} have a weight and no edge, and were added as vertices"),
            });
        }
        self.warnings.extend(layout.warning);
        given.apply(self.with_vertices(added.iter())?)
    }
}

impl Layout {
    fn of(sample: &Sample, labels: &Labels) -> Self {
        let vertex = |field: &[u8]| labels.vertex_by_value(&LabelDecoder::default().decode(field));
        let weight_column =
            |row: &Row| row.iter().position(|name| name.eq_ignore_ascii_case(b"weight"));
        // A data frame leaves its index without a name, and may call its column 0.
        let is_heading = |row: &&Row| {
            let is_text =
                row.iter().all(|field| !Kind::of(field).is_number()) || cell_of(row, 0).is_empty();
            is_text && (vertex(cell_of(row, 0)).is_none() || weight_column(row).is_some())
        };
        let headings = sample.rows.iter().take(MAX_HEADINGS).take_while(is_heading).count();
        let (above, body) = sample.rows.split_at(headings);
        let header = above.iter().rev().find_map(|row| Some((row, weight_column(row)?)));
        let Some((names, mut weight)) = header else {
            return Self { headings, label: 0, weight: None, warning: None };
        };
        let mut names = names.clone();
        // R and pandas may leave the column of row names out of the header.
        if !body.is_empty() && body.iter().all(|row| row.len() == names.len() + 1) {
            names.insert(0, Vec::new());
            weight += 1;
        }

        // The labels are in the column that names the most vertices. Its name settles a tie.
        let vertices = |column: usize| cells(body, column).map(vertex).collect::<Vec<_>>();
        let matches =
            |column: usize| vertices(column).into_iter().flatten().collect::<HashSet<_>>().len();
        let is_named = |column: usize| LABEL_NAMES.contains(&&*name_of(&names[column]));
        let columns = || (0..names.len()).filter(|&column| column != weight);
        let label = columns()
            .rev()
            .max_by_key(|&column| (matches(column), is_named(column)))
            .unwrap_or(usize::from(weight == 0));
        let rival = columns().find(|&column| {
            !is_named(label)
                && matches(column) == matches(label)
                && vertices(column) != vertices(label)
        });
        let warning = rival.map(|rival| {
            format!("the weights are for the labels in column {}, but column {} has labels too; name the right one \"id\"", label + 1, rival + 1)
        });
        Self { headings, label, weight: Some(weight), warning }
    }
}
