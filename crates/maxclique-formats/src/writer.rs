use std::io::{self, BufWriter, ErrorKind, Write};

use maxclique::{Graph, internals};

use crate::standard::packing::set_packing;
use crate::standard::{dimacs, graph6, matrix_market, metis};
use crate::text::escape_controls;
use crate::{Format, GraphFile, Label, Labels, fields};

/// Writes `graph` to `output`, which needs no buffer of its own. An edge list counts from 0.
///
/// # Errors
///
/// Fails if `output` does, or the format is not [writable](Format::is_writable).
pub fn write(graph: &Graph, format: Format, output: impl Write) -> io::Result<()> {
    write_labelled(graph, &Labels::numbered_from(0, graph.vertex_count()), format, false, output)
}

impl GraphFile {
    /// Like [`write()`], but an edge list keeps the labels. Returns a warning for each thing that the
    /// format cannot hold.
    ///
    /// # Errors
    ///
    /// As for [`write()`].
    pub fn write(&self, format: Format, output: impl Write) -> io::Result<Vec<String>> {
        self.write_guarded(format, format == Format::Csv, output)
    }

    /// Like [`Self::write`], for a file that a spreadsheet may open. In any format, as always in CSV, a label
    /// that starts like a formula gets a `'` in front.
    ///
    /// # Errors
    ///
    /// As for [`write()`].
    pub fn write_for_spreadsheets(
        &self,
        format: Format,
        output: impl Write,
    ) -> io::Result<Vec<String>> {
        self.write_guarded(format, true, output)
    }

    fn write_guarded(
        &self,
        format: Format,
        is_guarded: bool,
        output: impl Write,
    ) -> io::Result<Vec<String>> {
        write_labelled(&self.graph, &self.labels, format, is_guarded, output)?;
        let vertices = || 0..self.graph.vertex_count();
        let mut warnings = Vec::new();
        if self.graph.weights().is_some()
            && !matches!(format, Format::Dimacs | Format::DimacsBinary | Format::SetPacking)
        {
            warnings.push(
                "the vertex weights are left out; only DIMACS and set-packing are written with them".to_owned(),
            );
        }
        if let Some(first) = first_number(format) {
            if vertices()
                .any(|vertex| self.labels.label(vertex) != Label::Number(first + vertex as u64))
            {
                warnings.push(format!("{format} numbers the vertices from {first}; `--labels FILE` saves what they were called"));
            }
            return Ok(warnings);
        }
        let isolated = if format == Format::Groups { 0 } else { isolated(&self.graph).count() };
        if isolated > 0 {
            warnings
                .push(format!("{format} cannot hold the {isolated} vertices that have no edge"));
        }
        let is_changed = |vertex| matches!(self.labels.label(vertex), Label::Text(text) if harmless(text, is_guarded) != text);
        if vertices().any(is_changed) {
            warnings.push(
                "labels that a terminal or a spreadsheet would act on were escaped".to_owned(),
            );
        }
        Ok(warnings)
    }

    /// Writes a CSV table of each vertex's number in `format`, and its label.
    ///
    /// # Errors
    ///
    /// Passes on any error of `output`.
    pub fn write_labels(&self, format: Format, output: impl Write) -> io::Result<()> {
        let mut output = BufWriter::new(output);
        writeln!(output, "number,label")?;
        for (vertex, number) in
            (0..self.graph.vertex_count()).zip(first_number(format).unwrap_or(0)..)
        {
            write!(output, "{number},")?;
            write_label(self.labels.label(vertex), true, &mut output)?;
            writeln!(output)?;
        }
        output.flush()
    }
}

/// `None` for a format with labels.
fn first_number(format: Format) -> Option<u64> {
    match format {
        Format::EdgeList | Format::Csv | Format::Groups => None,
        Format::Graph6 => Some(0),
        _ => Some(1),
    }
}

fn write_labelled(
    graph: &Graph,
    labels: &Labels,
    format: Format,
    is_guarded: bool,
    output: impl Write,
) -> io::Result<()> {
    let output = &mut BufWriter::new(output);
    match format {
        Format::Dimacs => dimacs::text::write(graph, output),
        Format::DimacsBinary => dimacs::binary::write(graph, output),
        Format::MatrixMarket => matrix_market::write(graph, output),
        Format::Metis => metis::write(graph, output),
        Format::Graph6 => graph6::write(graph, output),
        Format::SetPacking => set_packing::write(graph, output),
        Format::Groups => {
            let alone = isolated(graph).map(|vertex| vec![vertex]);
            internals::groups_or_edges(graph).chain(alone).try_for_each(|members| {
                for (index, &vertex) in members.iter().enumerate() {
                    output.write_all(if index == 0 { b"" } else { b" " })?;
                    write_label(labels.label(vertex), is_guarded, output)?;
                }
                writeln!(output)
            })
        }
        Format::EdgeList | Format::Csv => {
            // The first line keeps the rest from being taken for a header or for another format.
            let (top, delimiter) = if format == Format::Csv {
                ("source,target", ",")
            } else {
                ("# Undirected graph", "\t")
            };
            writeln!(output, "{top}")?;
            graph.edges().try_for_each(|(u, v)| {
                write_label(labels.label(u), is_guarded, output)?;
                output.write_all(delimiter.as_bytes())?;
                write_label(labels.label(v), is_guarded, output)?;
                writeln!(output)
            })
        }
        _ => Err(io::Error::new(
            ErrorKind::Unsupported,
            format!("{format} can be read, but not written"),
        )),
    }?;
    output.flush()
}

fn isolated(graph: &Graph) -> impl Iterator<Item = usize> {
    (0..graph.vertex_count()).filter(|&vertex| internals::is_isolated(graph, vertex))
}

fn write_label(label: Label<'_>, is_guarded: bool, output: &mut impl Write) -> io::Result<()> {
    let Label::Text(text) = label else { return write!(output, "{label}") };
    let text = harmless(text, is_guarded);
    let is_plain =
        !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
    if is_plain {
        write!(output, "{text}")
    } else {
        write!(output, "\"{}\"", text.replace('"', "\"\""))
    }
}

/// `text` without control codes, and if `is_guarded` not the start of a formula.
fn harmless(text: &str, is_guarded: bool) -> String {
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@'])
        && fields::number(text.as_bytes()).is_none();
    let guard = if is_guarded && is_formula { "'" } else { "" };
    format!("{guard}{}", escape_controls(text))
}
