//! Tells a file's format. A signature decides. Without one, each reading says how well it accounts for the
//! start of the file, and the extension chooses among those that do.

mod foreign;
mod lists;
mod signature;

pub use signature::{SIGNATURE_BYTES, by_signature};

use crate::error::quoted;
use crate::fit::Fit;
use crate::head::Head;
use crate::standard::packing::{cats, set_packing};
use crate::standard::{graph6, tgf};
use crate::table::margins::Margins;
use crate::table::{Sample, adjacency_list, edges, lgl, sif};
use crate::{Format, ReadError, Reader, fields};

pub struct Choice {
    pub format: Format,
    /// Other readings that fit, and that nothing rules out.
    pub rivals: Vec<Format>,
    /// The format that the extension names, if the file is not in it.
    pub unmet_claim: Option<Format>,
}

impl From<Format> for Choice {
    fn from(format: Format) -> Self {
        Self { format, rivals: Vec::new(), unmet_claim: None }
    }
}

pub fn by_layout(
    head: &Head<'_>,
    claim: Option<Format>,
    reader: &Reader,
) -> Result<Choice, ReadError> {
    if let Some(format) = signature::by_first_line(head.text, true) {
        return Ok(format.into());
    }
    if head.text.trim_ascii().is_empty() && head.is_whole {
        return Err(ReadError::new("the file is empty"));
    }
    if head.text.contains(&0) {
        return Err(ReadError::new("this is binary data, not a graph in any known format"));
    }
    if cats::is_plausible(head.text) {
        return Ok(Format::Cats.into());
    }
    let sample = Sample::of(head, None);
    let edges = sample.format();
    let outline = edges::outline(&sample, reader)?;
    // Cytoscape and Pathway Commons also write tables with a header under this name.
    if reader.columns.is_some() || claim == Some(Format::Sif) && outline.has_named_ends {
        return Ok(edges.into());
    }
    if claim == Some(Format::Tgf) || tgf::is_plausible(head) {
        return Ok(Format::Tgf.into());
    }
    // A CSV file can be any kind of table, so its extension claims nothing.
    let claim = claim
        .filter(|&claim| claim != Format::Csv)
        .map(|claim| if claim == Format::EdgeList { edges } else { claim });
    let mut fits = fits(head, &sample, &outline, claim, reader);
    if claim.is_none()
        && fits.iter().all(|&(_, fit)| fit < Fit::Certain)
        && set_packing::is_plausible(head)
    {
        return Ok(Format::SetPacking.into());
    }
    fits.retain(|&(_, fit)| fit > Fit::No);
    fits.sort_by_key(|&(_, fit)| std::cmp::Reverse(fit));
    let best = fits.first().copied();

    if let Some(claim) = claim {
        let is_kept = match (claim, fits.iter().find(|&&(format, _)| format == claim)) {
            // A table of numbers can nearly always be read as edges, so that claim gives way to a certainty.
            (_, Some(&(_, fit))) => {
                claim != edges
                    || fit > Fit::Possible
                    || best.is_some_and(|(_, best)| best < Fit::Certain)
            }
            // These have no signature to miss, and a faulty one must not pass for something else.
            (
                Format::Lad
                | Format::AdjacencyList
                | Format::Matrix
                | Format::Graph6
                | Format::Sparse6
                | Format::Sif
                | Format::Lgl,
                _,
            ) => true,
            (Format::MatrixMarket, _) => {
                head.text.starts_with(b"%")
                    && head.text.windows(6).any(|word| word.eq_ignore_ascii_case(b"matrix"))
                    || sample.comments.iter().any(|line| fields::split(&line[1..]).count() == 3)
                    || sample.rows.first().is_none_or(|row| {
                        row.len() == 3
                            && (row[0] == row[1]
                                || sample.rows.last().is_some_and(|last| last.len() != 3))
                    })
            }
            _ => false,
        };
        if is_kept {
            return Ok(claim.into());
        }
        if best.is_none_or(|(_, fit)| fit < Fit::Likely) && claim != edges {
            let start = head.lines().find(|line| !line.trim_ascii().is_empty()).unwrap_or_default();
            return Err(ReadError::new(format!(
                "its extension says {claim}, but it is not in that format, and starts with {}; `--format` names another",
                quoted(start)
            )));
        }
    }
    let (format, fit) = best.ok_or_else(|| misfit(&sample))?;
    let is_rival = |&&(_, other): &&(Format, Fit)| {
        other != Fit::Flawed && (fit < Fit::Certain || other == Fit::Certain)
    };
    let rivals = fits[1..].iter().filter(is_rival).map(|&(format, _)| format).collect();
    Ok(Choice { format, rivals, unmet_claim: claim })
}

/// Of those that fit equally, the first is preferred.
fn fits(
    head: &Head<'_>,
    sample: &Sample,
    outline: &edges::Outline,
    claim: Option<Format>,
    reader: &Reader,
) -> Vec<(Format, Fit)> {
    let (lists, lgl) = (adjacency_list::fit(sample), lgl::fit(head));
    let is_triangle = sample.is_triangle() && lists < Fit::Likely;
    let is_table = !sample.has_only_hashtags() && !is_triangle;
    let as_matrix = Margins::find(sample, reader)
        .1
        .when(!sample.has_dictionaries && !sample.is_signed_by_networkx());
    let as_edges = outline.fit.when(is_table);
    if reader.has_header == Some(true) && (as_edges > Fit::No || as_matrix > Fit::No) {
        let is_matrix =
            as_matrix >= Fit::Flawed && as_matrix >= as_edges && !outline.has_named_ends
                || as_matrix == Fit::Certain
                || as_edges == Fit::No;
        return vec![(if is_matrix { Format::Matrix } else { sample.format() }, Fit::Certain)];
    }
    let as_sif = sif::fit(sample).when(!outline.has_header);
    // Both readings would take the first column and the third.
    let as_edges = as_edges.when(as_sif == Fit::No || outline.ends != [0, 2]);
    // Lists of neighbours have no header.
    let is_headed = outline.has_header && lists == Fit::Possible;
    let as_lists = lists.when(is_table && !is_headed || lists == Fit::Certain);
    let mut fits = vec![
        (Format::Graph6, Fit::Certain.when(graph6::is_plausible(head))),
        (Format::Metis, lists::metis_fit(head, claim == Some(Format::Metis))),
        (Format::Lad, Fit::Certain.when(lists::is_lad(head))),
        (Format::Matrix, as_matrix),
        (Format::Sif, as_sif),
        (Format::AdjacencyList, as_lists),
        (sample.format(), as_edges),
        (Format::Lgl, lgl),
    ];
    // A header of counts, or a line of codes, explains more than the readings that would take it for a row.
    if let Some(index) = fits.iter().take(3).position(|&(_, fit)| fit == Fit::Certain) {
        fits.truncate(index + 1);
    }
    // With no more than a possibility for either, edges are the commoner.
    if !sample.is_ragged() && as_edges == Fit::Possible {
        fits.sort_by_key(|&(format, _)| format != sample.format());
    }
    fits
}

/// Says what a file looks like that no reading fits.
fn misfit(sample: &Sample) -> ReadError {
    let looks = if sample.has_only_hashtags() {
        return ReadError::new(
            "every line is a comment; if its labels start with # or %, put them in quotation marks",
        );
    } else if sample.rows.len() > 2
        && sample
            .rows
            .iter()
            .flatten()
            .all(|row| row.len() > 2 && row.iter().all(|byte| b"01".contains(byte)))
    {
        "a matrix with nothing between its entries; put spaces there"
    } else if sample.rows.iter().all(|row| row.len() < 2) {
        return edges::one_column();
    } else if sample.is_triangle() {
        "one triangle of a matrix; write the whole square"
    } else if sample.rows.len() <= 3 {
        "many edges on a line, or a table on its side; write one edge a line"
    } else {
        "a matrix that is not an adjacency matrix"
    };
    ReadError::new(format!(
        "no reading accounts for its {}, which look like {looks}. `--format` or `--columns` forces a reading",
        sample.describe()
    ))
}
