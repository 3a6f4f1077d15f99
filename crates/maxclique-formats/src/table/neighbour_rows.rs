//! Tests of whether rows are lists of neighbours, each after its own vertex.

use std::collections::{HashMap, HashSet};

use super::cell;
use super::sample::{Row, Sample, cells};

pub const ONLY_NEIGHBOURS: &str = "each row may have only the neighbours of the vertex that its place gives, as METIS has under a header";

/// Whether no two rows start alike, and no row has a neighbour twice.
pub fn has_distinct_labels(rows: &[Row]) -> bool {
    cell::are_distinct(cells(rows, 0))
        && rows.iter().all(|row| cell::are_distinct(row.iter().skip(1).map(Vec::as_slice)))
}

/// Whether every neighbour has a row of its own.
pub fn is_closed(rows: &[Row]) -> bool {
    let firsts: HashSet<&[u8]> = cells(rows, 0).map(without_colon).collect();
    rows.iter()
        .flat_map(|row| row.iter().skip(1))
        .all(|label| label.is_empty() || firsts.contains(&label[..]))
}

/// The number of arcs between vertices that have rows, if each has its reverse.
pub fn mutual_arcs(rows: &[Row]) -> Option<usize> {
    let lists: HashMap<&Vec<u8>, HashSet<&Vec<u8>>> = rows
        .iter()
        .filter_map(|row| row.split_first())
        .map(|(vertex, list)| (vertex, list.iter().collect()))
        .collect();
    let mut arcs = 0;
    for (vertex, list) in &lists {
        for reverse in list.iter().filter_map(|other| lists.get(other)) {
            reverse.contains(vertex).then(|| arcs += 1)?;
        }
    }
    Some(arcs)
}

/// Whether the rows are mutual when row `i` is taken for the neighbours of vertex `i`.
pub fn lacks_first_column(sample: &Sample) -> bool {
    let is_mutual_from = |first: usize| {
        let numbered = |(row, vertex): (&Row, usize)| {
            [vec![vertex.to_string().into_bytes()], row.clone()].concat()
        };
        let rows: Vec<Row> = sample.rows.iter().zip(first..).map(numbered).collect();
        has_distinct_labels(&rows)
            && rows.iter().all(|row| !row[1..].contains(&row[0]))
            && is_closed(&rows)
            && mutual_arcs(&rows).is_some()
    };
    sample.is_whole && sample.rows.len() > 2 && (is_mutual_from(0) || is_mutual_from(1))
}

pub fn without_colon(label: &[u8]) -> &[u8] {
    label.strip_suffix(b":").unwrap_or(label)
}
