//! Gephi's GEXF. Nested nodes are part of the one graph, and times are ignored.

use std::collections::HashMap;

use quick_xml::events::BytesStart;

use super::nodes::Nodes;
use super::xml::{self, Handler, attribute, required};
use crate::collector::Direction;
use crate::error::several_graphs;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader, weights};

/// What an open element is.
#[derive(Clone, Copy)]
enum Element {
    NodeAttributes,
    WeightAttribute,
    DefaultWeight,
    /// A node, or the list of its values.
    Node(u32),
    EdgeAttributes,
    Edge,
    EdgeValues,
    Other,
}

struct Document<'a> {
    reader: &'a Reader,
    nodes: Nodes,
    open: Vec<Element>,
    /// That of an edge which states none, once there is a graph.
    direction: Option<Direction>,
    weight_id: Option<String>,
    label_id: Option<String>,
    /// The title of each edge attribute, by its id. They are kept only for a threshold.
    edge_titles: HashMap<String, String>,
}

pub fn read(lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut document = Document {
        reader,
        nodes: Nodes::default(),
        open: Vec::new(),
        direction: None,
        weight_id: None,
        label_id: None,
        edge_titles: HashMap::new(),
    };
    xml::read(lines, "gexf", &mut document)?;
    document.direction.ok_or_else(xml::no_graph)?;
    document.nodes.finish(Format::Gexf, reader)
}

impl Handler for Document<'_> {
    fn open(&mut self, element: &BytesStart<'_>, _: usize) -> Result<(), ReadError> {
        let mut opened = Element::Other;
        match (self.open.last().copied(), element.local_name().as_ref()) {
            (_, "graph") if self.direction.is_some() => return Err(several_graphs()),
            (_, "graph") => {
                self.direction =
                    Some(direction(attribute(element, "defaultedgetype")?, Direction::Undirected))
            }
            (_, "attributes") if attribute(element, "class")?.as_deref() == Some("node") => {
                opened = Element::NodeAttributes
            }
            (_, "attributes") if self.reader.threshold.is_set() => opened = Element::EdgeAttributes,
            (Some(Element::EdgeAttributes), "attribute") => {
                self.edge_titles
                    .extend(attribute(element, "id")?.zip(attribute(element, "title")?));
            }
            (Some(Element::Edge), "attvalues") => opened = Element::EdgeValues,
            (Some(Element::EdgeValues), "attvalue") if !self.edge_titles.is_empty() => {
                let id = attribute(element, "for")?.or(attribute(element, "id")?);
                let title = id.and_then(|id| self.edge_titles.get(&id).cloned());
                self.nodes.edge_attributes.extend(
                    title.filter(|title| title != "networkx_key").zip(attribute(element, "value")?),
                );
            }
            (Some(Element::NodeAttributes), "attribute") => {
                let (id, title) = (attribute(element, "id")?, attribute(element, "title")?);
                if title.is_some() && title.as_deref() == self.reader.weight_key() {
                    (self.weight_id, opened) = (id, Element::WeightAttribute);
                } else if title.is_some() && title == self.reader.label_attribute {
                    self.label_id = id;
                }
            }
            (Some(Element::WeightAttribute), "default") => opened = Element::DefaultWeight,
            (_, "node") => {
                let vertex = self.nodes.declare(&required(element, "id")?)?;
                if let Some(label) =
                    attribute(element, self.reader.label_attribute.as_deref().unwrap_or("label"))?
                {
                    self.nodes.set_label(vertex, label);
                }
                opened = Element::Node(vertex);
            }
            (Some(node @ Element::Node(_)), "attvalues") => opened = node,
            (Some(Element::Node(vertex)), "attvalue") => {
                // Version 1.0 has `id` in place of `for`.
                let id = attribute(element, "for")?.or(attribute(element, "id")?);
                if id.is_some() && id == self.weight_id {
                    self.nodes.set_weight(vertex, &required(element, "value")?)?;
                } else if id.is_some() && id == self.label_id {
                    self.nodes.set_label(vertex, required(element, "value")?);
                }
            }
            (_, "edge") => {
                let direction = direction(
                    attribute(element, "type")?,
                    self.direction.ok_or_else(xml::no_graph)?,
                );
                self.nodes.open_edge(
                    [&required(element, "source")?, &required(element, "target")?],
                    direction,
                    self.reader,
                )?;
                if self.reader.threshold.is_set() {
                    let weight = attribute(element, "weight")?;
                    self.nodes
                        .edge_attributes
                        .extend(weight.map(|weight| ("weight".to_owned(), weight)));
                }
                opened = Element::Edge;
            }
            _ => {}
        }
        self.open.push(opened);
        Ok(())
    }

    fn close(&mut self, text: &str, _: usize) -> Result<(), ReadError> {
        match self.open.pop() {
            Some(Element::DefaultWeight) => {
                self.nodes.weights.default = Some(weights::parse(text.trim().as_bytes())?)
            }
            Some(Element::Edge) => self.nodes.close_edge(self.reader)?,
            _ => {}
        }
        Ok(())
    }
}

fn direction(value: Option<String>, default: Direction) -> Direction {
    match value.as_deref() {
        Some("directed") => Direction::Directed,
        Some("undirected" | "mutual") => Direction::Undirected,
        _ => default,
    }
}
