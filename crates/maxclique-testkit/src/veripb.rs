//! The proof checker, which has to be on the path.

use std::path::Path;
use std::process::Command;

/// The lower and the upper bound on the objective that VeriPB verifies, or what it printed instead. It also
/// succeeds on a proof that concludes nothing, so only that line counts, and any warning is a failure.
pub fn verified_bounds(model: &Path, derivation: &Path) -> Result<[i64; 2], String> {
    let output =
        Command::new("veripb").args([model, derivation]).output().expect("veripb is on the path");
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    let bounds = || {
        let line = printed.lines().find_map(|line| line.strip_prefix("s VERIFIED BOUNDS "))?;
        let (lower, upper) = line.split_once(" <= obj <= ")?;
        Some([lower.parse().ok()?, upper.parse().ok()?])
    };
    bounds()
        .filter(|_| output.status.success() && !printed.to_lowercase().contains("warning"))
        .ok_or(printed)
}
