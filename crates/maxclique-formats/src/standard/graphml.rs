//! GraphML. A vertex's label is its `id`, and nested graphs are part of the one around them.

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
    /// With the direction of an edge in it.
    Container(Direction),
    Node(u32, Direction),
    WeightKey,
    DefaultWeight,
    Weight(u32),
    Label(u32),
    /// Data of any other kind, and all that is in it.
    Skipped,
}

struct Document<'a> {
    reader: &'a Reader,
    nodes: Nodes,
    open: Vec<Element>,
    has_graph: bool,
    /// NetworkX gives an attribute a key for each type of its values.
    weight_keys: Vec<String>,
    label_keys: Vec<String>,
    /// Whether the nodes have igraph's attribute `name`.
    has_names: bool,
}

pub fn read(lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let mut document = Document {
        reader,
        nodes: Nodes::default(),
        open: Vec::new(),
        has_graph: false,
        weight_keys: Vec::new(),
        label_keys: Vec::new(),
        has_names: false,
    };
    xml::read(lines, "graphml", &mut document)?;
    if !document.has_graph {
        return Err(xml::no_graph());
    }
    let reading = (document.has_names && reader.label_attribute.is_none())
        .then(|| "GraphML, by ids; `--label-attribute name` gives the names".to_owned());
    Ok(GraphFile { reading, ..document.nodes.finish(Format::GraphMl, reader)? })
}

impl Handler for Document<'_> {
    fn open(&mut self, element: &BytesStart<'_>, depth: usize) -> Result<(), ReadError> {
        let parent = self.open.last().copied();
        let opened = match (parent, element.local_name().as_ref()) {
            (None, _) => Element::Container(Direction::Unstated),
            (Some(Element::WeightKey), "default") => Element::DefaultWeight,
            (Some(Element::Node(vertex, _)), "data") => match attribute(element, "key")? {
                Some(key) if self.weight_keys.contains(&key) => Element::Weight(vertex),
                Some(key) if self.label_keys.contains(&key) => Element::Label(vertex),
                _ => Element::Skipped,
            },
            (Some(Element::Container(around) | Element::Node(_, around)), name) => match name {
                "graph" if depth == 1 && std::mem::replace(&mut self.has_graph, true) => {
                    return Err(several_graphs());
                }
                "graph" => Element::Container(direction(
                    attribute(element, "edgedefault")?,
                    Direction::Unstated,
                )),
                "node" => Element::Node(self.nodes.declare(&required(element, "id")?)?, around),
                "key" => self.add_key(element)?,
                "edge" => {
                    let direction = direction(attribute(element, "directed")?, around);
                    self.nodes.add_edge(
                        [&required(element, "source")?, &required(element, "target")?],
                        direction,
                    )?;
                    Element::Container(around)
                }
                "hyperedge" => return Err(ReadError::new("a hyperedge has no place in a graph")),
                _ => Element::Skipped,
            },
            _ => Element::Skipped,
        };
        self.open.push(opened);
        Ok(())
    }

    fn close(&mut self, text: &str, _: usize) -> Result<(), ReadError> {
        match self.open.pop() {
            Some(Element::Weight(vertex)) => self.nodes.set_weight(vertex, text)?,
            Some(Element::Label(vertex)) => self.nodes.set_label(vertex, text.trim().to_owned()),
            Some(Element::DefaultWeight) => {
                self.nodes.weights.default = Some(weights::parse(text.trim().as_bytes())?)
            }
            _ => {}
        }
        Ok(())
    }
}

impl Document<'_> {
    fn add_key(&mut self, element: &BytesStart<'_>) -> Result<Element, ReadError> {
        let is_for_nodes =
            attribute(element, "for")?.is_none_or(|kind| kind == "node" || kind == "all");
        let Some(id) = attribute(element, "id")?.filter(|_| is_for_nodes) else {
            return Ok(Element::Skipped);
        };
        let name = attribute(element, "attr.name")?.unwrap_or(id.clone());
        self.has_names |= name == "name";
        if Some(&*name) == self.reader.weight_key() {
            self.weight_keys.push(id);
            return Ok(Element::WeightKey);
        }
        self.label_keys.extend((Some(name) == self.reader.label_attribute).then_some(id));
        Ok(Element::Skipped)
    }
}

fn direction(value: Option<String>, default: Direction) -> Direction {
    match value.as_deref() {
        Some("directed" | "true" | "1") => Direction::Directed,
        Some("undirected" | "false" | "0") => Direction::Undirected,
        _ => default,
    }
}
