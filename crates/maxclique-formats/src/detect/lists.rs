//! Formats that are only lists of numbers, and are told by whether those add up.

use std::collections::HashSet;

use crate::fields;
use crate::head::Head;
use crate::standard::metis;

fn numbers(line: &[u8]) -> Option<Vec<u64>> {
    fields::split(line).map(fields::whole_number).collect()
}

/// The rows are in range, and each edge between two of those seen is listed from both ends.
pub fn is_metis(head: &Head<'_>) -> bool {
    let mut lines = head.lines().filter(|line| !line.trim_ascii_start().starts_with(b"%"));
    let Some(Ok(header)) =
        lines.find(|line| !line.trim_ascii().is_empty()).map(metis::Header::parse)
    else {
        return false;
    };
    let (mut arcs, mut rows, mut widths) = (HashSet::new(), 0, HashSet::new());
    for line in lines {
        rows += 1;
        widths.insert(fields::split(line).count());
        let mut add = |other: u32| {
            arcs.insert((rows - 1, other as usize));
            Ok(())
        };
        let is_extra = rows > header.vertex_count && !line.trim_ascii().is_empty();
        if is_extra || rows <= header.vertex_count && header.parse_row(line, &mut add).is_err() {
            return false;
        }
    }
    let checked: Vec<_> = arcs.iter().filter(|&&(u, v)| v < rows && u != v).collect();
    let has_evidence = if head.is_whole {
        arcs.len() as u64 / 2 == header.edge_count && (rows > 0 || header.edge_count == 0)
    } else {
        widths.len() > 2 || checked.len() >= 16
    };
    has_evidence && checked.iter().all(|&&(u, v)| arcs.contains(&(v, u)))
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
