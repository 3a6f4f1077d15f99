//! The `maxclique` command.

use std::process::ExitCode;

fn main() -> ExitCode {
    maxclique_cli::run(std::env::args_os()).into()
}
