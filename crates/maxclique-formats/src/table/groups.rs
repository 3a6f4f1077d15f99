//! Tables of groups. A row has either the vertices of one group, or a vertex and some items that it
//! uses.

use super::cell::Kind;
use super::rows::Rows;
use super::sample::{Sample, cells};
use crate::head::Head;
use crate::labels::Names;
use crate::lines::Lines;
use crate::reader::users::Users;
use crate::text::LabelDecoder;
use crate::{Format, GraphFile, ReadError, Reader};

/// `format` is that of groups or of sets.
pub fn read(mut lines: Lines<'_>, format: Format, reader: &Reader) -> Result<GraphFile, ReadError> {
    let sample = Sample::of(&Head::of(&mut lines)?, None);
    let (mut rows, mut decoder) = (Rows::new(lines, sample.dialect), LabelDecoder::default());
    let has_header = reader.has_header.unwrap_or_else(|| has_header(&sample));
    if has_header {
        rows.advance()?;
    }
    let (mut vertices, mut items, mut users) =
        (Names::default(), Names::default(), Users::default());
    while rows.advance()? {
        let mut add_row = || {
            let mut labels = rows.cells().filter(|cell| !cell.is_empty());
            if format == Format::Groups {
                return labels.try_for_each(|label| {
                    users.add(rows.number, vertices.vertex(&decoder.decode(label))?)
                });
            }
            let Some(label) = labels.next().filter(|_| !rows.field(0).is_empty()) else {
                return Err(ReadError::new("a row has to start with a vertex"));
            };
            let vertex =
                vertices.vertex(&decoder.decode(label.strip_suffix(b":").unwrap_or(label)))?;
            labels
                .try_for_each(|item| users.add(items.vertex(&decoder.decode(item))?.into(), vertex))
        };
        add_row().map_err(|error| error.on_line(rows.number))?;
    }
    let lookalikes = vertices
        .lookalikes()
        .or(items.lookalikes())
        .map(|[one, other]| format!("{one:?} and {other:?} look alike, but are different labels"));
    let may_have_header =
        reader.has_header.is_none() && !has_header && is_apart(&sample, &users, &vertices);
    let mut file =
        GraphFile::of_groups(users.into_graph(vertices.len())?, vertices.into_labels(), format);
    file.warnings
        .extend(lookalikes.into_iter().chain(rows.comment_warning(&sample.comments, &file.labels)));
    let layout = if format == Format::Groups {
        "groups, with one in each row"
    } else {
        "sets, with a vertex and its items in each row"
    };
    file.reading = Some(format!("{layout}{}", if has_header { ", below a header" } else { "" }));
    Ok(file
        .warn_if(may_have_header, "the first row was read as data, but may be a header; give `--header yes` or `--header no`")
        .warn_if(decoder.has_guessed, LabelDecoder::WARNING))
}

/// Whether the first row is words, and one of them stands above a column of numbers.
fn has_header(sample: &Sample) -> bool {
    let Some((first, body)) = sample.rows.split_first().filter(|(_, body)| body.len() > 1) else {
        return false;
    };
    let has_numbers = |column| {
        let mut filled = cells(body, column).filter(|cell| !cell.is_empty()).peekable();
        filled.peek().is_some() && filled.all(|cell| Kind::of(cell).is_number())
    };
    first.iter().all(|name| !Kind::of(name).is_number()) && (0..first.len()).any(has_numbers)
}

/// Whether the first row of a delimited table is words that have nothing to do with the other rows.
fn is_apart(sample: &Sample, users: &Users, vertices: &Names) -> bool {
    let Some((first, body)) = sample.rows.split_first() else { return false };
    let own: Vec<u32> =
        first.iter().filter_map(|label| vertices.get(&String::from_utf8_lossy(label))).collect();
    sample.dialect.delimiter().is_some()
        && !body.is_empty()
        && first
            .iter()
            .all(|name| !Kind::of(name).is_number() && body.iter().all(|row| !row.contains(name)))
        && users.are_apart(&own)
}
