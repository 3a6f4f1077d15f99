//! The `maxclique` command.

mod commands;
mod input;
mod output;
mod progress;
mod signals;
mod values;

use std::process::ExitCode;
use std::time::Instant;

use clap::{CommandFactory, Parser, Subcommand};

use commands::{convert, generate, info, solve, study, verify};

/// Finds a maximum clique of a graph, and proves that it is one.
#[derive(Debug, Parser)]
#[command(name = "maxclique", version, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Debug, Subcommand)]
enum Command {
    /// Find a maximum clique, a maximum independent set or a minimum vertex cover
    Solve(solve::Arguments),
    /// Measure the search tree, and how well each way of splitting it does
    #[command(subcommand)]
    Study(study::Command),
    /// Show how a file is read
    Info(info::Arguments),
    /// Write a graph in another format
    Convert(convert::Arguments),
    /// Write a random or structured graph
    Generate(generate::Arguments),
    /// Check that a solution is valid for a graph
    Verify(verify::Arguments),
    /// Print a tab-completion script for a shell
    Completions { shell: clap_complete::Shell },
}

fn main() -> ExitCode {
    let started = Instant::now();
    let result = match Cli::parse().command {
        Command::Solve(arguments) => solve::run(&arguments, started),
        Command::Study(command) => study::run(&command),
        Command::Info(arguments) => info::run(&arguments),
        Command::Convert(arguments) => convert::run(&arguments),
        Command::Generate(arguments) => generate::run(&arguments),
        Command::Verify(arguments) => verify::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "maxclique", &mut script);
            output::print(&String::from_utf8_lossy(&script)).map(|()| ExitCode::SUCCESS)
        }
    };
    result.unwrap_or_else(|error| output::report_failure(&error))
}
