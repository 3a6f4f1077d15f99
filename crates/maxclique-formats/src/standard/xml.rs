//! Reads XML for GraphML and GEXF.
//!
//! Only XML's five predefined entities and character references are known. Any that a document
//! declares is never expanded or fetched.

use std::io::Read;

use encoding_rs::{Encoding, UTF_8};
use quick_xml::errors::{Error, IllFormedError};
use quick_xml::events::{BytesStart, Event};

use crate::ReadError;
use crate::error::quoted;
use crate::limits::{MAX_LINE_BYTES, MAX_NESTING};
use crate::lines::Lines;

/// Is told of each element as it opens and closes. The root is at depth 0.
pub trait Handler {
    fn open(&mut self, element: &BytesStart<'_>, depth: usize) -> Result<(), ReadError>;

    /// `text` is what the element holds after its last tag.
    fn close(&mut self, text: &str, depth: usize) -> Result<(), ReadError>;
}

pub fn read(mut lines: Lines<'_>, root: &str, handler: &mut impl Handler) -> Result<(), ReadError> {
    let encoding = declared_encoding(lines.peek(200)?);
    let mut decoded =
        encoding_rs_io::DecodeReaderBytesBuilder::new().encoding(encoding).build(lines);
    let mut xml = quick_xml::Reader::from_reader(Lines::new(&mut decoded).take(0));
    xml.config_mut().expand_empty_elements = true;

    let (mut buffer, mut text, mut depth) = (Vec::new(), String::new(), 0);
    loop {
        buffer.clear();
        xml.get_mut().set_limit(MAX_LINE_BYTES as u64);
        let step = match xml.read_event_into(&mut buffer) {
            _ if xml.get_ref().limit() == 0 || text.len() > MAX_LINE_BYTES => Err(ReadError::new(
                format!("a tag or text is longer than the limit of {} MiB", MAX_LINE_BYTES >> 20),
            )),
            Ok(Event::Start(element)) => {
                text.clear();
                depth += 1;
                check_place(&element, root, depth - 1)
                    .and_then(|()| handler.open(&element, depth - 1))
            }
            Ok(Event::End(_)) => {
                depth -= 1;
                handler.close(&std::mem::take(&mut text), depth)
            }
            Ok(Event::Text(piece)) => {
                text.push_str(&piece);
                Ok(())
            }
            Ok(Event::CData(piece)) => {
                text.push_str(&piece);
                Ok(())
            }
            Ok(Event::GeneralRef(name)) => {
                let reference = format!("&{};", &*name);
                text.push_str(
                    &quick_xml::escape::unescape(&reference).unwrap_or((&reference).into()),
                );
                Ok(())
            }
            Ok(Event::Eof) if depth == 0 => return Ok(()),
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
}

fn check_place(element: &BytesStart<'_>, root: &str, depth: usize) -> Result<(), ReadError> {
    let name = element.local_name();
    if depth == MAX_NESTING {
        Err(ReadError::new(format!("elements are nested deeper than the limit of {MAX_NESTING}")))
    } else if depth == 0 && name.as_ref() != root {
        let name = quoted(name.as_ref().as_bytes());
        Err(ReadError::new(format!(
            "this is XML, but it starts with {name} and not with {root}; save the graph as GraphML or GEXF"
        )))
    } else {
        Ok(())
    }
}

/// `None` for Unicode, which has been turned into UTF-8 already.
fn declared_encoding(start: &[u8]) -> Option<&'static Encoding> {
    let declaration = &start[..memchr::memmem::find(start, b"?>")?];
    let rest = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    let name = rest.split(|byte| b"\"'".contains(byte)).nth(1)?;
    Encoding::for_label(name).filter(|encoding| {
        encoding.output_encoding() != UTF_8 && !name.to_ascii_lowercase().ends_with(b"ascii")
    })
}

fn ill_formed(error: impl std::fmt::Display) -> ReadError {
    ReadError::new(format!("the XML is not well formed: {error}"))
}

pub fn attribute(element: &BytesStart<'_>, key: &str) -> Result<Option<String>, ReadError> {
    let Some(attribute) = element.try_get_attribute(key).map_err(ill_formed)? else {
        return Ok(None);
    };
    let value = quick_xml::escape::unescape(&attribute.value).map_err(|error| {
        ReadError::new(format!("entities that a file declares are not expanded: {error}"))
    })?;
    Ok(Some(value.into_owned()))
}

pub fn required(element: &BytesStart<'_>, key: &str) -> Result<String, ReadError> {
    let missing = || ReadError::new(format!("<{}> has no {key}", element.local_name().as_ref()));
    attribute(element, key)?.ok_or_else(missing)
}

pub fn no_graph() -> ReadError {
    ReadError::new("the XML has no <graph> element")
}
