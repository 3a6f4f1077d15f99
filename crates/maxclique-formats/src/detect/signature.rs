//! Formats that announce themselves.

use super::foreign;
use crate::head::lines_of;
use crate::standard::{dimacs, dot};
use crate::{Format, ReadError, fields};

/// Enough for every signature, and little enough to arrive at once through a pipe.
pub const SIGNATURE_BYTES: usize = 512;

pub fn by_signature(start: &[u8]) -> Result<Option<Format>, ReadError> {
    let text = start.trim_ascii_start().to_ascii_lowercase();
    let has = |word: &str| memchr::memmem::find(&text, word.as_bytes()).is_some();
    foreign::refuse(start)?;
    if is_json(&text) {
        Ok(Some(Format::Json))
    } else if text.starts_with(b"<") && has("<gexf") {
        Ok(Some(Format::Gexf))
    } else if text.starts_with(b"<?xml") || text.starts_with(b"<!") || has("<graphml") {
        Ok(Some(Format::GraphMl))
    } else if text.starts_with(b"%")
        && text[1..]
            .strip_prefix(b"%")
            .unwrap_or(&text[1..])
            .trim_ascii_start()
            .starts_with(b"matrixmarket")
    {
        Ok(Some(Format::MatrixMarket))
    } else if [">>graph6<<", ">>digraph6<<", ">>sparse6<<"]
        .iter()
        .any(|tag| text.starts_with(tag.as_bytes()))
    {
        Ok(Some(Format::Graph6))
    } else if is_binary_dimacs(start) {
        Ok(Some(Format::DimacsBinary))
    } else {
        let whole_lines = memchr::memrchr2(b'\n', b'\r', start).map_or(0, |end| end + 1);
        Ok(by_first_line(&start[..whole_lines], false))
    }
}

/// An object with a key, or a list of objects or of lists.
fn is_json(text: &[u8]) -> bool {
    let bare: Vec<u8> =
        text.iter().copied().filter(|byte| !byte.is_ascii_whitespace()).take(3).collect();
    bare.starts_with(b"{\"") || bare.starts_with(b"[{\"") || foreign::is_json_of_lists(text)
}

/// Looks past the comments. If `is_last_look`, a text of DIMACS comments alone is DIMACS.
pub fn by_first_line(text: &[u8], is_last_look: bool) -> Option<Format> {
    if dot::starts_graph(text) {
        return Some(Format::Dot);
    }
    let mut has_dimacs_comment = false;
    for line in lines_of(text) {
        let line = line.trim_ascii().to_ascii_lowercase();
        let words: Vec<&[u8]> = fields::split(&line).take(4).collect();
        let is_number = |word: &[u8]| fields::whole_number(word).is_some();
        match words[..] {
            [b"creator" | b"version", ..] if memchr::memmem::find(&line, b" graph [").is_some() => {
                return Some(Format::Gml);
            }
            [] | [[b'#' | b'%', ..], ..] | [b"creator", [b'"', ..], ..] => {}
            [b"version", word] if fields::number(word).is_some() || word[0] == b'"' => {}
            [b"p", problem, ..] if dimacs::is_problem(problem) => return Some(Format::Dimacs),
            [b"p", b"cnf" | b"wcnf" | b"sp" | b"max" | b"min", n, ..] if is_number(n) => {
                return Some(Format::Dimacs);
            }
            [b"p", n, m] if is_number(n) && is_number(m) && has_dimacs_edge(text) => {
                return Some(Format::Dimacs);
            }
            [b"e", u, v, ..] if is_number(u) && is_number(v) => return Some(Format::Dimacs),
            [b"graph", [b'[', ..], ..] => return Some(Format::Gml),
            // The next line tells GML from DOT.
            [b"graph"] if is_last_look || text.contains(&b'[') => return Some(Format::Gml),
            [word, ..] if word.starts_with(b"graph[") => return Some(Format::Gml),
            [b"*vertices" | b"*network", ..] => return Some(Format::Pajek),
            [[b'c', ..], ..] => {
                has_dimacs_comment |= words[0] == b"c"
                    && words.get(2).is_none_or(|word| fields::number(word).is_none())
                    && words.len() != 2
            }
            _ => return under_title(text),
        }
    }
    (is_last_look && has_dimacs_comment).then_some(Format::Dimacs)
}

fn has_dimacs_edge(text: &[u8]) -> bool {
    lines_of(text).any(|line| matches!(line, [b'e', b' ', b'0'..=b'9', ..]))
}

/// A header that is unmistakable even below lines of something else.
fn under_title(text: &[u8]) -> Option<Format> {
    const MOST_LINES: usize = 100;
    lines_of(text).take(MOST_LINES).find_map(|line| {
        let line = line.to_ascii_lowercase();
        let is_number = |word: &[u8]| fields::whole_number(word).is_some();
        match fields::split(&line).take(5).collect::<Vec<_>>()[..] {
            [b"p", problem, n, m]
                if dimacs::is_problem(problem) && is_number(n) && is_number(m) =>
            {
                Some(Format::Dimacs)
            }
            [b"*vertices", n, ..] if is_number(n) => Some(Format::Pajek),
            [b"graph", b"["] => Some(Format::Gml),
            _ => None,
        }
    })
}

/// A number alone on the first line, then a DIMACS comment or header.
fn is_binary_dimacs(start: &[u8]) -> bool {
    let Some(end) = memchr::memchr(b'\n', start) else { return false };
    let kind = fields::split(&start[end..]).next().unwrap_or_default().to_ascii_lowercase();
    fields::whole_number(start[..end].trim_ascii()).is_some()
        && matches!(kind[..], [b'c' | b'p'] | [b'c', b'-' | b'=' | b'*', ..])
}
