//! Names of columns that go together as the two ends of an edge.

use super::cell::name_of;
use super::sample::Row;

/// These name nothing but the ends of an edge.
const CLEAR_NAMES: [(&str, &str); 8] = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
];

/// These could also be dates or places.
const USUAL_NAMES: [(&str, &str); 4] =
    [("from", "to"), ("start", "end"), ("tail", "head"), ("origin", "destination")];

/// What tells apart two names with one stem, as in `node1` and `node2`. The stem may be empty.
const ENDINGS: [(&str, &str); 8] = [
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("x", "y"),
    ("row", "col"),
    ("left", "right"),
    ("from", "to"),
];

/// A wider table has too many pairs to try, and is no list of edges.
const MAX_COLUMNS: usize = 256;

pub fn clearly_named(row: &Row) -> Option<[usize; 2]> {
    named(row, &CLEAR_NAMES).first().copied()
}

/// The pairs that have one of the clear or usual names.
pub fn known(row: &Row) -> Vec<[usize; 2]> {
    [named(row, &CLEAR_NAMES), named(row, &USUAL_NAMES)].concat()
}

/// The pairs whose names have one stem, each with that stem.
pub fn with_one_stem(row: &Row) -> Vec<([usize; 2], String)> {
    let names: Vec<String> = row.iter().take(MAX_COLUMNS).map(|field| name_of(field)).collect();
    let mut pairs = Vec::new();
    for (first, name) in names.iter().enumerate() {
        for (one, other) in ENDINGS {
            let Some(stem) = name.strip_suffix(one) else { continue };
            let second = names.iter().position(|name| name.strip_suffix(other) == Some(stem));
            // Bare numbers are how a data frame names columns that have no names.
            let second = second.filter(|_| one != "1" || stem.contains(char::is_alphabetic));
            pairs.extend(second.map(|second| ([first, second], stem.to_owned())));
        }
    }
    pairs
}

/// The pairs of columns that could be the ends by their `names` alone: those with known names if there are any.
#[cfg(feature = "internals")]
pub fn ends_by_name(names: &[String]) -> Vec<[usize; 2]> {
    let row: Row = names.iter().map(|name| name.as_bytes().to_vec()).collect();
    match (clearly_named(&row), known(&row)) {
        (Some(ends), _) => vec![ends],
        (None, known) if known.is_empty() => {
            with_one_stem(&row).into_iter().map(|(ends, _)| ends).collect()
        }
        (None, known) => known,
    }
}

fn named(row: &Row, pairs: &[(&str, &str)]) -> Vec<[usize; 2]> {
    let names: Vec<String> = row.iter().take(MAX_COLUMNS).map(|field| name_of(field)).collect();
    let column = |wanted: &str| {
        let is_filler = |rest: &str| ["", "id", "node", "nodeid", "name"].contains(&rest);
        names.iter().position(|name| name.strip_prefix(wanted).is_some_and(is_filler))
    };
    pairs.iter().filter_map(|&(from, to)| Some([column(from)?, column(to)?])).collect()
}
