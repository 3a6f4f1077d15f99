use std::io;
use std::path::{Path, PathBuf};

use anyhow::{Context, bail};
use maxclique_formats::Format;

use crate::output::{self, UsageError};
use crate::{input, values};

#[derive(Debug, clap::Args)]
pub struct Arguments {
    /// The graph; - for standard input
    #[arg(value_name = "IN")]
    source: PathBuf,

    /// Where to write it; - for standard output
    #[arg(value_name = "OUT")]
    target: PathBuf,

    /// The format to write [default: the one that OUT's extension names]
    #[arg(long, value_name = "F", value_parser = values::writable_format())]
    to: Option<Format>,

    /// Also write a CSV table of each vertex's new number and its label
    #[arg(long, value_name = "FILE")]
    labels: Option<PathBuf>,

    #[command(flatten)]
    reading: input::Reading,
}

pub fn run(arguments: &Arguments) -> anyhow::Result<u8> {
    let Arguments { source, target, labels, .. } = arguments;
    let format = arguments.format()?;
    let is_same = |a: &Path, b: &Path| {
        a == b || a.canonicalize().is_ok_and(|a| b.canonicalize().ok() == Some(a))
    };
    if !input::is_standard_stream(source) && is_same(source, target) {
        bail!(UsageError("OUT would overwrite IN".to_owned()));
    }
    if labels.as_ref().is_some_and(|labels| is_same(labels, source) || is_same(labels, target)) {
        bail!(UsageError("--labels would overwrite IN or OUT".to_owned()));
    }

    let file = arguments.reading.read(source)?;
    let mut warnings = Vec::new();
    if input::is_standard_stream(target) {
        warnings = file.write(format, io::stdout().lock()).context("standard output")?;
    } else {
        let extension = target.extension().unwrap_or_default().to_ascii_lowercase();
        let is_for_spreadsheets =
            ["csv", "tsv", "tab", "txt"].iter().any(|known| extension == *known);
        output::write_file(target, |output| {
            warnings = if is_for_spreadsheets {
                file.write_for_spreadsheets(format, output)
            } else {
                file.write(format, output)
            }?;
            Ok(())
        })?;
    }
    if let Some(path) = labels {
        output::write_file(path, |output| file.write_labels(format, output))?;
        warnings.retain(|warning| !warning.contains("--labels"));
    }
    warnings.iter().for_each(|warning| output::warn(warning));
    Ok(0)
}

impl Arguments {
    fn format(&self) -> Result<Format, UsageError> {
        let extension = self.target.extension().unwrap_or_default().to_ascii_lowercase();
        if ["gz", "bz2", "xz", "zst", "zip"].iter().any(|packed| extension == *packed) {
            return Err(UsageError(
                "convert does not compress; write to - and pipe that".to_owned(),
            ));
        }
        let named = match extension.to_str() {
            Some("tsv" | "txt") => Some(Format::EdgeList),
            Some("gr" | "d6") => None,
            _ => Format::of_path(&self.target).filter(|format| format.is_writable()),
        };
        self.to.or(named).ok_or_else(|| {
            UsageError(
                "OUT's extension names no format that can be written; give one with --to"
                    .to_owned(),
            )
        })
    }
}
