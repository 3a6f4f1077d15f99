//! The public benchmark data, which is kept outside the project.

use std::collections::HashMap;
use std::path::PathBuf;

/// The folder that `MAXCLIQUE_DATA` names. `docs/testing.md` gives its layout.
pub fn data_folder() -> PathBuf {
    std::env::var_os("MAXCLIQUE_DATA").expect("MAXCLIQUE_DATA names the data folder").into()
}

/// The rows of a tab-separated file in the data folder, by column name.
pub fn table(path: &str) -> Vec<HashMap<String, String>> {
    let text = std::fs::read_to_string(data_folder().join(path)).expect(path);
    let mut lines = text.lines().map(|line| line.split('\t').map(str::to_owned));
    let header = lines.next().expect("a header row");
    lines.map(|cells| header.clone().zip(cells).collect()).collect()
}
