//! What lies between the fields of a table.

use std::collections::HashSet;

use super::cell;
use crate::head::Head;
use crate::{Format, fields};

/// The dialect is told from this many lines.
const SAMPLE_LINES: usize = 200;

/// One that is part of another comes after it.
const ARROWS: [&str; 9] = ["<->", "-->", "->", "=>", "--", "→", "↔", " – ", " - "];

/// R prints these under the header.
const R_TYPES: [&str; 7] = ["<chr>", "<char>", "<int>", "<dbl>", "<num>", "<fct>", "<lgl>"];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    /// Any run of white space.
    Spaces,
    /// As in CSV.
    Delimited(u8),
    /// `(1, 2)` or `[1, 2]`.
    Tuples,
    /// A label, a mark and more labels: `1 -> 2`, or `1: 2, 3`.
    Marked { mark: &'static str, has_spaced_labels: bool },
}

impl Dialect {
    /// `format` narrows the choice.
    pub fn of(head: &Head<'_>, format: Option<Format>) -> Self {
        match (format, Self::told_from(head)) {
            (Some(Format::Csv), found @ Self::Delimited(_)) => found,
            (Some(Format::Csv), _) if head.text.contains(&b'\t') => Self::Delimited(b'\t'),
            (Some(Format::Csv), _) => Self::Delimited(b','),
            (Some(Format::EdgeList), Self::Delimited(b',' | b';' | b'|')) => Self::Spaces,
            (_, found) => found,
        }
    }

    fn told_from(head: &Head<'_>) -> Self {
        if let Some([b's', b'e', b'p', b'=', delimiter]) = head.lines().next() {
            return Self::Delimited(*delimiter);
        }
        let is_row = |line: &&[u8]| b",;\t".iter().any(|&d| !Self::Delimited(d).is_comment(line));
        // A long list of vertices may come before the first edge.
        let is_word = |line: &&[u8]| line.trim_ascii().iter().all(|&byte| cell::is_in_word(byte));
        let words = head.lines().filter(is_row).take_while(is_word).count();
        let lines = head.lines().filter(is_row).skip(words.saturating_sub(10)).take(SAMPLE_LINES);
        let lines: Vec<Vec<u8>> = lines.map(outside_quotes).collect();
        if lines.is_empty() {
            return Self::Spaces;
        }
        if lines.iter().all(|line| inside_tuple(line).is_some_and(|inside| inside.contains(&b',')))
        {
            return Self::Tuples;
        }
        marked(&lines)
            .or_else(|| delimiter(&lines).or_else(|| joining_sign(&lines)).map(Self::Delimited))
            .unwrap_or(Self::Spaces)
    }

    pub fn delimiter(self) -> Option<u8> {
        if let Self::Delimited(delimiter) = self { Some(delimiter) } else { None }
    }

    /// The format of an edge list in this dialect.
    pub fn edge_list_format(self) -> Format {
        match self {
            Self::Delimited(delimiter) if !b"-:".contains(&delimiter) => Format::Csv,
            _ => Format::EdgeList,
        }
    }

    /// Also true of a blank line, of Excel's `sep=` line, and of Markdown's rules and fences.
    pub fn is_comment(self, line: &[u8]) -> bool {
        let line = line.trim_ascii();
        let is_one_field = || self.delimiter().is_none_or(|delimiter| !line.contains(&delimiter));
        is_sure_comment(line) || matches!(line[0], b'#' | b'%') && is_one_field()
    }

    /// Gives `push` each field. Delimited lines are left to the CSV parser.
    pub fn split(self, line: &[u8], mut push: impl FnMut(&[u8])) {
        match self {
            Self::Spaces | Self::Delimited(_) => {
                split_quoted(without_semicolon(line)).for_each(push)
            }
            Self::Tuples => split_at_commas(inside_tuple(line).unwrap_or(line), push),
            Self::Marked { mark, has_spaced_labels } => {
                let Some((first, rest)) = split_at_mark(line, mark) else {
                    return split_quoted(line).for_each(push);
                };
                push(unquoted(first));
                let rest = without_semicolon(rest);
                let rest = inside_tuple(rest).filter(|_| rest[0] != b'(').unwrap_or(rest);
                if has_spaced_labels || rest.contains(&b',') {
                    split_at_commas(rest, push);
                } else {
                    split_quoted(rest).for_each(|field| push(unquoted(field)));
                }
            }
        }
    }
}

pub fn is_sure_comment(line: &[u8]) -> bool {
    match line {
        [] | [0x1A] | [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..] => true,
        [b'-' | b'|' | b'+' | b'=' | b':', ..] => is_rule(line),
        [b'<', .., b'>'] => {
            fields::split(line).all(|word| R_TYPES.iter().any(|kind| kind.as_bytes() == word))
        }
        _ if counts_rows(line) => true,
        _ => {
            line.starts_with(b"// ")
                || line.starts_with(b"```")
                || line.len() <= 5 && line.starts_with(b"sep=")
        }
    }
}

/// The footer of a database client: `(6 rows)` or `6 rows in set`.
fn counts_rows(line: &[u8]) -> bool {
    let rest = line.strip_prefix(b"(").unwrap_or(line);
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0
        && [&b" rows)"[..], b" row)", b" rows affected)", b" rows in set"]
            .iter()
            .any(|words| rest[digits..].starts_with(words))
}

fn without_semicolon(line: &[u8]) -> &[u8] {
    line.trim_ascii_end().strip_suffix(b";").unwrap_or(line)
}

/// A line such as `|---|---|`.
fn is_rule(line: &[u8]) -> bool {
    line.iter().all(|byte| b"-=|+: ".contains(byte))
        && line
            .windows(3)
            .any(|run| run == b"---" || run == b"===" || run == b"--:" || run == b":--")
}

fn starts_with_numbers(line: &[u8]) -> bool {
    fields::split(line).take(2).filter(|field| fields::whole_number(field).is_some()).count() == 2
}

/// The mark that every line has after its first label.
fn marked(lines: &[Vec<u8>]) -> Option<Dialect> {
    ARROWS.into_iter().chain([":"]).find_map(|mark| {
        let parts = lines.iter().map(|line| split_at_mark(line, mark));
        let parts: Vec<_> = parts.collect::<Option<_>>()?;
        // Otherwise the mark is more likely to be within a label.
        let is_clear = |&(first, rest): &(&[u8], &[u8])| {
            !first.is_empty()
                && !first.iter().any(|byte| b",;|\t".contains(byte))
                && !starts_with_numbers(first)
                && split_at_mark(rest, mark).is_none()
                && (mark != " - " || !rest.iter().any(|byte| b",;|\t".contains(byte)))
        };
        let has_spaced_labels = parts.iter().any(|(first, _)| first.contains(&b' '));
        parts.iter().all(is_clear).then_some(Dialect::Marked { mark, has_spaced_labels })
    })
}

/// A colon counts only at the end of a word.
fn split_at_mark<'a>(line: &'a [u8], mark: &str) -> Option<(&'a [u8], &'a [u8])> {
    let counts = |&at: &usize| mark != ":" || line.get(at + 1).is_none_or(u8::is_ascii_whitespace);
    let at = memchr::memmem::find_iter(line, mark).find(counts)?;
    Some((line[..at].trim_ascii(), line[at + mark.len()..].trim_ascii()))
}

/// The delimiter of most of the lines that have more than one word.
fn delimiter(lines: &[Vec<u8>]) -> Option<u8> {
    let has_fields =
        |line: &&Vec<u8>| line.trim_ascii().iter().any(|byte| b" \t;,|".contains(byte));
    let lines: Vec<&[u8]> = lines.iter().filter(has_fields).map(Vec::as_slice).collect();
    let count = |test: &dyn Fn(&[u8]) -> bool| lines.iter().filter(|line| test(line)).count();
    let is_common =
        |test: &dyn Fn(&[u8]) -> bool| count(test) > 0 && 2 * count(test) >= lines.len();

    // Numbers need no delimiter, unless some cells between tabs are empty.
    let has_gap =
        |line: &[u8]| line.starts_with(b"\t") || line.windows(2).any(|two| two == b"\t\t");
    let tabs = |line: &[u8]| memchr::memchr_iter(b'\t', line).count();
    let is_grid = || lines.iter().all(|line| tabs(line) == tabs(lines[0]));
    let has_gaps =
        is_common(&has_gap) || lines.iter().skip(1).any(|line| has_gap(line)) && is_grid();
    if is_common(&starts_with_numbers) && !has_gaps {
        return None;
    }
    let common = b"\t;,|".iter().copied().filter(|mark| is_common(&|line| line.contains(mark)));
    // A comma within the labels is missing from the header.
    let is_in_every_line = |mark: &u8| lines.iter().all(|line| line.contains(mark));
    common.clone().find(is_in_every_line).or(common.clone().next())
}

/// The sign in lines such as `a-b`, if some label is on both sides of it.
fn joining_sign(lines: &[Vec<u8>]) -> Option<u8> {
    b"-:".iter().copied().find(|&sign| {
        let (mut before, mut after) = (HashSet::new(), HashSet::new());
        for line in lines.iter().map(|line| line.trim_ascii()) {
            match line.split(|&byte| byte == sign).collect::<Vec<_>>()[..] {
                [from, to] if !line.iter().any(u8::is_ascii_whitespace) => {
                    before.insert(from);
                    after.insert(to);
                }
                _ => return false,
            }
        }
        !before.is_disjoint(&after)
    })
}

/// `line` without what it has in quotation marks, in a last dictionary or comment, or in tuples that are labels.
fn outside_quotes(line: &[u8]) -> Vec<u8> {
    let dictionary = (1..line.len())
        .find(|&at| b" \t,;|".contains(&line[at - 1]) && starts_dictionary(&line[at..]))
        .filter(|_| line.trim_ascii_end().ends_with(b"}"));
    let pieces = line[..dictionary.unwrap_or(line.len())].split(|&byte| byte == b'"');
    let line = pieces.step_by(2).collect::<Vec<_>>().join(&b'"');
    let comment = memchr::memmem::find(&line, b" # ")
        .filter(|&at| !line[..at].iter().any(|byte| b",;|\t".contains(byte)));
    let line = &line[..comment.unwrap_or(line.len())];
    // One that ends a line of words separates nothing.
    let line = if without_semicolon(line).contains(&b' ') { without_semicolon(line) } else { line }
        .to_vec();
    let is_group = |word: &[u8]| word.starts_with(b"(") && word.ends_with(b")");
    if inside_tuple(&line).is_none() && !line.contains(&b'\t') && split_quoted(&line).all(is_group)
    {
        return split_quoted(&line).map(|_| &b"()"[..]).collect::<Vec<_>>().join(&b' ');
    }
    line
}

/// Whether it starts like a Python dictionary, and not like a label in braces.
pub fn starts_dictionary(field: &[u8]) -> bool {
    matches!(field, [b'{', b'}' | b'\'' | b'"', ..])
}

/// Where the bracket that starts `text` is closed.
fn closing_bracket(text: &[u8]) -> Option<usize> {
    let mut depth = 0_usize;
    text.first().filter(|first| b"([{".contains(first))?;
    text.iter().position(|byte| {
        depth += usize::from(b"([{".contains(byte));
        depth -= usize::from(b")]}".contains(byte));
        depth == 0
    })
}

/// What is in the brackets, if they hold all of the line but a last comma.
fn inside_tuple(line: &[u8]) -> Option<&[u8]> {
    let line = line.trim_ascii();
    let line = line.strip_suffix(b",").unwrap_or(line);
    closing_bracket(line).filter(|&end| end + 1 == line.len()).map(|end| &line[1..end])
}

/// Quotation marks and brackets keep a field together.
fn split_at_commas(mut text: &[u8], mut push: impl FnMut(&[u8])) {
    while let Some(&first) = text.trim_ascii_start().first() {
        text = text.trim_ascii_start();
        let kept = match first {
            b'"' | b'\'' => memchr::memchr(first, &text[1..]).map(|at| at + 1),
            _ => closing_bracket(text),
        };
        let kept = kept.unwrap_or(0);
        let end = memchr::memchr(b',', &text[kept..]).map_or(text.len(), |at| kept + at);
        push(unquoted(text[..end].trim_ascii()));
        text = text.get(end + 1..).unwrap_or_default();
    }
}

fn unquoted(field: &[u8]) -> &[u8] {
    match field {
        [b'"', inside @ .., b'"'] | [b'\'', inside @ .., b'\''] => inside,
        _ => field,
    }
}

/// The pieces of `line` between white space, where quotation marks or round brackets keep a piece together.
pub fn split_quoted(mut line: &[u8]) -> impl Iterator<Item = &[u8]> {
    /// A bracket or a mark that is not closed within this many bytes is an ordinary character.
    const LONGEST: usize = 1 << 12;
    std::iter::from_fn(move || {
        line = line.trim_ascii_start();
        let ends_field = |&at: &usize| line.get(at + 1).is_none_or(u8::is_ascii_whitespace);
        let near = &line[..line.len().min(LONGEST)];
        let enclosed = match line.first()? {
            b'"' => (1..near.len())
                .filter(|&at| line[at] == b'"')
                .find(ends_field)
                .map(|end| (&line[1..end], end)),
            b'(' => closing_bracket(near).filter(ends_field).map(|end| (&line[..=end], end)),
            _ => None,
        };
        let field;
        (field, line) = match enclosed {
            Some((field, end)) => (field, &line[end + 1..]),
            None => {
                line.split_at(line.iter().position(u8::is_ascii_whitespace).unwrap_or(line.len()))
            }
        };
        Some(field)
    })
}
