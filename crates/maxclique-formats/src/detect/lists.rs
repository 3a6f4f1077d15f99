//! Formats that are only lists of numbers, and are told by whether those add up.

use std::collections::HashSet;

use crate::fields;
use crate::fit::Fit;
use crate::head::Head;
use crate::standard::metis;

fn numbers(line: &[u8]) -> Option<Vec<u64>> {
    fields::split(line).map(fields::whole_number).collect()
}

/// So many arcs do not all have a reverse by chance.
const TELLING_ARCS: usize = 10;

/// The rows must be in range. It is likely if each edge between two of those seen is listed from both ends.
/// If the file's name says METIS, it is enough that there is a row for each vertex.
pub fn metis_fit(head: &Head<'_>, is_claimed: bool) -> Fit {
    let mut lines = head.lines().filter(|line| !line.trim_ascii_start().starts_with(b"%"));
    let Some(Ok(header)) =
        lines.find(|line| !line.trim_ascii().is_empty()).map(metis::Header::parse)
    else {
        return Fit::No;
    };
    let (mut arcs, mut rows, mut widths) = (HashSet::new(), 0, HashSet::new());
    for line in lines {
        rows += 1;
        widths.insert(fields::split(line).count());
        let mut add = |other: u32, _| {
            arcs.insert((rows - 1, other as usize));
            Ok(())
        };
        let is_extra = rows > header.vertex_count && !line.trim_ascii().is_empty();
        if is_extra || rows <= header.vertex_count && header.parse_row(line, &mut add).is_err() {
            return Fit::No;
        }
    }
    let checked: Vec<_> = arcs.iter().filter(|&&(u, v)| v < rows && u != v).collect();
    let is_symmetric = checked.iter().all(|&&(u, v)| arcs.contains(&(v, u)));
    if !head.is_whole {
        let has_evidence = widths.len() > 2 || checked.len() >= 16;
        let is_wide = widths.iter().any(|&width| width > 4);
        return Fit::Certain
            .when(is_symmetric && has_evidence)
            .max(Fit::Possible.when(is_claimed && (is_wide || widths.len() > 2)));
    }
    let is_counted =
        arcs.len() as u64 / 2 == header.edge_count && (rows > 0 || header.edge_count == 0);
    let has_every_row = rows >= header.vertex_count && rows > 0;
    if !is_symmetric || !(is_counted || has_every_row) {
        Fit::Possible.when(is_claimed && (has_every_row || widths.len() > 2))
    } else if checked.len() >= TELLING_ARCS
        || is_counted && widths.iter().any(|width| !(2..=4).contains(width))
    {
        Fit::Certain
    } else if is_counted {
        Fit::Likely
    } else {
        Fit::Possible.when(is_claimed || checked.len() >= 4)
    }
}

/// A count alone, then rows that each start with their own length.
pub fn is_lad(head: &Head<'_>) -> bool {
    let rows = head.lines().filter(|line| !line.trim_ascii().is_empty()).map(numbers);
    let Some(rows) = rows.collect::<Option<Vec<_>>>() else { return false };
    let Some((&[count], rows)) = rows.split_first().map(|(first, rows)| (&first[..], rows)) else {
        return false;
    };
    let is_sound =
        |row: &Vec<u64>| row[0] == row.len() as u64 - 1 && row[1..].iter().all(|&v| v < count);
    rows.iter().all(is_sound)
        && if head.is_whole { rows.len() as u64 == count } else { rows.len() as u64 <= count }
}
