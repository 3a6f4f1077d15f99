//! JSON that is parsed one item at a time, since a tree of all its values would take thirty times
//! the memory of its text.

use std::fmt;
use std::io::BufRead;

use serde::Deserializer;
use serde::de::{self, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::lines::Lines;
use crate::{ReadError, limits};

/// The most memory that a byte of text takes as a [`Value`].
const BYTES_PER_BYTE: usize = 40;

/// The whole input, with what Python writes for a number that is not finite made into JSON.
pub fn read_all(mut lines: Lines<'_>) -> Result<Vec<u8>, ReadError> {
    let mut text = Vec::new();
    while let chunk @ [_, ..] = lines.fill_buf()? {
        if text.len() + chunk.len() > text.capacity() {
            limits::check_memory(text.len())?;
        }
        text.try_reserve(chunk.len()).map_err(|_| limits::out_of_memory(text.len()))?;
        text.extend_from_slice(chunk);
        lines.skip(lines.buffered().len(), 0);
    }
    let (mut at, mut is_in_string) = (0, false);
    let may_need_it = ["NaN", "Infinity"]
        .iter()
        .any(|word| memchr::memmem::find(&text, word.as_bytes()).is_some());
    while may_need_it && at < text.len() {
        match &mut text[at..] {
            [b'"', ..] => is_in_string = !is_in_string,
            [b'\\', ..] => at += 1,
            _ if is_in_string => {}
            rest if rest.starts_with(b"NaN") => rest[..3].copy_from_slice(b"[ ]"),
            rest if rest.starts_with(b"Infinity") => rest[..8].copy_from_slice(b"1e308   "),
            _ => {}
        }
        at += 1;
    }
    Ok(text)
}

pub fn parse(raw: &RawValue) -> Result<Value, ReadError> {
    limits::check_memory(BYTES_PER_BYTE * raw.get().len())?;
    serde_json::from_str(raw.get()).map_err(fault)
}

/// Visits each item of a list, or each key and value of an object. A list's keys are empty.
pub fn for_each<'a>(
    text: &'a [u8],
    visit: impl FnMut(&str, &'a RawValue) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let (mut items, mut parser) =
        (Items { visit, error: None }, serde_json::Deserializer::from_slice(text));
    let outcome = parser.deserialize_any(&mut items).and_then(|()| parser.end());
    items.error.map_or(outcome.map_err(fault), Err)
}

fn fault(error: serde_json::Error) -> ReadError {
    if error.is_eof() {
        ReadError::new("the JSON ends early")
    } else {
        not_a_graph(&error.to_string())
    }
}

pub fn not_a_graph(cause: &str) -> ReadError {
    ReadError::new(format!(
        "this is JSON, but not a graph of nodes and links ({cause}); write it with NetworkX's `node_link_data`, or as CSV"
    ))
}

struct Items<F> {
    visit: F,
    /// The parser's own errors have no room for it.
    error: Option<ReadError>,
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<(), ReadError>> Items<F> {
    fn pass_on<E: de::Error>(&mut self, key: &str, item: &'a RawValue) -> Result<(), E> {
        self.error = (self.visit)(key, item).err();
        if self.error.is_some() { Err(E::custom("stopped")) } else { Ok(()) }
    }
}

impl<'a, F: FnMut(&str, &'a RawValue) -> Result<(), ReadError>> Visitor<'a> for &mut Items<F> {
    type Value = ();

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a list or an object")
    }

    fn visit_seq<A: SeqAccess<'a>>(self, mut list: A) -> Result<(), A::Error> {
        while let Some(item) = list.next_element()? {
            self.pass_on("", item)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'a>>(self, mut object: A) -> Result<(), A::Error> {
        while let Some((key, item)) = object.next_entry::<String, _>()? {
            self.pass_on(&key, item)?;
        }
        Ok(())
    }
}
