//! What the formats with attributes share: nodes that have an id, and perhaps a label and a weight.

use crate::collector::{Collector, Direction};
use crate::error::quoted;
use crate::labels::Names;
use crate::weights::{self, Given};
use crate::{Format, GraphFile, ReadError, Reader};

#[derive(Default)]
pub struct Nodes {
    pub ids: Names,
    pub pairs: Collector,
    pub weights: Given,
    is_declared: Vec<bool>,
    labels: Vec<Option<String>>,
}

impl Nodes {
    pub fn declare(&mut self, id: &str) -> Result<u32, ReadError> {
        let vertex = self.ids.vertex(id)?;
        self.is_declared.resize(self.ids.len(), false);
        self.is_declared[vertex as usize] = true;
        Ok(vertex)
    }

    pub fn add_edge(
        &mut self,
        [from, to]: [&str; 2],
        direction: Direction,
    ) -> Result<(), ReadError> {
        let pair = [self.ids.vertex(from)?, self.ids.vertex(to)?];
        self.pairs.add(pair, direction)
    }

    pub fn set_label(&mut self, vertex: u32, label: String) {
        self.labels.resize(self.ids.len(), None);
        self.labels[vertex as usize] = Some(label);
    }

    pub fn set_weight(&mut self, vertex: u32, text: &str) -> Result<(), ReadError> {
        self.weights.set(vertex, weights::parse(text.trim().as_bytes())?);
        Ok(())
    }

    /// The vertices go by their labels if all have different ones, and otherwise by their ids.
    pub fn finish(self, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
        let Self { ids, pairs, weights, is_declared, labels } = self;
        let names =
            Names::if_distinct(labels.iter().flatten())?.filter(|names| names.len() == ids.len());
        let has_labels = labels.iter().any(Option::is_some);
        if let (Some(name), None) = (&reader.label_attribute, &names) {
            return Err(ReadError::new(if has_labels {
                format!(
                    "the attribute {name:?} is missing or repeated, so it cannot give the labels"
                )
            } else {
                format!("no vertex has the attribute {name:?}")
            }));
        }
        // A file may well declare no nodes at all.
        let is_stray = |&(vertex, _): &(usize, &str)| {
            !is_declared.is_empty() && is_declared.get(vertex) != Some(&true)
        };
        let stray = ids.iter().enumerate().find(is_stray).map(|(_, id)| {
            format!(
                "an edge names the node {}, which is not declared, and was added",
                quoted(id.as_bytes())
            )
        });
        let (count, are_labels_unused) = (ids.len(), has_labels && names.is_none());
        let mut file = pairs.finish(count, names.unwrap_or(ids).into_labels(), format, reader)?;
        file.warnings.extend(stray);
        Ok(reader.weigh(file, weights)?.warn_if(
            are_labels_unused,
            "labels are missing or repeated, so the vertices go by their ids",
        ))
    }
}
