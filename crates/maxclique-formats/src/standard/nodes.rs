//! What the formats with attributes share: nodes that have an id, and perhaps a label and a weight.

use std::collections::BTreeMap;

use crate::collector::{Collector, Direction, Pair};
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
    open_edge: Option<(Pair, Direction)>,
    /// Those of the open edge, by name. They are kept only for a threshold.
    pub edge_attributes: BTreeMap<String, String>,
}

impl Nodes {
    pub fn declare(&mut self, id: &str) -> Result<u32, ReadError> {
        let vertex = self.ids.vertex(id)?;
        self.is_declared.resize(self.ids.len(), false);
        self.is_declared[vertex as usize] = true;
        Ok(vertex)
    }

    /// Fails if it has been declared before.
    pub fn declare_once(&mut self, id: &str) -> Result<u32, ReadError> {
        if self
            .ids
            .get(id)
            .is_some_and(|vertex| self.is_declared.get(vertex as usize) == Some(&true))
        {
            return Err(ReadError::new(format!("two nodes have the id {id:?}")));
        }
        self.declare(id)
    }

    /// The ends are vertices even if a threshold says that the pair is no edge.
    pub fn add_edge(
        &mut self,
        [from, to]: [&str; 2],
        direction: Direction,
        is_edge: bool,
    ) -> Result<(), ReadError> {
        let pair = [self.ids.vertex(from)?, self.ids.vertex(to)?];
        if is_edge { self.pairs.add(pair, direction) } else { Ok(()) }
    }

    /// For an edge whose attributes follow it.
    pub fn open_edge(
        &mut self,
        [from, to]: [&str; 2],
        direction: Direction,
        reader: &Reader,
    ) -> Result<(), ReadError> {
        self.close_edge(reader)?;
        self.open_edge = Some(([self.ids.vertex(from)?, self.ids.vertex(to)?], direction));
        Ok(())
    }

    pub fn close_edge(&mut self, reader: &Reader) -> Result<(), ReadError> {
        let Some((pair, direction)) = self.open_edge.take() else { return Ok(()) };
        let is_edge = reader.threshold.keeps_by(std::mem::take(&mut self.edge_attributes))?;
        if is_edge { self.pairs.add(pair, direction) } else { Ok(()) }
    }

    pub fn set_label(&mut self, vertex: u32, label: String) {
        self.labels.resize(self.ids.len(), None);
        self.labels[vertex as usize] = Some(label);
    }

    pub fn set_weight(&mut self, vertex: u32, text: &str) -> Result<(), ReadError> {
        self.weights.set(vertex, weights::parse(text.trim().as_bytes())?)
    }

    /// The vertices go by their labels if all have different ones, and otherwise by their ids.
    pub fn finish(self, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
        let Self { ids, pairs, weights, is_declared, labels, .. } = self;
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
