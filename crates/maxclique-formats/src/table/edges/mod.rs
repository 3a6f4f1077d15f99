//! Edge lists, with white space or a delimiter between their columns.
//!
//! The first rows choose the columns, every row is counted in a profile, and the choice is judged
//! again at the end. So the order of the rows may decide whether a file is refused, but never lets a
//! doubt pass in silence.

mod columns;
mod declarations;
mod ends;
mod header;
mod judgement;
mod list;
mod pair_names;

use super::profile::Profile;
use super::rows::Rows;
use super::sample::{self, Sample};
use crate::fit::Fit;
use crate::head::Head;
use crate::lines::Lines;
use crate::{Format, GraphFile, ReadError, Reader};
use columns::Columns;
use header::Header;
use list::List;

/// Where the first rows leave the choice open, this much of the file makes it.
const LOOK_AHEAD_BYTES: usize = 1 << 22;

/// What the first rows show of a table as a list of edges.
pub struct Outline {
    pub fit: Fit,
    pub has_header: bool,
    /// Whether the header names the ends.
    pub has_named_ends: bool,
    pub ends: [usize; 2],
}

pub fn outline(sample: &Sample, reader: &Reader) -> Result<Outline, ReadError> {
    let header = Header::find(sample, reader);
    let (body, names) = (&sample.rows[header.leading_rows..], header.names.as_ref());
    let profile = sample::profile_of(body);
    let columns = Columns::new(sample, names, &profile, reader)?;
    let has_named_ends = columns.chosen.basis >= ends::Basis::Stem;
    Ok(Outline {
        fit: columns.fit(body),
        has_header: names.is_some(),
        has_named_ends,
        ends: columns.chosen.ends,
    })
}

pub fn read(mut lines: Lines<'_>, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = &Sample::of(&Head::of(&mut lines)?, Some(format));
    if !sample.rows.is_empty() && sample::widest(&sample.rows) < 2 {
        return Err(one_column());
    }
    let header = &Header::find(sample, reader);
    let (body, names) = (&sample.rows[header.leading_rows..], header.names.as_ref());
    let mut profile = sample::profile_of(body);
    let first_look = Columns::new(sample, names, &profile, reader)?;
    if !sample.is_whole && first_look.chosen.basis < ends::Basis::ClearNames && first_look.is_open()
    {
        profile = look_ahead(&mut lines, sample, header)?;
    }
    let mut list =
        List::new(sample, header, &Columns::new(sample, names, &profile, reader)?, reader)?;
    let mut rows = Rows::new(lines, sample.dialect);
    for _ in 0..header.leading_rows {
        rows.advance()?;
    }
    while rows.advance()? {
        list.add_row(&rows).map_err(|error| error.on_line(rows.number))?;
        list.add_plain_lines(&mut rows.lines);
    }
    let mut file = list.finish(format)?;
    file.warnings.extend(rows.comment_warning(&sample.comments, &file.labels));
    Ok(file)
}

fn look_ahead(
    lines: &mut Lines<'_>,
    sample: &Sample,
    header: &Header,
) -> Result<Profile, ReadError> {
    let mut text = Head::of_length(lines, LOOK_AHEAD_BYTES)?.text;
    let (mut rows, mut profile) =
        (Rows::new(Lines::new(&mut text), sample.dialect), Profile::default());
    for index in 0.. {
        match rows.advance() {
            Ok(true) if index >= header.leading_rows => profile.add(rows.cells()),
            Ok(true) => {}
            _ => break,
        }
    }
    Ok(profile)
}

pub fn one_column() -> ReadError {
    ReadError::new("an edge list needs two columns, and this file has one")
}
