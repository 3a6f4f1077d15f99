//! Which file of an archive is the graph.

use std::io;
use std::path::Path;

use crate::error::quoted;
use crate::{Format, ReadError};

/// A read-me, a licence, or one of KONECT's files about the vertices.
pub fn is_extra(name: &str) -> bool {
    let base = name.rsplit('/').next().unwrap_or_default().to_lowercase();
    base.is_empty()
        || [".", "readme", "licen", "meta.", "ent."].iter().any(|start| base.starts_with(start))
        || [".html", ".md", ".pdf"].iter().any(|end| base.ends_with(end))
}

/// Of the files in a zip, which some other formats also are.
pub fn only_graph(mut names: Vec<String>) -> Result<String, ReadError> {
    if names.iter().any(|name| name == "[Content_Types].xml" || name == "mimetype") {
        return Err(ReadError::new("this is a spreadsheet or a document; save it as CSV"));
    }
    if names.iter().any(|name| name.ends_with(".npy")) {
        return Err(ReadError::new(
            "this is a NumPy or SciPy archive; write the matrix with `scipy.io.mmwrite`",
        ));
    }
    names.retain(|name| !is_extra(name));
    only_one("zip", names)
}

pub fn only_one(kind: &str, mut names: Vec<String>) -> Result<String, ReadError> {
    names.sort_by_key(|name| Format::of_path(Path::new(name)).is_none());
    match &names[..] {
        [] => Err(ReadError::new(format!("the {kind} archive holds no graph"))),
        [name] => Ok(name.clone()),
        [a, b, ..] => Err(ReadError::new(format!(
            "the {kind} archive holds {} files, such as {} and {}; unpack the one to read",
            names.len(),
            quoted(a.as_bytes()),
            quoted(b.as_bytes())
        ))),
    }
}

pub fn damaged_tar(error: io::Error) -> ReadError {
    if error.get_ref().is_some_and(|inner| inner.is::<ReadError>()) {
        error.into()
    } else {
        ReadError::new(format!("the tar archive is damaged or cut short: {error}"))
    }
}
