//! JSON: nodes and links as NetworkX, D3 and Cytoscape write them, NetworkX's adjacency data, or a list of edges.

use std::io::BufRead;

use serde::Deserialize;
use serde_json::{Map, Value};

use super::nodes::Nodes;
use crate::collector::Direction;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader};

#[derive(Default, Deserialize)]
struct Document {
    directed: Option<bool>,
    #[serde(default)]
    nodes: Vec<Value>,
    #[serde(alias = "edges")]
    links: Option<Vec<Link>>,
    adjacency: Option<Vec<Vec<Value>>>,
    /// Cytoscape has the nodes and the edges in here.
    elements: Option<Box<Document>>,
}

/// An object, or a list of the two ends.
#[derive(Deserialize)]
struct Link {
    #[serde(default, alias = "from", alias = "src")]
    source: Option<Value>,
    #[serde(default, alias = "to", alias = "dst")]
    target: Option<Value>,
    #[serde(default)]
    data: Option<Map<String, Value>>,
}

impl Link {
    fn ends(&self) -> Option<[&Value; 2]> {
        let in_data = |key| self.data.as_ref()?.get(key);
        Some([
            self.source.as_ref().or_else(|| in_data("source"))?,
            self.target.as_ref().or_else(|| in_data("target"))?,
        ])
    }
}

pub fn read(mut lines: Lines<'_>, reader: &Reader) -> Result<GraphFile, ReadError> {
    while lines.fill_buf()?.first().is_some_and(u8::is_ascii_whitespace) {
        lines.consume(1);
    }
    let parsed = if lines.peek(1)? == b"[" {
        serde_json::from_reader(lines)
            .map(|links| Document { links: Some(links), ..Document::default() })
    } else {
        serde_json::from_reader(lines)
    };
    let mut document: Document = parsed.map_err(|error| match error {
        error if error.is_io() => std::io::Error::from(error).into(),
        error if error.is_eof() => ReadError::new("the JSON ends early"),
        error => not_a_graph(&error.to_string()),
    })?;
    let direction = match document.directed {
        Some(true) => Direction::Directed,
        Some(false) => Direction::Undirected,
        None => Direction::Unstated,
    };
    if let Some(elements) = document.elements.take() {
        document = *elements;
    }

    let mut nodes = Nodes::default();
    let ids = document
        .nodes
        .iter()
        .enumerate()
        .map(|(index, node)| add_node(&mut nodes, index, node, reader));
    let ids: Vec<String> = ids.collect::<Result<_, _>>()?;
    match (&document.links, &document.adjacency) {
        (Some(links), _) => add_links(&mut nodes, &ids, links, direction)?,
        (None, Some(lists)) if lists.len() == ids.len() => {
            for (id, neighbour) in ids
                .iter()
                .zip(lists)
                .flat_map(|(id, list)| list.iter().map(move |neighbour| (id, neighbour)))
            {
                nodes.add_edge(
                    [id, &text_of(neighbour.get("id").unwrap_or(neighbour))],
                    direction,
                )?;
            }
        }
        _ => return Err(not_a_graph("it has no \"links\" or \"edges\"")),
    }
    nodes.finish(Format::Json, reader)
}

fn not_a_graph(cause: &str) -> ReadError {
    ReadError::new(format!(
        "this is JSON, but not a graph of nodes and links ({cause}); write it with NetworkX's `node_link_data`, or as CSV"
    ))
}

fn text_of(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), str::to_owned)
}

/// Returns its id.
fn add_node(
    nodes: &mut Nodes,
    index: usize,
    node: &Value,
    reader: &Reader,
) -> Result<String, ReadError> {
    let field = |key: &str| {
        node.get(key).or_else(|| node.get("data")?.get(key)).filter(|value| !value.is_null())
    };
    let named =
        ["id", "key", "name"].into_iter().find_map(field).or((!node.is_object()).then_some(node));
    let id = named.map_or_else(|| index.to_string(), text_of);
    let vertex = nodes.declare(&id)?;
    if vertex as usize != index {
        return Err(ReadError::new(format!("two nodes have the id {id:?}")));
    }
    if let Some(label) = reader.label_attribute.as_deref().and_then(field) {
        nodes.set_label(vertex, text_of(label));
    }
    if let Some(weight) = reader.weight_key().and_then(field) {
        nodes.set_weight(vertex, &text_of(weight))?;
    }
    Ok(id)
}

fn add_links(
    nodes: &mut Nodes,
    ids: &[String],
    links: &[Link],
    direction: Direction,
) -> Result<(), ReadError> {
    let ends: Option<Vec<[&Value; 2]>> = links.iter().map(Link::ends).collect();
    let ends = ends.ok_or_else(|| not_a_graph("a link has no \"source\" or no \"target\""))?;
    // Older files give the places of the nodes in their list.
    let by_place = |end: &Value| ids.get(usize::try_from(end.as_u64()?).ok()?);
    let are_places = ends.as_flattened().iter().all(|end| by_place(end).is_some())
        && ends.as_flattened().iter().any(|end| nodes.ids.get(&text_of(end)).is_none());
    for pair in ends {
        let [from, to] = pair.map(|end| {
            by_place(end).filter(|_| are_places).cloned().unwrap_or_else(|| text_of(end))
        });
        nodes.add_edge([&from, &to], direction)?;
    }
    Ok(())
}
