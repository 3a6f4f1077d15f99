//! `maxclique solve` on the ranks of an MPI job.

mod link;
mod placement;

use std::process::ExitCode;
use std::time::Instant;

use anyhow::{anyhow, ensure};
use clap::Parser;
use maxclique::internals::{self, Cluster};
use maxclique_cli::{report_failure, report_usage, solve};
use mpi::Threading;
use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;

use link::MpiLink;

/// Finds a maximum clique on a cluster. Start it with mpirun or srun; --threads is for each rank.
#[derive(Debug, Parser)]
#[command(name = "maxclique-mpi", version, max_term_width = 100)]
enum Command {
    /// Find a maximum clique, a maximum independent set or a minimum vertex cover
    Solve(solve::Arguments),
}

fn main() -> ExitCode {
    let started = Instant::now();
    let Some((universe, threading)) = mpi::initialize_with_threading(Threading::Serialized) else {
        return report_failure(&anyhow!("MPI did not start")).into();
    };
    let world = universe.world();
    // Unwinding would wait for the other ranks, which wait for this one.
    let print_panic = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        print_panic(panic);
        std::process::abort();
    }));

    let Command::Solve(arguments) = match Command::try_parse() {
        Ok(command) => command,
        Err(error) if world.rank() == 0 => return report_usage(&error).into(),
        Err(_) => return ExitCode::SUCCESS,
    };
    let status = run(&world, threading, &arguments, started);
    status.unwrap_or_else(|error| world.abort(report_failure(&error).into())).into()
}

/// An error is one that the other ranks do not know of.
fn run(
    world: &SimpleCommunicator,
    threading: Threading,
    arguments: &solve::Arguments,
    started: Instant,
) -> anyhow::Result<u8> {
    ensure!(threading >= Threading::Serialized, "this MPI was built without support for threads");
    ensure!(
        placement::is_same_on_every_rank(world, env!("CARGO_PKG_VERSION")),
        "the ranks run different releases of maxclique-mpi"
    );
    let threads = placement::threads_of_ranks(world, arguments.threads());
    let rank = world.rank() as usize;
    if rank > 0 {
        internals::follow(&mut MpiLink::passing_on_signals()?, threads[rank], arguments.simd()?)?;
        return Ok(0);
    }
    let cluster = Cluster::new(Box::new(MpiLink::default()), threads[1..].to_vec());
    let status = solve::run(arguments, started, Some((&cluster, threads[0])));
    cluster.dismiss();
    Ok(status.unwrap_or_else(|error| report_failure(&error)))
}
