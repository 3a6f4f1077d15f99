//! The ways of splitting a search that the paper compares. Each is a [`Scheduler`].

mod donation;
mod queue;
mod resplit;
mod scheduler;
mod stealing;

use crate::{Algorithm, Options, Split};
use donation::Donation;
pub use resplit::Resplit;
pub use scheduler::{Job, Scheduler, hand_over};
pub use stealing::Stealing;

/// The paper found no gain from resplitting any deeper on 64 cores.
const PAPER_SPLIT_DEPTH: u32 = 3;

/// The default engine leaves some nodes only a branch or two, so its tree widens more slowly.
const AUTO_SPLIT_DEPTH: u32 = 12;

/// `needs_any_depth` is for a cluster, for which no fixed depth has enough branches, and for a
/// binary tree.
pub fn split_depth(options: &Options, needs_any_depth: bool) -> u32 {
    options.split_depth.unwrap_or(match options.algorithm {
        _ if needs_any_depth => u32::MAX,
        Algorithm::Auto => AUTO_SPLIT_DEPTH,
        Algorithm::Paper => PAPER_SPLIT_DEPTH,
    })
}

pub fn scheduler(split: Split, workers: usize, depth: u32) -> Box<dyn Scheduler> {
    match split {
        Split::Resplit => Box::new(Resplit::new(workers, depth)),
        Split::Distance1 => Box::new(Resplit::at_distance(workers, 1)),
        Split::Distance2 => Box::new(Resplit::at_distance(workers, 2)),
        Split::Distance3 => Box::new(Resplit::at_distance(workers, 3)),
        Split::Donation => Box::new(Donation::new(workers)),
        Split::Stealing => {
            let mut random = fastrand::Rng::with_seed(0);
            Box::new(Stealing::new(workers, depth, move || random.usize(..workers)))
        }
    }
}
