//! Names of columns that go together as the two ends of an edge.

use crate::table::cell::name_of;
use crate::table::sample::Row;

/// These name nothing but the ends of an edge.
const CLEAR_NAMES: [(&str, &str); 10] = [
    ("source", "target"),
    ("source", "destination"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("ego", "alter"),
    ("query", "subject"),
    ("startid", "endid"),
];

/// KING and PLINK name the samples so, beside their families.
const SAMPLE_NAMES: [(&str, &str); 2] = [("iid1", "iid2"), ("id1", "id2")];

/// These could also be dates or places.
const USUAL_NAMES: [(&str, &str); 4] =
    [("from", "to"), ("start", "end"), ("tail", "head"), ("origin", "destination")];

/// What tells apart two names with one stem, as in `node1` and `node2`, or `a.name` and `b.name`. The
/// stem may be empty.
const MARKS: [(&str, &str); 14] = [
    ("1", "2"),
    ("a", "b"),
    ("u", "v"),
    ("i", "j"),
    ("x", "y"),
    ("row", "col"),
    ("left", "right"),
    ("from", "to"),
    ("source", "target"),
    ("src", "dst"),
    ("start", "end"),
    ("first", "second"),
    ("parent", "child"),
    ("n", "m"),
];

/// A wider table has too many pairs to try, and is no list of edges.
const MAX_COLUMNS: usize = 256;

pub fn clearly_named(row: &Row) -> Option<[usize; 2]> {
    let has_families = row
        .iter()
        .map(|name| name_of(name))
        .any(|name| name.starts_with("fid") || name.starts_with("fam"));
    let samples = if has_families { named(row, &SAMPLE_NAMES) } else { Vec::new() };
    named(row, &CLEAR_NAMES).into_iter().chain(samples).next()
}

/// The pairs that have one of the clear or usual names.
pub fn known(row: &Row) -> Vec<[usize; 2]> {
    clearly_named(row).into_iter().chain(named(row, &USUAL_NAMES)).collect()
}

/// The pairs whose names have one stem, each with the stem's parts before and after the mark.
pub fn with_one_stem(row: &Row) -> Vec<([usize; 2], [String; 2])> {
    let names: Vec<String> = row.iter().take(MAX_COLUMNS).map(|field| name_of(field)).collect();
    let mut pairs = Vec::new();
    for (first, name) in names.iter().enumerate() {
        for (one, other) in MARKS {
            for (at, _) in name.match_indices(one) {
                let (before, after) = (&name[..at], &name[at + one.len()..]);
                // Bare numbers are how a data frame names columns that have no names.
                let is_stem = (one != "1" || before.contains(char::is_alphabetic))
                    && (after.is_empty()
                        || after.len() > 1 && after.chars().all(char::is_alphabetic));
                let is_partner = |name: &String| {
                    name.strip_prefix(before).and_then(|rest| rest.strip_prefix(other))
                        == Some(after)
                };
                let second = names.iter().position(is_partner).filter(|_| is_stem);
                pairs.extend(
                    second.map(|second| ([first, second], [before.to_owned(), after.to_owned()])),
                );
            }
        }
    }
    pairs
}

fn named(row: &Row, pairs: &[(&str, &str)]) -> Vec<[usize; 2]> {
    let names: Vec<String> = row.iter().take(MAX_COLUMNS).map(|field| name_of(field)).collect();
    let column = |wanted: &str| {
        // Neo4j puts the kind of the node after its heading.
        let is_filler = |rest: &str| {
            ["", "id", "node", "nodeid", "name"].contains(&rest)
                || ["startid", "endid"].contains(&wanted)
        };
        names.iter().position(|name| name.strip_prefix(wanted).is_some_and(is_filler))
    };
    pairs.iter().filter_map(|&(from, to)| Some([column(from)?, column(to)?])).collect()
}
