//! What speaks against a reading once the whole table is known, and what comes of that.

use foldhash::HashSet;

use super::cell::{self, Kind};
use super::dialect::Dialect;
use crate::collector::Pair;
use crate::error::quoted;
use crate::labels::Names;
use crate::{GraphFile, ReadError};

#[derive(Clone)]
pub enum Finding {
    /// Another reading is plausible too.
    Doubt(String),
    /// The file is not what it was read as.
    Contradiction(String),
}

impl Finding {
    pub fn new(is_contradiction: bool, text: impl Into<String>) -> Self {
        if is_contradiction { Self::Contradiction(text.into()) } else { Self::Doubt(text.into()) }
    }

    /// A contradiction is an error, unless the caller has insisted on the reading.
    pub fn report(self, file: &mut GraphFile, is_forced: bool) -> Result<(), ReadError> {
        match self {
            Self::Contradiction(text) if !is_forced => return Err(ReadError::new(text)),
            Self::Contradiction(text) | Self::Doubt(text) => file.warnings.push(text),
        }
        Ok(())
    }
}

/// How the labels of a table have come about.
pub struct LabelSource {
    pub dialect: Dialect,
    /// Whether some label is at both ends of edges.
    pub is_joined: bool,
    /// Whether each row has just two fields.
    pub is_plain: bool,
    /// The option that insists on the reading.
    pub option: String,
}

/// Whether the labels are no labels, but pieces of a notation that is not known.
pub fn in_labels(names: &Names, pairs: &[Pair], source: &LabelSource) -> Option<Finding> {
    let is_label = |text: &[u8]| str::from_utf8(text).is_ok_and(|text| names.get(text).is_some());
    let is_odd = |name: &&[u8]| !name.iter().all(|&byte| cell::is_in_word(byte) || byte == b'_');
    let odd: Vec<&[u8]> = names.iter().map(str::as_bytes).filter(is_odd).collect();
    let is_delimited = source.dialect.delimiter().is_some();
    let finding = |is_contradiction: bool, label: &[u8], cause: &str| {
        let (label, option) = (quoted(label), &source.option);
        let text = format!(
            "{label} {cause}; write an edge a row, with each label alone in a column, or give `{option}` if it is so"
        );
        Some(Finding::new(is_contradiction, text))
    };

    let is_operator = |name: &&&[u8]| name.iter().all(|byte| b"+*<>=:;&|{}[]()/-".contains(byte));
    if let Some(operator) = odd.iter().filter(|name| **name != b"-").find(is_operator)
        && (!(is_delimited || source.is_plain) || !source.is_joined && operator.len() > 1)
    {
        return finding(true, operator, "looks like an operator of some notation, and not a label");
    }

    let is_list = |name: &&&[u8]| {
        let has_sign = name.iter().any(|byte| b",;|".contains(byte));
        let pieces =
            name.split(|byte| if has_sign { b",;|".contains(byte) } else { *byte == b' ' });
        let pieces = pieces.map(cell::without_brackets).filter(|piece| !piece.is_empty());
        let (all, known) = (pieces.clone().count(), pieces.filter(|piece| is_label(piece)).count());
        all > 1 && (known == all || has_sign && 2 * known >= all && !source.is_joined)
            || all > 1 && name.starts_with(b"[") && 2 * known >= all
    };
    if let lists @ [first, ..] = &odd.iter().filter(is_list).collect::<Vec<_>>()[..] {
        let is_common = lists.len() > 1 && 8 * lists.len() >= names.len();
        if is_common || !first.contains(&b' ') || first.contains(&b',') {
            return finding(is_common, first, "looks like a list of labels");
        }
    }

    // Where no label is at both ends, the real labels may be inside these.
    let mut odd: Vec<&[u8]> = odd.into_iter().filter(|name| !Kind::of(name).is_number()).collect();
    if source.is_joined || names.len() < 4 || odd.is_empty() {
        return None;
    }
    let count = |name: &[u8], signs: &[u8]| name.iter().filter(|byte| signs.contains(byte)).count();
    let cut: Vec<_> =
        odd.iter().filter(|name| count(name, b"([{") != count(name, b")]}")).collect();
    if let Some(first) = cut.first() {
        return finding(
            !is_delimited || cut.len() > 2,
            first,
            "looks like a piece of a longer term",
        );
    }
    odd.sort_by_key(|name| std::cmp::Reverse(cell::words(name).count()));
    let composite = || odd.iter().filter(|name| cell::words(name).count() > 1);
    let firsts: HashSet<&[u8]> = composite().filter_map(|name| cell::words(name).next()).collect();
    let lasts: HashSet<&[u8]> = composite().filter_map(|name| cell::words(name).last()).collect();
    let shared = firsts.intersection(&lasts).count();
    if shared > 2
        && 3 * shared >= firsts.len().max(lasts.len())
        && 2 * composite().count() >= pairs.len()
    {
        return finding(true, odd[0], "looks like both ends of an edge");
    }
    let [left, right] = [0, 1].map(|side| {
        let vertices: HashSet<u32> = pairs.iter().map(|pair| pair[side]).collect();
        vertices
            .into_iter()
            .flat_map(|vertex| cell::words(names.name(vertex as usize).as_bytes()))
            .collect::<HashSet<_>>()
    });
    // Labels such as `user-1` and `item-1` are common, and no notation.
    let is_notation = |name: &[u8]| {
        !is_delimited && count(name, b" ([{<=:'\"") > 0
            || cell::words(name).count() == 1 && name.ends_with(b";")
    };
    (!left.is_disjoint(&right))
        .then(|| finding(is_notation(odd[0]), odd[0], "may be more than one label"))?
}
