//! Tells a file's format from its content, and only then from its name.

mod lists;
mod signature;

pub use signature::{SIGNATURE_BYTES, by_signature};

use crate::head::Head;
use crate::standard::graph6;
use crate::table::{Sample, matrix};
use crate::{Format, ReadError, fields};

/// The likeliest format, and any others that are plausible and that the name does not rule out.
pub fn by_layout(
    head: &Head<'_>,
    by_name: Option<Format>,
) -> Result<(Format, Vec<Format>), ReadError> {
    if let Some(format) = signature::by_first_line(head.text, true) {
        return Ok((format, Vec::new()));
    }
    if head.text.trim_ascii().is_empty() && head.is_whole {
        return Err(ReadError::new("the file is empty"));
    }
    if head.text.contains(&0) {
        return Err(ReadError::new("this is binary data, not a graph in any known format"));
    }
    let sample = Sample::of(head, None);
    let table = if sample.delimiter.is_some() { Format::Csv } else { Format::EdgeList };
    let is_ragged = sample.is_ragged();
    let tests = [
        (Format::Graph6, graph6::is_plausible(head)),
        (Format::Metis, lists::is_metis(head)),
        (Format::Lad, lists::is_lad(head)),
        (Format::Matrix, matrix::is_plausible(&sample)),
        (Format::AdjacencyList, is_ragged),
    ];
    let mut plausible: Vec<Format> =
        tests.into_iter().filter_map(|(f, fits)| fits.then_some(f)).collect();
    if plausible.len() > 1 {
        plausible.retain(|&format| format != Format::AdjacencyList);
    }
    let is_narrow = match plausible.first() {
        Some(Format::Graph6) => false,
        Some(Format::Matrix) => {
            sample.is_narrow() && sample.rows.len() <= 3 && !matrix::has_labels_twice(&sample)
        }
        _ => sample.is_narrow(),
    };
    // Nearly any table can be read as edges, so that rivals a stricter format only if it is narrow.
    if plausible.is_empty() || plausible == [Format::AdjacencyList] || is_narrow {
        plausible.push(table);
    }

    let is_numeric =
        head.lines().flat_map(fields::split).take(2).all(|field| fields::number(field).is_some());
    let named = match by_name {
        Some(Format::Csv | Format::EdgeList) if plausible == [Format::Matrix, table] => None,
        Some(Format::EdgeList | Format::Csv) => {
            Some(table).filter(|table| plausible.contains(table))
        }
        Some(format) if plausible.contains(&format) => Some(format),
        // These have no signature to miss, and a faulty one must not pass for a list of edges.
        Some(format @ (Format::Lad | Format::AdjacencyList | Format::Matrix | Format::Graph6)) => {
            Some(format)
        }
        Some(Format::Metis) if is_ragged || !sample.is_narrow() => by_name,
        Some(Format::MatrixMarket) if is_numeric || head.text.starts_with(b"%") => by_name,
        _ => None,
    };
    Ok(named.map_or_else(|| (plausible.remove(0), plausible), |format| (format, Vec::new())))
}
