//! GraphML. A vertex's label is its `id`, and nested graphs are part of the one around them.
//!
//! Only XML's five predefined entities and character references are known. Any that a document
//! declares is never expanded or fetched.

use std::io::Read;

use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::{BytesStart, Event};

use crate::collector::{Collector, Direction};
use crate::error::{quoted, several_graphs};
use crate::labels::Names;
use crate::limits::{MAX_LINE_BYTES, MAX_NESTING};
use crate::lines::Lines;
use crate::weights::{self, Given};
use crate::{Format, GraphFile, ReadError, Reader};

#[derive(Default)]
struct Document {
    names: Names,
    pairs: Collector,
    /// For each open element, the direction of an edge in it. `None` inside data, which is skipped.
    open: Vec<Option<Direction>>,
    has_graph: bool,
    weight_name: Option<String>,
    /// The id of the key with that name.
    weight_key: Option<String>,
    /// The open elements that a weight can be for, with their depths.
    owners: Vec<(usize, Owner)>,
    /// The text so far of the weight that is open.
    weight: Option<(Owner, String)>,
    weights: Given,
}

#[derive(Debug, Clone, Copy)]
enum Owner {
    Vertex(u32),
    /// The key's default.
    Others,
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    let start = lines.peek(100)?.to_ascii_lowercase();
    let is_latin = ["iso-8859-1\"", "iso-8859-1'", "windows-1252"]
        .iter()
        .any(|name| memchr::memmem::find(&start, name.as_bytes()).is_some());
    let mut decoder = encoding_rs_io::DecodeReaderBytesBuilder::new();
    let mut text = decoder.encoding(is_latin.then_some(encoding_rs::WINDOWS_1252)).build(lines);
    let mut xml = quick_xml::Reader::from_reader(Lines::new(&mut text).take(0));
    xml.config_mut().expand_empty_elements = true;

    let (mut document, mut buffer) = (
        Document { weight_name: reader.weight_key().map(String::from), ..Document::default() },
        Vec::new(),
    );
    loop {
        buffer.clear();
        xml.get_mut().set_limit(MAX_LINE_BYTES as u64);
        let step = match xml.read_event_into(&mut buffer) {
            _ if xml.get_ref().limit() == 0 => Err(ReadError::new(format!(
                "a tag or text is longer than the limit of {} MiB",
                MAX_LINE_BYTES >> 20
            ))),
            Ok(Event::Start(element)) => document.open(&element),
            Ok(Event::End(_)) => document.close(),
            Ok(Event::Text(text)) => {
                document.weight.iter_mut().for_each(|(_, weight)| weight.push_str(text.trim()));
                Ok(())
            }
            Ok(Event::Eof) if document.open.is_empty() => break,
            Ok(Event::Eof)
            | Err(Error::Syntax(_) | Error::IllFormed(IllFormedError::MissingEndTag(_)))
                if xml.get_mut().get_mut().peek(1)?.is_empty() =>
            {
                return Err(ReadError::new("the XML ends early"));
            }
            Ok(_) => Ok(()),
            Err(Error::Io(error)) => return Err(ReadError::new(error.to_string())),
            Err(error) => Err(ill_formed(error)),
        };
        step.map_err(|error| error.on_line(xml.get_ref().get_ref().line_number() + 1))?;
    }
    if !document.has_graph {
        return Err(ReadError::new("the XML has no <graph> element"));
    }
    let Document { names, pairs, weights, .. } = document;
    reader.weigh(pairs.finish(names.len(), names.into_labels(), Format::GraphMl, reader)?, weights)
}

fn ill_formed(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("the XML is not well formed: {error}"))
}

impl Document {
    fn open(&mut self, element: &BytesStart<'_>) -> Result<(), ReadError> {
        if self.open.len() == MAX_NESTING {
            return Err(ReadError::new(format!(
                "elements are nested deeper than the limit of {MAX_NESTING}"
            )));
        }
        let name = element.local_name();
        let inside = match (self.open.last().copied(), name.as_ref()) {
            (None, "graphml") => Some(Direction::Unstated),
            (None, other) => {
                return Err(ReadError::new(format!(
                    "this is XML, but it starts with {} and not with graphml",
                    quoted(other.as_bytes())
                )));
            }
            (Some(Some(_)), "graph") => {
                if self.open.len() == 1 && std::mem::replace(&mut self.has_graph, true) {
                    return Err(several_graphs());
                }
                Some(direction(attribute(element, "edgedefault")?, Direction::Unstated))
            }
            (Some(around @ Some(_)), "node") => {
                let vertex = self.vertex(element, "id")?;
                self.owners.push((self.open.len(), Owner::Vertex(vertex)));
                around
            }
            (Some(Some(_)), "key") => {
                let is_for_nodes =
                    attribute(element, "for")?.is_none_or(|kind| kind == "node" || kind == "all");
                let id = attribute(element, "id")?;
                let name = attribute(element, "attr.name")?.or(id.clone());
                if is_for_nodes && name.is_some() && name == self.weight_name {
                    self.weight_key = id;
                    self.owners.push((self.open.len(), Owner::Others));
                }
                None
            }
            (_, tag @ ("data" | "default")) => {
                let parent = self.owners.last().filter(|&&(depth, _)| depth + 1 == self.open.len());
                let is_weight = tag == "default"
                    || self.weight_key.is_some() && attribute(element, "key")? == self.weight_key;
                self.weight =
                    parent.filter(|_| is_weight).map(|&(_, owner)| (owner, String::new()));
                None
            }
            (Some(Some(default)), "edge") => {
                let pair = [self.vertex(element, "source")?, self.vertex(element, "target")?];
                self.pairs.add(pair, direction(attribute(element, "directed")?, default))?;
                Some(default)
            }
            (Some(Some(_)), "hyperedge") => {
                return Err(ReadError::new("a hyperedge has no place in a graph"));
            }
            _ => None,
        };
        self.open.push(inside);
        Ok(())
    }

    fn close(&mut self) -> Result<(), ReadError> {
        self.open.pop();
        self.owners.pop_if(|(depth, _)| *depth == self.open.len());
        match self.weight.take() {
            Some((Owner::Vertex(vertex), text)) => {
                self.weights.set(vertex, weights::parse(text.as_bytes())?)
            }
            Some((Owner::Others, text)) => {
                self.weights.default = Some(weights::parse(text.as_bytes())?)
            }
            None => {}
        }
        Ok(())
    }

    fn vertex(&mut self, element: &BytesStart<'_>, key: &str) -> Result<u32, ReadError> {
        let missing =
            || ReadError::new(format!("<{}> has no {key}", element.local_name().as_ref()));
        self.names.vertex(&attribute(element, key)?.ok_or_else(missing)?)
    }
}

fn direction(value: Option<String>, default: Direction) -> Direction {
    match value.as_deref() {
        Some("directed" | "true" | "1") => Direction::Directed,
        Some("undirected" | "false" | "0") => Direction::Undirected,
        _ => default,
    }
}

fn attribute(element: &BytesStart<'_>, key: &str) -> Result<Option<String>, ReadError> {
    let Some(attribute) = element.try_get_attribute(key).map_err(ill_formed)? else {
        return Ok(None);
    };
    let value = quick_xml::escape::unescape(&attribute.value).map_err(|error| {
        ReadError::new(format!("entities that a file declares are not expanded: {error}"))
    })?;
    Ok(Some(value.into_owned()))
}
