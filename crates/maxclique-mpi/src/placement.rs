//! What the ranks learn of each other at the start.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use mpi::topology::SimpleCommunicator;
use mpi::traits::{Communicator, CommunicatorCollectives, Equivalence};

const MAX_THREADS: usize = 4096;

/// Only the first 32 bytes count.
pub fn is_same_on_every_rank(world: &SimpleCommunicator, text: &str) -> bool {
    let own: [u8; 32] =
        std::array::from_fn(|index| text.as_bytes().get(index).copied().unwrap_or(0));
    gather(world, &own).chunks(own.len()).all(|other| other == own)
}

/// By rank. Unless a number is `given`, ranks that may use the same cores share them out.
pub fn threads_of_ranks(world: &SimpleCommunicator, given: Option<usize>) -> Vec<usize> {
    let place = (mpi::environment::processor_name().ok(), allowed_cores());
    let place = BuildHasherDefault::<DefaultHasher>::new().hash_one(place);
    let sharers = gather(world, &[place]).into_iter().filter(|&other| other == place).count();
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let threads = given.unwrap_or(cores / sharers).clamp(1, MAX_THREADS);
    gather(world, &[threads as u64]).into_iter().map(|threads| threads as usize).collect()
}

/// What each rank has, end to end in the order of ranks.
fn gather<T: Equivalence + Copy>(world: &SimpleCommunicator, own: &[T]) -> Vec<T> {
    let mut all = own.repeat(world.size() as usize);
    world.all_gather_into(own, &mut all[..]);
    all
}

/// Linux's description of the cores that this process is bound to.
fn allowed_cores() -> Option<String> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    status.lines().find(|line| line.starts_with("Cpus_allowed:")).map(str::to_owned)
}
